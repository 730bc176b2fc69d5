"""Options and output that the commands share."""

import functools
import inspect
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relcore.checks import DEFAULT_SEED

if TYPE_CHECKING:
    from relcore.files.layout import DataTable
    from relcore.files.samples import Reading
    from relcore.results import Result

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def together(*decorators: Decorator) -> Decorator:
    return lambda function: functools.reduce(lambda inner, outer: outer(inner), decorators[::-1], function)


class _Count(click.ParamType):
    """A whole number, which may be written 1e6."""

    name = "integer"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        number = click.FLOAT.convert(value, param, ctx)
        return (
            int(number) if number.is_integer() else self.fail(f"{value} is not a whole number.", param, ctx)
        )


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
    click.option("--column", help="The measurement's column, by heading or number."), table_format
)
specimens = together(
    click.option("--runout", help="The column that marks run-outs."),
    click.option("--runout-marker", help="The cell in it that means a run-out, if that is ambiguous."),
    click.option("--batch", help="The column of batch labels."),
)
output = together(click.option("--json", "as_json", is_flag=True, help="Print strict JSON."))


def table_in(file: str, options: dict[str, Any]) -> "DataTable":
    from relcore.files.decoding import read_bytes
    from relcore.files.samples import read_table

    return read_table(read_bytes(file), options.get("sheet"), options.get("separator"))


def read(file: str, options: dict[str, Any]) -> "Reading":
    from relcore.files.samples import Columns, read_columns

    roles = {name: options.get(name) for name in ("decimal", "runout", "runout_marker", "batch", "condition")}
    return read_columns(table_in(file, options), Columns(options["column"], **roles), Path(file).name)


def _progress() -> Callable[[float, str], None]:
    shown = time.monotonic()

    def show(share: float, label: str) -> None:
        nonlocal shown
        if time.monotonic() - shown > 2:
            shown = time.monotonic()
            print(f"{label}: {share:.0%}", file=sys.stderr)

    return show


def answer(
    analysis: Callable[..., "Result"], options: dict[str, Any], reading: "Reading | None" = None, **more: Any
) -> Any:
    """Call an analysis with the options that it takes, show its progress, and print it as asked."""
    from relcore import work
    from relcore.results import plain

    taken = inspect.signature(analysis).parameters
    with work.supervised(_progress()):
        result = analysis(
            **{name: v for name, v in {**options, **more}.items() if name in taken and v is not None}
        )
    if options["as_json"]:
        account = {"source": reading.sample.source, "left_out": plain(reading.left_out)} if reading else {}
        click.echo(json.dumps({**result.to_dict(), **account}, allow_nan=False, indent=2))
        return result
    click.echo(result)
    if reading:
        click.echo(f"\n{reading.sample.source}")
        if reading.left_out:
            click.echo(reading.left_out_table().to_text())
    return result
