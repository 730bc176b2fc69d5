"""Commands on systems of failure modes, and on designs."""

from typing import Any

import click

import relcore
from relcore.cli import options
from relcore.cli.output import answer


@click.command()
@click.option("--pf", "pfs", type=float, multiple=True, required=True, help="A mode's Pf. Repeat it for each mode.")
@click.option("--copula", default="gaussian", help="gaussian, clayton, frank, gumbel or student.")
@click.option("--rho", type=float, help="The linear correlation, under normal margins.")
@click.option("--tau", type=float, help="Or Kendall's tau.")
@click.option("--theta", type=float, help="Or the copula's own parameter.")
@click.option("--freedom", type=float, default=4.0, help="The Student t copula's degrees of freedom.")
@click.option("--parallel", is_flag=True, help="The system fails only when every mode does.")
@options.output
def system(**given: Any) -> None:
    """May the dependence between failure modes be ignored?"""
    answer(relcore.system, given)


@click.command()
@click.argument("file")
@click.option("--columns", nargs=2, help="The two columns, by heading or number.")
@click.option("--sides", nargs=2, default=("below", "below"), help="Whether each fails below or above.")
@options.table_format
@options.output
def pairs(file: str, columns: tuple[str, str] | None, **given: Any) -> None:
    """Which copula fits the paired measurements in FILE?"""
    from relcore.reading.several_columns import read_pairs

    table, doubts = options.table_in(file, given)
    first, second = read_pairs(table, columns, file, given["decimal"], doubts)
    answer(relcore.fit_copulas, given, first=first, second=second)
    click.echo(first.source, err=True)


@click.command()
@click.argument("model")
@options.target
@click.option("--each-mode", is_flag=True, help="The target is each limit state's own, and not the system's.")
@click.option("--conservative", is_flag=True, help="Size to the conservative Pf of variables given by tests.")
@options.confidence
@options.judged
@options.seed
@options.output
def design(model: str, **given: Any) -> None:
    """What is the lightest design of MODEL that meets the target?"""
    loaded = relcore.load_model(model)
    answer(relcore.design, given | {"mode_targets": loaded.mode_targets}, model=loaded)


@click.command("input-error")
@click.argument("model")
@click.option(
    "--variable", "variables", multiple=True, required=True, help="A variable known from tests. Repeat for more."
)
@click.option("--n", type=int, required=True, help="The tests behind each.")
@click.option("--draws", type=options.COUNT, default=100_000, help="Test campaigns to simulate.")
@options.seed
@options.output
def input_error(model: str, **given: Any) -> None:
    """How wrong is the Pf of MODEL when a variable is known from few tests?"""
    answer(relcore.input_error, given, model=relcore.load_model(model))
