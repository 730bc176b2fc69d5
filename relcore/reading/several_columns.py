"""Reading several columns of numbers at once, row by row."""

from collections.abc import Sequence

from relcore.core import wording
from relcore.core.errors import InputError
from relcore.estimation.sample import Sample
from relcore.reading.cells import NUMBER, is_gap
from relcore.reading.choices import Choices
from relcore.reading.choosing import choose_table, open_sheet
from relcore.reading.columns import measurement_columns
from relcore.reading.file_table import FileTable
from relcore.reading.grid import Row
from relcore.reading.numbers import read_numbers
from relcore.reading.specimens import sort_rows


def main_table(content: bytes | str, choices: Choices) -> tuple[FileTable, list[str]]:
    """With the doubts on how it was found."""
    sheet = open_sheet(content, choices)
    table, doubts = choose_table(sheet.tables, choices)
    hidden = ["Rows that are hidden from view are read too."] if sheet.grid.hidden else []
    return table, [*sheet.grid.doubts, *doubts, *hidden]


def _data_rows(table: FileTable, places: Sequence[int], decimal: str | None) -> list[Row]:
    """All but summaries and notes. A row in doubt stays, for its cells to be read or refused."""
    columns = [sort_rows(table, place, decimal)[0] for place in places]
    return [
        fates[0].row
        for fates in zip(*columns, strict=True)
        if any(
            not each.reason or (each.doubt and each.row.kind(place) == NUMBER)
            for each, place in zip(fates, places, strict=True)
        )
    ]


def read_rows(table: FileTable, names: Sequence[str]) -> tuple[tuple[float, ...], ...]:
    """The numbers under these headings, a tuple for each row. Refuses a gap."""
    places = [table.find(name) for name in names]
    rows = _data_rows(table, places, None)
    for row in rows:
        for name, place in zip(names, places, strict=True):
            if is_gap(row.cell(place)):
                raise InputError(f"Line {row.line} has no {name}. Fill it in or remove the line.")
    columns = [[value or 0.0 for value in read_numbers(table, rows, place)] for place in places]
    return tuple(zip(*columns, strict=True))


def read_pairs(
    table: FileTable, names: Sequence[str] | None, source: str, decimal: str | None = None, doubts: Sequence[str] = ()
) -> tuple[Sample, Sample]:
    places = [table.find(name) for name in names] if names else measurement_columns(table)
    if len(set(places)) != 2:
        raise InputError(f"Choose two of the columns {wording.listing(table.names)} (--columns).")
    rows = _data_rows(table, places, decimal)
    first, second = (read_numbers(table, rows, place, decimal) for place in places)
    complete = [(row, a, b) for row, a, b in zip(rows, first, second, strict=True) if a is not None and b is not None]
    whole = {row.line for row, _, _ in complete}
    pairs = [(a, b) for _, a, b in complete]
    account = [f"{source}: {len(pairs):,} pairs."]
    if lines := [str(row.line) for row in table.body if row.line not in whole]:
        account.append(f"Left out, for a gap or as no part of the table: lines {wording.listing(lines)}.")
    text = " ".join([*account, *doubts])
    one, other = (Sample(tuple(pair[i] for pair in pairs), table.names[places[i]], source=text) for i in (0, 1))
    return one, other
