"""From the rows of words over a table to a heading and a unit for each column."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from relcore.reading import vocabulary
from relcore.reading.cells import DATE, EMPTY, NUMBER, TEXT, folded, is_gap, is_unit
from relcore.reading.grid import Row

_MOST_ROWS = 4


@dataclass(frozen=True)
class Heading:
    """`parts` are its cells in each of the header's rows, by any of which it can be asked for."""

    name: str
    unit: str = ""
    parts: tuple[str, ...] = ()


def is_type_row(row: Row) -> bool:
    """The second header row of a USGS rdb file: a width and a type for each column."""
    return len(row.cells) > 1 and all(re.fullmatch(r"\d{0,3}[sdn]", cell) for cell in row.cells) and NUMBER in row.kinds


def names_its_row(row: Row) -> bool:
    """Some machines start each row of the header with what it holds."""
    return row.kinds[0] == TEXT and folded(row.cells[0]) in ("name", "parameters", "pass fail", "unit", "units")


def is_units_row(row: Row, numeric: Collection[int]) -> bool:
    cells = [cell for column in numeric if not is_gap(cell := row.cell(column)) and cell.upper() != "S/N"]
    # Cycles or Hours is a heading, unless its row starts as a row of units does.
    may_be_words = row.kinds[0] != TEXT or row.cells[0].casefold().startswith("unit")
    units = [
        cell[0] in "([" or (is_unit(cell) and (may_be_words or len(cell) < 4 or not cell.istitle())) for cell in cells
    ]
    return sum(units) > 0 and sum(units) >= len(units) / 2


def _leaves_open(rows: Sequence[Row], numeric: Collection[int]) -> bool:
    """Whether these rows leave a column of numbers without a name of its own."""
    named = [row for row in rows if not is_units_row(row, numeric) and not is_type_row(row)]
    names = [tuple(row.cell(column) for row in named) for column in numeric if column or len(numeric) == 1]
    return not all(map(any, names)) or len(set(names)) < len(names)


def _heads_the_labels(row: Row, taken: Sequence[Row]) -> bool:
    """Whether it names a first column that the one row under it leaves empty, as a merged cell does."""
    start = len(row.kinds) - len(row.kinds.lstrip())
    is_words = set(row.kinds) <= {TEXT, EMPTY} and row.kinds.count(TEXT) > 1
    is_open = len(taken) == 1 and not any(taken[0].cells[: start + 1])
    return is_words and is_open and vocabulary.meaning(row.cells[start]) is None


def header_rows(above: Sequence[Row], numeric: Collection[int]) -> list[Row]:
    """The last of the rows `above` a table, with those before it that complete it."""
    taken = [above[-1]]
    for row in above[-2 : -_MOST_ROWS - 1 : -1]:
        only_units = all(is_units_row(each, numeric) for each in taken)
        if taken[0].line - row.line > 1 + only_units or (DATE in row.kinds and not only_units):
            break
        filled = [column for column, cell in enumerate(row.cells) if cell]
        below = [column for column, cell in enumerate(taken[0].cells) if cell]
        is_title = filled == [0] and max(numeric) > 0
        completes = (
            _leaves_open(taken, numeric) and not is_title and any(row.kind(c) == TEXT for c in range(max(numeric) + 1))
        )
        as_wide = len(below) > 2 and set(filled) >= set(below[1:]) and ":" not in row.cells[filled[0]]
        if not (
            completes or as_wide or _heads_the_labels(row, taken) or (names_its_row(row) and names_its_row(taken[0]))
        ):
            break
        taken.insert(0, row)
    return taken


def _spread(row: Row, lower: Sequence[Row], width: int) -> list[str]:
    """A heading over several columns stands only in the first of them."""
    cells = [row.cell(column) for column in range(width)]
    for column in range(1, width):
        under_both = any(each.cell(column) and each.cell(column - 1) for each in lower)
        if not cells[column] and under_both:
            cells[column] = cells[column - 1]
    return cells


def headings_of(rows: Sequence[Row], numeric: Collection[int], width: int) -> list[Heading]:
    rows = [row for row in rows if not is_type_row(row)]
    units = [row for row in rows[1:] if is_units_row(row, numeric)]
    named = [row for row in rows if row not in units]
    lines = [_spread(row, named[place + 1 :], width) for place, row in enumerate(named)]
    # A row that says the same of every column of numbers tells none apart.
    telling = [line for line in lines if len({line[column] for column in numeric if column < width}) > 1] or lines
    found = []
    for column in range(width):
        parts = tuple(cell.lstrip("# ") or cell for line in lines if (cell := line[column]))
        name = " ".join(cell.lstrip("# ") or cell for line in telling if (cell := line[column])) or " ".join(parts)
        unit = next((row.cell(column).strip("()[]") for row in units if not is_gap(row.cell(column))), "")
        found.append(Heading(name or f"Column {column + 1}", unit, (*parts, " ".join(parts))))
    times = Counter(each.name for each in found)
    return [
        Heading(f"{each.name} (column {place})", each.unit, each.parts) if times[each.name] > 1 else each
        for place, each in enumerate(found, 1)
    ]
