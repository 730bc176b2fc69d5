"""Options and output that the commands share."""

import functools
import inspect
import json
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relcore.core.checks import DEFAULT_SEED
from relcore.core.errors import InputError

if TYPE_CHECKING:
    from relcore.analyses.common.result import Result
    from relcore.reading.layout import DataTable, LeftOut
    from relcore.reading.samples import Reading

_INPUT_FILES = ("file", "model", "results", "curves", "template", "study")

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def together(*decorators: Decorator) -> Decorator:
    return lambda function: functools.reduce(lambda inner, outer: outer(inner), decorators[::-1], function)


class _Count(click.ParamType):
    """A whole number, which may be written 1e6."""

    name = "integer"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        number = click.FLOAT.convert(value, param, ctx)
        return int(number) if number.is_integer() else self.fail(f"{value} is not a whole number.", param, ctx)


def _reasons(ctx: click.Context, param: click.Parameter, entries: Sequence[str]) -> dict[str, str] | None:
    reasons: dict[str, str] = {}
    for entry in entries:
        name, _, reason = (part.strip() for part in entry.partition("="))
        if not reason:
            raise click.BadParameter(f'Give a reason, as in "{name or "order"}=why it does not matter here".')
        if name in reasons:
            raise click.BadParameter(f"The doubt {name} is given twice. Put both reasons in one.")
        reasons[name] = reason
    return reasons or None


COUNT = _Count()
seed = click.option("--seed", type=int, default=DEFAULT_SEED, help="Seed of the random numbers.")
confidence = click.option("--confidence", type=float, default=0.95, help="Conservativeness of the bound.")
target_pf = click.option("--target-pf", type=float, help="The Pf that must not be exceeded.")
limit = together(
    click.option("--fails-below", type=float, help="Failure is a value below this, as for a strength."),
    click.option("--fails-above", type=float, help="Failure is a value above this, as for a load."),
)
table_format = together(
    click.option("--sheet", help="The workbook's sheet."),
    click.option("--separator", help="comma, semicolon, tab, bar, space or none, if the file is ambiguous."),
    click.option("--decimal", help="point or comma, if the file is ambiguous."),
)
table = together(click.option("--column", help="The measurement's column, by heading or number."), table_format)
specimens = together(
    click.option("--runout", help="The column that marks run-outs."),
    click.option("--runout-marker", help="The cell in it that means a run-out, if that is ambiguous."),
    click.option("--batch", help="The column of batch labels."),
    click.option("--condition", help="The column of conditions, such as temperature. The worst one governs."),
)
accept = click.option(
    "--accept", multiple=True, metavar="NAME=REASON", callback=_reasons, help="Accept a doubt, and record why."
)
judged = together(accept, click.option("--check", is_flag=True, help="Exit 1 unless the target is met."))
output = together(
    click.option("--json", "as_json", is_flag=True, help="Print strict JSON."),
    click.option("--save", metavar="STUDY.json", help="Save the inputs and the result as a study file."),
    click.option("--report", metavar="FILE.html", help="Write a report."),
)


def table_in(file: str, options: dict[str, Any]) -> "DataTable":
    from relcore.reading.decoding import read_bytes
    from relcore.reading.samples import read_table

    return read_table(read_bytes(file), options.get("sheet"), options.get("separator"))


def read(file: str, options: dict[str, Any]) -> "Reading":
    from relcore.reading.samples import Columns, read_columns

    roles = {name: options.get(name) for name in ("decimal", "runout", "runout_marker", "batch", "condition")}
    reading = read_columns(table_in(file, options), Columns(options["column"], **roles), Path(file).name)
    for unused in reading.unused:
        click.echo(f"relcore: warning: {unused.note}", err=True)
    return reading


def progress() -> AbstractContextManager[None]:
    from relcore.core import work

    shown = time.monotonic()

    def show(share: float, label: str) -> None:
        nonlocal shown
        if time.monotonic() - shown > 2:
            shown = time.monotonic()
            print(f"{label}: {share:.0%}", file=sys.stderr)

    return work.supervised(show)


def _refuse_overwriting_inputs(options: dict[str, Any]) -> None:
    given = click.get_current_context().params
    taken = {Path(given[name]).resolve() for name in _INPUT_FILES if given.get(name)}
    for flag in ("save", "report"):
        if options[flag]:
            if (path := Path(options[flag]).resolve()) in taken:
                raise InputError(
                    f"--{flag} would overwrite {options[flag]}, which this command uses. Name another file."
                )
            taken.add(path)


def deliver(result: "Result", options: dict[str, Any], content: dict[str, Any], text: str, **account: Any) -> None:
    """Print first, so that a file that cannot be written does not cost the answer."""
    click.echo(json.dumps(content, allow_nan=False, indent=2) if options["as_json"] else text)
    _refuse_overwriting_inputs(options)
    if options["save"]:
        from relcore.reading.decoding import write_text
        from relcore.records.studies import Study

        write_text(options["save"], Study.of(result, account.get("left_out", ())).to_json())
    if options["report"]:
        from relcore.reading.decoding import write_text
        from relcore.records.report import report_html

        with progress():
            write_text(options["report"], report_html(result, **account))


def conclude(result: "Result", options: dict[str, Any]) -> None:
    """Say which acceptances found no doubt, and with --check exit 1 unless the verdict is that the target is met."""
    raised = {doubt.name for doubt in result._doubts()}
    for name in options.get("accept") or ():
        if name not in raised:
            click.echo(f"relcore: warning: No doubt named {name} is raised, so its reason changes nothing.", err=True)
    if options.get("check") and getattr(result, "verdict", None) != "meets":
        sys.exit(1)


def described(result: "Result", left_out: Sequence["LeftOut"] = ()) -> tuple[dict[str, Any], str]:
    """A result as JSON and as text, with the account of its test data."""
    from relcore.analyses.common.result import plain

    sample = getattr(result.request, "sample", None)
    if sample is None or not sample.source:
        return result.to_dict(), str(result)
    from relcore.reading.samples import left_out_table

    rows = f"\n{left_out_table(left_out).to_text()}" if left_out else ""
    content = {**result.to_dict(), "source": sample.source, "left_out": plain(left_out)}
    return content, f"{result}\n\n{sample.source}{rows}"


def answer(
    analysis: Callable[..., "Result"], options: dict[str, Any], reading: "Reading | None" = None, **more: Any
) -> Any:
    """Call an analysis with the options that it takes, show its progress, and deliver it as asked."""
    if options.get("check") and "target_pf" in options and options["target_pf"] is None:
        raise InputError("--check needs a target: add --target-pf.")
    taken, left_out = inspect.signature(analysis).parameters, reading.left_out if reading else []
    with progress():
        result = analysis(**{name: v for name, v in {**options, **more}.items() if name in taken and v is not None})
    deliver(result, options, *described(result, left_out), left_out=left_out)
    conclude(result, options)
    return result
