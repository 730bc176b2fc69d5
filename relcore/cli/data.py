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
@click.option("--check", is_flag=True, help="Exit 1 unless the target is met and the fit passed.")
@options.seed
@options.output
def assess(file: str, check: bool, **given: Any) -> None:
    """Do the test results in FILE show that the target Pf is met?"""
    if check and given["target_pf"] is None:
        raise relcore.InputError("--check needs a target: add --target-pf.")
    reading = options.read(file, given)
    result = options.answer(relcore.assess, given, reading, values=reading.sample)
    if check and not (result.verdict == "meets" and result.diagnostics["fit"].status == "passed"):
        sys.exit(1)
