"""Finding the table among the rows: its header, its units, its body, and what surrounds it."""

import re
import statistics
from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from relcore.core.errors import InputError, suggestion
from relcore.reading.cells import folded, is_gap, is_numeric, is_unit, rough_value, split_number
from relcore.reading.text_files import Grid, Row

_SUMMARY = re.compile(
    r"(sample |overall |grand |batch \w+ |lot \w+ )?(mean|average|avg|ave|median|std|stdev|stddev|st dev|sd|s d|"
    r"standard dev\w*|standard error|variance|var|min|max|minimum|maximum|range|count|sum|total|subtotal|cov|cv|"
    r"c o v|c v|coef\w*|[ab] basis|mittel\w*|durchschnitt|standardabw\w*|stabw|summe|anzahl|moyenne|ecart type|"
    r"media|promedio|desv\w*|dev std|gemiddelde|x bar|xbar|number of \w+|no of \w+|среднее|平均\w*|標準偏差|标准差)"
    r"( [^\d]*)?"
)
_SYMBOLS = {"n", "s", "x", "v", "σ", "μ", "ν"}


@dataclass(frozen=True)
class LeftOut:
    line: int
    text: str
    reason: str


@dataclass(frozen=True)
class DataTable:
    """`body` rows all have one cell for each heading."""

    headings: list[str]
    units: list[str]
    body: list[Row]
    left_out: list[LeftOut]
    separator: str | None
    description: str

    def cells(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.body]

    def find(self, name: str) -> int:
        """A column by its heading, with or without its unit, or else by its number from 1."""
        bare = [re.sub(r"\s*([(\[].*|[,/].*)$", "", heading) for heading in self.headings]
        for names, wanted in (
            (self.headings, name),
            ([folded(heading) for heading in self.headings], folded(name)),
            ([folded(heading) for heading in bare], folded(name)),
        ):
            places = [i for i, heading in enumerate(names) if heading == wanted]
            if len(places) == 1:
                return places[0]
            if places:
                choices = " or ".join(self.headings[i] for i in places)
                raise InputError(f"Several columns are named {name!r}. Choose {choices}.")
        if name.isdecimal() and 1 <= int(name) <= len(self.headings):
            return int(name) - 1
        raise InputError(f"No column is named {name!r}: {suggestion(name, self.headings)}")


def _width(row: Row) -> int:
    return max(i for i, cell in enumerate(row.cells, 1) if cell)


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _shape(label: str) -> str:
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", label))


def _is_summary(row: Row) -> bool:
    label = next(cell for cell in row.cells if cell)
    return not label[0].isdigit() and bool(_SUMMARY.fullmatch(folded(re.sub(r"[:= ]\s*-?[\d.,]+.*$", "", label))))


class _Core:
    """The longest run of rows with numbers: what a row of this table looks like."""

    def __init__(self, rows: list[Row]) -> None:
        some = rows[:: len(rows) // 200 + 1]
        self.width = Counter(len(row.cells) for row in some).most_common(1)[0][0]
        self.filled = Counter(_width(row) for row in some).most_common(1)[0][0]
        self.ranges: dict[int, tuple[float, float]] = {}
        for column in range(self.width):
            cells = [_cell(row, column) for row in some if not is_gap(_cell(row, column))]
            values = [value for value in map(rough_value, cells) if value is not None]
            if values and len(values) >= len(cells) / 2:
                slack = max(values) - min(values) + abs(statistics.median(values)) / 2
                self.ranges[column] = (min(values) - slack, max(values) + slack)
        self.label = next((c for c in range(self.width) if any(_cell(row, c) for row in some)), 0)
        self.label_shape = Counter(_shape(_cell(row, self.label)) for row in some).most_common(1)[0][0]

    def resembles(self, row: Row) -> bool:
        values = {column: rough_value(_cell(row, column)) for column in self.ranges}
        near = sum(v is not None and self.ranges[c][0] <= v <= self.ranges[c][1] for c, v in values.items())
        return near > len(self.ranges) / 2 and _width(row) <= self.width

    def has_label(self, row: Row) -> bool:
        return "0" in self.label_shape and _shape(_cell(row, self.label)) == self.label_shape

    def has_value(self, row: Row) -> bool:
        return any(is_numeric(_cell(row, column)) for column in self.ranges)

    def is_wordy(self, row: Row) -> bool:
        """Whether the row has words where the table has numbers."""
        cells = [_cell(row, column) for column in self.ranges]
        words = sum(not is_gap(cell) and not is_numeric(cell) for cell in cells)
        return words > 0 and words >= sum(map(is_numeric, cells))


def _longest_run(rows: list[Row], summaries: set[int]) -> tuple[int, int]:
    def holds_numbers(i: int) -> bool:
        return rows[i].line not in summaries and any(map(is_numeric, rows[i].cells))

    def score(run: list[int]) -> tuple[int, int]:
        # Measurements in a column are alike; a preamble's settings are not.
        some = [rows[i] for i in run[-50:]]
        alike = 0
        for column in range(min(len(some[-1].cells), 50)):
            sizes = [abs(v) for row in some if (v := rough_value(_cell(row, column))) is not None]
            middle = statistics.median(sizes) if sizes else 0
            alike += sum(middle / 3 <= size <= middle * 3 for size in sizes)
        return alike * len(run) // len(some), run[0]

    runs = [list(run) for numeric, run in groupby(range(len(rows)), holds_numbers) if numeric]
    if not runs:
        raise InputError("There are no numbers in this file. Give a column of measured values.")
    best = max(runs, key=score)
    return best[0], best[-1]


def _is_units_row(row: Row, core: _Core) -> bool:
    cells = [cell for column in core.ranges if not is_gap(cell := _cell(row, column))]
    units = [is_unit(cell) or cell[0] in "([" for cell in cells]
    return sum(units) > 0 and sum(units) >= len(units) / 2


def _top(rows: list[Row], first: int, last: int, core: _Core) -> int:
    """The first row of the body. Words with data right above them are a slip or a repeat, not the header."""
    for i in range(first, min(first + 100, (first + last) // 2 + 1)):
        if core.is_wordy(rows[i]) and not core.has_label(rows[i]) and _width(rows[i]) >= core.filled:
            first = i + 1
    while first < last and _width(rows[first]) < core.filled and core.is_wordy(rows[first]):
        first += 1
    top = first
    for i in range(first - 1, -1, -1):
        if i == top - 1 and _continues_upward(rows, i, core):
            top = i
        elif core.resembles(rows[i]) and not _is_summary(rows[i]):
            stacked = i >= 2 and all(core.resembles(row) and not core.is_wordy(row) for row in rows[i - 2 : i])
            same_label = core.label in core.ranges or _shape(_cell(rows[i], core.label)) == core.label_shape
            if core.has_label(rows[i]) or core.width == 1 or (same_label and (stacked or i == top - 1)):
                top = i
    return top


def _continues_upward(rows: list[Row], i: int, core: _Core) -> bool:
    """Whether the row just above the body is a specimen with no usable value."""
    row = rows[i]
    if core.has_label(row) and not _is_units_row(row, core):
        return i > 0 or not core.is_wordy(row)
    if not all(is_gap(_cell(row, column)) for column in core.ranges):
        return False
    under_header = i > 0 and core.is_wordy(rows[i - 1]) and _width(rows[i - 1]) > 1
    return _width(row) > 1 or is_gap(row.cells[0]) or under_header


def _headings(above: list[Row], core: _Core, width: int) -> tuple[list[str], list[str], int, int | None]:
    """Headings, units, how many of the rows above they take, and the header's own width."""
    units = [""] * width
    taken = 0
    if len(above) > 1 and _is_units_row(above[-1], core) and core.is_wordy(above[-2]):
        units = [_cell(above[-1], c).strip("()[]") for c in range(width)]
        taken = 1
    names = [""] * width
    extent = None
    if len(above) > taken:
        row = above[-1 - taken]
        if core.is_wordy(row) and (core.filled == 1 or _width(row) > 1):
            names = [_cell(row, c).lstrip("# ") or _cell(row, c) for c in range(width)]
            taken = taken + 1
            extent = len(row.cells)
    names = [name or f"Column {i}" for i, name in enumerate(names, 1)]
    repeated = {name for name, times in Counter(names).items() if times > 1}
    names = [f"{name} (column {i})" if name in repeated else name for i, name in enumerate(names, 1)]
    return names, units, taken, extent


def _transposed(rows: list[Row]) -> list[Row]:
    """One row of results, perhaps named in its first cell and headed by specimen names, as a column."""
    last = rows[-1]
    counted = len(rows) == 2 and not any(map(is_numeric, rows[0].cells))
    counted = counted and len({_shape(cell) for cell in rows[0].cells[1:]}) == 1 and "0" in _shape(rows[0].cells[-1])
    if (len(rows) == 1 or counted) and sum(map(is_numeric, last.cells)) >= 3:
        return [Row(last.line, [cell]) for cell in last.cells if cell]
    return rows


def find_table(grid: Grid) -> DataTable:
    comments = [row for row in grid.rows if re.match(r"#(?![A-Z/0]+[!?]|N/A|NV|\d)|//|[-=_* ]{4,}$", row.cells[0])]
    comments = [row for row in comments if row.cells[0] != "#"]
    skipped = {row.line for row in comments}
    rows = _transposed([row for row in grid.rows if row.line not in skipped] or grid.rows)
    summaries = {row.line for row in rows if _is_summary(row) and re.search(r"\d", row.text)}
    first, last = _longest_run(rows, summaries)
    core = _Core(rows[first : last + 1])
    if not core.ranges:
        raise InputError(f"No column holds readable numbers; line {rows[first].line} is {rows[first].text!r}.")
    top = _top(rows, first, last, core)
    above = rows[:top] or [row for row in comments if row.line == rows[0].line - 1 and len(row.cells) > 1]
    width = max(core.width, len(above[-1].cells) if above and core.is_wordy(above[-1]) and core.width > 1 else 0)
    headings, units, taken, extent = _headings(above, core, width)
    header = above[len(above) - taken :]
    left_out = [LeftOut(row.line, row.text, "a comment") for row in comments if row not in header]
    left_out += [LeftOut(row.line, row.text, "above the table") for row in above[: len(above) - taken] if top]
    end = max((i for i in range(last, len(rows)) if core.has_label(rows[i]) or core.has_value(rows[i])), default=last)
    body = []
    after_summary = False
    for i, row in enumerate(rows[top:], top):
        label = _cell(row, core.label)
        symbol = folded(label) in _SYMBOLS and (after_summary or core.label_shape != "a")
        reason = None
        if row.line in summaries or symbol:
            reason = "a summary row"
            after_summary = True
        elif any(row.cells == own.cells for own in header):
            reason = "the header again"
        elif i > end and not all(map(is_gap, row.cells)):
            reason = "text below the table"
        elif after_summary and _shape(label) != core.label_shape and split_number(label) is None:
            reason = "among the summary rows"
        elif grid.separator is not None and _width(row) > (extent or width):
            raise InputError(
                f"Line {row.line} ({row.text}) has {_width(row)} cells, but the table has {extent or width} "
                "columns. Look for a stray separator, or a decimal comma that is not in quotes."
            )
        if reason:
            left_out.append(LeftOut(row.line, row.text, reason))
        else:
            after_summary = False
            body.append(row if len(row.cells) == width else Row(row.line, [_cell(row, c) for c in range(width)]))
    return DataTable(headings, units, body, left_out, grid.separator, grid.description)
