"""What each column of a table holds: measurements, or counters, codes and notes."""

import re
from collections import Counter
from itertools import pairwise

from relcore.core.errors import InputError
from relcore.reading import markers, vocabulary
from relcore.reading.cells import EMPTY, GAP, NUMBER, SLIP, folded, is_gap, rough_value
from relcore.reading.file_table import FileTable, is_side_note
from relcore.reading.unused import holds_counts

MOST_COLUMNS = 1000
_INTERVAL = re.compile(
    r"[(\[]?(\d+(?:\.\d+)?) ?(?:[-–—]|to|bis|\.\.|[,;](?=.*[)\]])) ?<? ?(\d+(?:\.\d+)?)[)\]]?( ?\D{1,6})?"
)


def cells_of(table: FileTable, column: int) -> list[str]:
    return [row.cell(column) for row in table.some_rows]


def numeric_columns(table: FileTable) -> list[int]:
    def is_numbers(column: int) -> bool:
        kinds = Counter(row.kind(column) for row in table.some_rows)
        numbers = kinds[NUMBER] + kinds[SLIP]
        return numbers > 0 and numbers >= (kinds.total() - kinds[EMPTY] - kinds[GAP]) / 2

    return [column for column in range(min(len(table.headings), MOST_COLUMNS)) if is_numbers(column)]


def _is_named_counter(table: FileTable, column: int) -> bool:
    values = [rough_value(cell) for cell in cells_of(table, column)]
    named = folded(table.names[column]) and vocabulary.names_an_id(table.names[column])
    return bool(named) and values == list(range(1, len(values) + 1))


def _is_bookkeeping(table: FileTable, column: int) -> bool:
    """A counter, a code or a label rather than a measurement."""
    cells = [cell for cell in cells_of(table, column) if not is_gap(cell)]
    values = [value for value in map(rough_value, cells) if value is not None]
    if len(values) < len(cells) / 2 or holds_counts(table.names[column], cells):
        return True
    if len({found[1] for cell in cells if (found := re.fullmatch(r"\d+([a-jA-F])", cell))}) > 1:
        return True  # labels such as 1a and 1b
    if any(not value.is_integer() for value in values):
        return False
    if any(re.fullmatch(r"[\d ]*[.,][\d.,]*", cell) for cell in cells):
        return _is_named_counter(table, column)
    if vocabulary.names_an_id(table.names[column]):
        return True
    steps = [b - a for a, b in pairwise(values)]
    if set(steps) in ({1}, {-1}) or (values[0] <= 1 and steps.count(1) >= 0.7 * len(steps)):
        return True
    levels = set(values)
    in_blocks = sum(step != 0 for step in steps) + 1 == len(levels)
    return levels <= {-1, 0, 1} or (1 < len(levels) <= min(4, len(values) / 5) and in_blocks)


def measurement_columns(table: FileTable) -> list[int]:
    """If all look like bookkeeping, those that are not plainly counters."""
    numeric = numeric_columns(table)
    filled = {column: sum(row.kind(column) in (NUMBER, SLIP) for row in table.some_rows) for column in numeric}
    headed = {column for row in table.header for column, cell in enumerate(row.cells) if cell}
    full = [
        column
        for column in numeric
        if filled[column] >= (min(3, max(filled.values())) if column in headed else max(filled.values()) / 2)
        or vocabulary.names_one_batch(table.names[column])
    ]
    own = [column for column in full if not is_side_note(table.some_rows, column)] or full
    return [column for column in own if not _is_bookkeeping(table, column)] or [
        column for column in own if not _is_named_counter(table, column)
    ]


def numeric_headings(table: FileTable) -> list[str]:
    """To choose from: the measurements first."""
    places = [*measurement_columns(table), *numeric_columns(table)]
    return list(dict.fromkeys(table.names[column] for column in places))


def likely_roles(table: FileTable) -> dict[str, int]:
    """The first column that looks like each of runout, batch, condition and count."""
    found: dict[str, int] = {}
    for column, heading in enumerate(table.names[:MOST_COLUMNS]):
        cells = cells_of(table, column)
        labels = markers.filled_down(cells) or cells
        if markers.looks_like_runouts(heading, cells):
            found.setdefault("runout", column)
        elif vocabulary.names_batches(heading) and len(set(labels)) > 1:
            found.setdefault("batch", column)
        elif markers.looks_like_conditions(heading, labels) and "" not in labels and min(Counter(labels).values()) >= 3:
            found.setdefault("condition", column)
        elif holds_counts(heading, cells) and not re.match("freq|w|f$|n$", folded(heading)):
            found.setdefault("count", column)
    return found


def _are_classes(ends: list[tuple[float, float]]) -> bool:
    ends = sorted(ends)
    joined = all(0 <= after[0] - before[1] <= (before[1] - before[0]) / 4 + 1 for before, after in pairwise(ends))
    return len(ends) >= 3 and joined and all(low < high for low, high in ends)


def interval_column(table: FileTable) -> int | None:
    """One whose cells are class intervals, as 400-420; or the first of two that hold their ends."""
    for column in range(min(len(table.headings), 20)):
        cells = cells_of(table, column)
        matched = [found for cell in cells if (found := _INTERVAL.fullmatch(cell))]
        if len(matched) >= len(cells) - 3 and _are_classes([(float(each[1]), float(each[2])) for each in matched]):
            return column
        lows, highs = ([rough_value(cell) for cell in cells_of(table, place)] for place in (column, column + 1))
        ends = [(low, high) for low, high in zip(lows, highs, strict=True) if low is not None and high is not None]
        named = re.match(r"from|lower|low|start|left|von|class|bin|min", folded(table.names[column]))
        if named and len(ends) >= len(cells) - 2 and _are_classes(ends):
            return column
    return None


def class_intervals(table: FileTable, column: int) -> InputError:
    return InputError(
        f"Column {table.names[column]} holds class intervals, which do not say where in its class each specimen lies, "
        "and so hide the tail. Give the single results."
    )
