"""Reading several columns of numbers at once, row by row."""

from collections.abc import Sequence

from relcore.core import wording
from relcore.core.errors import InputError
from relcore.estimation.sample import Sample
from relcore.reading.numbers import measurement_columns, read_numbers
from relcore.reading.tables import DataTable


def read_rows(table: DataTable, names: Sequence[str]) -> tuple[tuple[float, ...], ...]:
    """The numbers under these headings, a tuple for each row. Refuses a gap."""
    columns = [read_numbers(table, table.find(name))[0] for name in names]
    rows = []
    for row, *values in zip(table.body, *columns, strict=True):
        if None in values:
            raise InputError(f"Line {row.line} has no {names[values.index(None)]}. Fill it in or remove the line.")
        rows.append(tuple(values))
    return tuple(rows)


def read_pairs(
    table: DataTable, names: Sequence[str] | None, source: str, decimal: str | None = None
) -> tuple[Sample, Sample]:
    places = [table.find(name) for name in names] if names else measurement_columns(table)
    if len(set(places)) != 2:
        raise InputError(f"Choose two of the columns {wording.listing(table.headings)} (--columns).")
    rows = list(zip(*(read_numbers(table, place, decimal)[0] for place in places), strict=True))
    whole = [(a, b) for a, b in rows if a is not None and b is not None]
    gaps = [row.line for row, values in zip(table.body, rows, strict=True) if None in values]
    lines = sorted([*gaps, *(row.line for row in table.left_out)])
    account = f"{source}: {len(whole):,} pairs."
    if lines:
        account += f" Left out, for a gap or as no part of the table: lines {wording.listing([str(n) for n in lines])}."
    first, second = (
        Sample(tuple(pair[i] for pair in whole), table.headings[places[i]], source=account) for i in (0, 1)
    )
    return first, second
