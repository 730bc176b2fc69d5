"""Commands on test data."""

import sys
from typing import Any

import click

import relcore
from relcore.cli import options
from relcore.cli.output import answer

_modified_cv = click.option("--modified-cv", is_flag=True, help="Raise a c.o.v. under 8% first, as in CMH-17.")


@click.command()
@click.argument("file", required=False)
@options.limit
@click.option(
    "--family", help="normal, lognormal, weibull (minimum) or gumbel (maximum). With none, the worst plausible decides."
)
@options.confidence
@options.target
@click.option("--factor", type=float, default=1.0, help="The required factor, for the margin of safety.")
@click.option("--content", type=float, default=0.9, help="The content of the margin's basis value: 0.9 is a B-basis.")
@options.known
@options.summary
@options.unit
@options.table
@options.specimens
@options.judged
@options.seed
@options.output
def assess(file: str | None, **given: Any) -> None:
    """Do the test results in FILE show that the target Pf is met?"""
    answer(relcore.assess, given, values=options.read_if_given(file, given))


@click.command()
@click.argument("file", required=False)
@click.option(
    "--method",
    default="auto",
    help="normal, lognormal, weibull, gumbel, nonparametric, anova, en1990-normal, en1990-lognormal, or auto.",
)
@click.option("--content", type=float, default=0.9, help="The share covered: 0.9 for a B-basis, 0.99 for an A-basis.")
@options.confidence
@click.option("--side", default="lower", help="lower or upper.")
@click.option("--return-period", type=float, help="For yearly maxima: the years in which the value is passed once.")
@click.option("--pool", help="std or cov: pool that across the conditions, as in CMH-17.")
@_modified_cv
@options.known
@options.summary
@options.unit
@options.table
@options.specimens
@options.accept
@options.output
def basis(file: str | None, **given: Any) -> None:
    """What design value do the test results in FILE support?"""
    answer(relcore.basis, given, values=options.read_if_given(file, given))


@click.command()
@click.argument("qualification")
@click.argument("lot")
@click.option("--alpha", type=float, default=0.05, help="The share of good lots that may be rejected.")
@_modified_cv
@options.unit
@click.option("--column", help="The measurement's column in both files, by heading or number.")
@options.table_format
@options.accept
@click.option("--check", is_flag=True, help="Exit 1 unless the lot is accepted and no doubt is open.")
@options.output
def lot(qualification: str, lot: str, check: bool, **given: Any) -> None:
    """Is the new LOT as strong as the QUALIFICATION tests? Each is a file of results."""
    files = {"qualification": options.read(qualification, given), "values": options.read(lot, given)}
    if not answer(relcore.lot, given, **files).can_be_signed and check:
        sys.exit(1)
