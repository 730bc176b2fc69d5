"""Commands on studies, the review database and the validation."""

import sys
from pathlib import Path
from typing import Any

import click

import relcore
from relcore.cli import options
from relcore.cli.output import answer, conclude, deliver, described, progress
from relcore.core import wording
from relcore.server.hosting import database_path


@click.command()
@click.argument("study")
@options.judged
@options.output
def run(study: str, **given: Any) -> None:
    """Compute STUDY again, and show any figure that differs from the saved one."""
    from relcore.analyses.common.result import verdict_of
    from relcore.core.json_data import plain

    with progress():
        rerun = relcore.run_study(study, accept=given["accept"])
    if given["check"] and verdict_of(rerun.result) is None:
        raise relcore.InputError("--check needs a verdict, and this study has no target.")
    content, text = described(rerun.result)
    lead = rerun.lead()
    if len(lead) > 1 and given["as_json"]:
        click.echo("\n\n".join(lead), err=True)
    content["study"] = plain(rerun)
    deliver(rerun.result, given, content, "\n\n".join([*lead, text]), rerun)
    conclude(rerun.result, given)


@click.command()
@click.option("--full/--quick", default=False, help="The full form repeats more, and so has tighter tolerances.")
@options.seed
@options.output
def validate(**given: Any) -> None:
    """Recompute the papers' tables and measure each bound's coverage. Exit 1 on an unexplained mismatch."""
    if not answer(relcore.validate, given).passed:
        sys.exit(1)


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
def backup(file: Path) -> None:
    """Copy the review database to FILE. The dashboard may keep running."""
    from relcore.records import database

    click.echo(f"{wording.plural(database.back_up(database_path(), file), 'review')} copied to {file}.")


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
def restore(file: Path) -> None:
    """Put the backup FILE in the place of the review database, which is kept beside it."""
    from relcore.records import database

    count, kept = database.restore(database_path(), file)
    before = f" The database before is {kept}." if kept else ""
    click.echo(f"{wording.plural(count, 'review')} restored.{before}")
