"""Commands on a model file."""

import importlib
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

import click

import relcore
from relcore.cli import options
from relcore.cli.output import answer


def _function(reference: str) -> Callable[..., Any]:
    module, _, name = reference.partition(":")
    sys.path.insert(0, os.getcwd())
    try:
        return getattr(importlib.import_module(module.removesuffix(".py")), name)
    except (ImportError, AttributeError, ValueError) as error:
        raise relcore.InputError(f"Cannot load {reference} ({error}). Give it as module:function.") from None


@contextmanager
def _cluster(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    try:
        from distributed import Client

        client = Client(address, timeout=10)
    except ImportError:
        raise relcore.InputError("A scheduler needs Dask: install relcore with its dask extra.") from None
    except (OSError, ValueError) as error:
        raise relcore.InputError(f"Cannot reach the scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)


@click.command()
@click.argument("model")
@click.argument("program", nargs=-1)
@click.option(
    "--method", default="auto", help="auto, crude, descriptive, lhs, sobol, form, sorm, importance or subset."
)
@click.option("--samples", type=options.COUNT, help="The number of draws, or the budget where a target c.o.v. applies.")
@click.option("--runs", type=int, help="The runs that descriptive sampling splits them into.")
@click.option("--target-cov", type=float, help="Stop at this coefficient of variation of Pf.")
@options.confidence
@options.target
@options.judged
@options.seed
@click.option("--solver", is_flag=True, help="Run PROGRAM, given after --, for every draw.")
@click.option("--function", help="Or run this Python function, as module:name.")
@click.option("--template", help="The solver's input file, with {{name}} for each value.")
@click.option("--folder", default="relcore-runs", help="Where the solver's runs and journal go.")
@click.option("--time-limit", type=float, default=3600.0, help="Seconds for each solver run.")
@click.option("--workers", type=int, help="Local solver runs at once. One a core unless given.")
@click.option("--scheduler", help="The address of a Dask scheduler, to run the solver there.")
@options.output
def simulate(model: str, program: tuple[str, ...], solver: bool, function: str | None, **given: Any) -> None:
    """What is the Pf of the limit states in MODEL?"""
    if solver != bool(program) or (solver and function):
        raise relcore.InputError("To run a program, end the command with: --solver -- PROGRAM ARGUMENTS")
    if not (solver or function) and (given["template"] or given["scheduler"] or given["workers"]):
        raise relcore.InputError("--template, --workers and --scheduler need --solver or --function.")
    loaded = relcore.load_model(model)
    runner = None
    with _cluster(given["scheduler"]) as executor:
        if solver or function:
            settings = {name: given[name] for name in ("template", "time_limit", "workers")}
            runner = relcore.Solver(
                _function(function) if function else program, given["folder"], executor=executor, **settings
            )
        answer(relcore.simulate, given, model=loaded, solver=runner)


@click.command()
@click.argument("model")
@click.option(
    "--vary",
    type=(str, float, float),
    required=True,
    metavar="NAME FROM TO",
    help="A constant, a design variable, or X.mean or X.std of a variable X, and its range.",
)
@click.option("--points", type=int, default=30, help="Values in the range.")
@options.confidence
@options.target
@options.accept
@options.seed
@options.output
def sweep(model: str, **given: Any) -> None:
    """How does the Pf of MODEL change with one quantity, and where does it cross the target?"""
    answer(relcore.sweep, given, model=relcore.load_model(model))


@click.command()
@click.argument("model")
@click.option("--samples", type=options.COUNT, required=True, help="Draws in each repetition.")
@click.option("--runs", type=int, default=1, help="The runs that descriptive sampling splits them into.")
@click.option("--repetitions", type=options.COUNT, default=1000, help="How often each method is repeated.")
@options.seed
@options.output
def compare(model: str, **given: Any) -> None:
    """What do descriptive, Latin hypercube and Sobol sampling gain over crude Monte Carlo on MODEL?"""
    answer(relcore.compare_sampling, given, model=relcore.load_model(model))


_plan = options.together(
    click.option("--samples", type=options.COUNT, required=True, help="Runs in the plan."),
    click.option("--method", default="lhs", help="lhs, descriptive or sobol."),
    options.seed,
)


@click.command()
@click.argument("model")
@_plan
def plan(model: str, samples: int, method: str, seed: int) -> None:
    """Print a sampling plan for MODEL as CSV, to run in any solver."""
    click.echo(relcore.Plan(relcore.load_model(model), samples, method, seed).to_csv().encode(), nl=False)


@click.command()
@click.argument("model")
@click.argument("results")
@_plan
@options.confidence
@options.target
@options.judged
@options.table_format
@options.output
def collect(model: str, results: str, samples: int, method: str, seed: int, **given: Any) -> None:
    """Pf from the RESULTS of a plan. Give the samples, method and seed that made it."""
    answer(relcore.collect, given, plan=relcore.Plan(relcore.load_model(model), samples, method, seed), path=results)
