"""Whole columns of numbers: a panel's property curves, and paired measurements."""

from relcore.errors import InputError
from relcore.estimation.laminate import CURVE_COLUMNS
from relcore.files.columns import read_numbers
from relcore.files.layout import DataTable


def read_curves(table: DataTable, decimal: str | None = None) -> tuple[tuple[float, ...], ...]:
    columns = [read_numbers(table, table.find(name), decimal)[0] for name in CURVE_COLUMNS]
    rows = []
    for row, *values in zip(table.body, *columns, strict=True):
        if None in values:
            raise InputError(
                f"Line {row.line} has no {CURVE_COLUMNS[values.index(None)]}. Fill it in or remove the line."
            )
        rows.append(tuple(values))
    return tuple(rows)
