"""Commands on test data."""

from typing import Any

import click

import relcore
from relcore.cli import options
from relcore.cli.output import answer


@click.command()
@click.argument("file")
@options.limit
@click.option(
    "--family", help="normal, lognormal, weibull (minimum) or gumbel (maximum). With none, the worst plausible decides."
)
@options.confidence
@options.target_pf
@options.table
@options.specimens
@options.judged
@options.seed
@options.output
def assess(file: str, **given: Any) -> None:
    """Do the test results in FILE show that the target Pf is met?"""
    answer(relcore.assess, given, values=options.read(file, given))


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
@options.accept
@options.output
def basis(file: str, **given: Any) -> None:
    """What design value do the test results in FILE support?"""
    answer(relcore.basis, given, values=options.read(file, given))
