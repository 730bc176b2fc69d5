"""Commands on test data."""

import sys
from typing import Any

import click

import relcore
from relcore.cli import options


@click.command()
@click.argument("file")
@options.limit
@click.option("--family", default="normal", help="normal, lognormal, weibull (minimum) or gumbel (maximum).")
@options.confidence
@options.target_pf
@options.table
@options.specimens
@click.option("--check", is_flag=True, help="Exit 1 unless the target is met and the fit passed.")
@options.seed
@options.output
def assess(file: str, check: bool, **given: Any) -> None:
    """Do the test results in FILE show that the target Pf is met?"""
    if check and given["target_pf"] is None:
        raise relcore.InputError("--check needs a target: add --target-pf.")
    reading = options.read(file, given)
    if check and "runout" in reading.unused:
        raise relcore.InputError("--check does not pass over run-outs: name their column with --runout.")
    result = options.answer(relcore.assess, given, reading, values=reading.sample)
    if check and not (result.verdict == "meets" and result.diagnostics["fit"].status == "passed"):
        sys.exit(1)


@click.command()
@click.argument("file")
@click.option(
    "--method", default="auto", help="normal, lognormal, weibull, nonparametric, anova, or auto to follow the checks."
)
@click.option("--content", type=float, default=0.9, help="The share covered: 0.9 for a B-basis, 0.99 for an A-basis.")
@options.confidence
@click.option("--side", default="lower", help="lower or upper.")
@options.table
@options.specimens
@click.option("--condition", help="A column of conditions, such as temperature: one value for each.")
@options.output
def basis(file: str, **given: Any) -> None:
    """What design value do the test results in FILE support?"""
    reading = options.read(file, given)
    options.answer(relcore.basis, given, reading, values=reading.sample, conditions=reading.conditions)
