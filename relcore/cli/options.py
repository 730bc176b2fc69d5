"""The options that commands share, and reading the file that they describe."""

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import click

from relcore.core.checks import DEFAULT_SEED

if TYPE_CHECKING:
    from relcore.reading.file_table import FileTable
    from relcore.reading.reading import Reading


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


def _row_reasons(ctx: click.Context, param: click.Parameter, entries: Sequence[str]) -> dict[str, str]:
    reasons = {}
    for entry in entries:
        lines, _, reason = entry.partition("=")
        if not reason.strip():
            raise click.BadParameter(f'Give a reason, as in "{lines or 7}=it broke in the grip".')
        reasons[lines] = reason
    return reasons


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
table = together(
    click.option("--column", help="The measurement's column, by heading or number."),
    click.option("--count", help="The column that says how many specimens each row stands for."),
    click.option("--table", type=int, help="Which of the file's tables to read, counted from 1."),
    click.option("--header", type=int, metavar="LINE", help="The line that holds the table's headings."),
    click.option(
        "--leave-out",
        multiple=True,
        metavar="LINES=REASON",
        callback=_row_reasons,
        help="Leave rows out, and record why. LINES is as 7, 3,5,9-12 or hidden.",
    ),
    click.option(
        "--keep",
        multiple=True,
        metavar="LINES=REASON",
        callback=_row_reasons,
        help="Take rows as specimens, and record why.",
    ),
    table_format,
)
specimens = together(
    click.option("--runout", help="The column that marks run-outs."),
    click.option("--runout-marker", help="The cell in it that means a run-out, if that is ambiguous."),
    click.option("--batch", help="The column of batch labels."),
    click.option("--condition", help="The column of conditions, such as temperature. The worst one governs."),
    click.option(
        "--batch-column",
        "batch_columns",
        multiple=True,
        help="A column that holds one batch's results. Repeat it for each.",
    ),
    click.option(
        "--condition-column",
        "condition_columns",
        multiple=True,
        help="A column that holds one condition's results. Repeat it for each.",
    ),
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


def table_in(file: str, options: dict[str, Any]) -> tuple["FileTable", list[str]]:
    """With the doubts on how it was found."""
    from relcore.core.files import read_bytes
    from relcore.reading.choices import Choices
    from relcore.reading.several_columns import main_table

    return main_table(read_bytes(file), Choices(options.get("sheet"), options.get("separator")))


def read(file: str, options: dict[str, Any]) -> "Reading":
    from relcore.reading.reader import read_tests

    taken = inspect.signature(read_tests).parameters
    reading = read_tests(file, **{name: value for name, value in options.items() if name in taken})
    for doubt in reading.doubts:
        click.echo(f"relcore: warning: {doubt}", err=True)
    return reading
