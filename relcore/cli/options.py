"""The options that commands share, and reading the file that they describe."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relcore.core.checks import DEFAULT_SEED

if TYPE_CHECKING:
    from relcore.reading.reader import Reading
    from relcore.reading.tables import DataTable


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
    from relcore.core.files import read_bytes
    from relcore.reading.reader import read_table

    return read_table(read_bytes(file), options.get("sheet"), options.get("separator"))


def read(file: str, options: dict[str, Any]) -> "Reading":
    from relcore.reading.reader import Columns, read_columns

    roles = {name: options.get(name) for name in ("decimal", "runout", "runout_marker", "batch", "condition")}
    reading = read_columns(table_in(file, options), Columns(options["column"], **roles), Path(file).name)
    for unused in reading.unused:
        click.echo(f"relcore: warning: {unused.note}", err=True)
    return reading
