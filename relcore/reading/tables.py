"""Finding every table in a grid. Each row ends up in one table's header or body, or outside them all."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from relcore.reading import vocabulary
from relcore.reading.cells import EMPTY, GAP, NUMBER, SLIP, TEXT, folded, is_unit, shape
from relcore.reading.file_table import (
    SAMPLED,
    FileTable,
    has_number,
    has_statistic_first,
    is_comment,
    is_side_note,
)
from relcore.reading.grid import Grid, Row, check_extent
from relcore.reading.headers import header_rows, headings_of, is_type_row, is_units_row, names_its_row
from relcore.reading.markers import means_runout

_LOOKAHEAD = 12


def _numeric_columns(rows: Sequence[Row]) -> list[int]:
    """Those with numbers in most of these rows, but for statistics typed beside them."""
    counts = Counter(place for row in rows for place, kind in enumerate(row.kinds) if kind in (NUMBER, SLIP))
    most = max(counts.values())
    found = sorted(place for place, count in counts.items() if count >= most / 2)
    return [place for place in found if not is_side_note(rows, place)] or found


def _first_shape(rows: Sequence[Row]) -> str:
    return Counter(shape(row.cells[0]) for row in rows).most_common(1)[0][0]


def _heads(row: Row, data: Sequence[Row]) -> bool:
    """Whether the row has words where these have numbers, and is not one of them with its value lost."""
    numeric = _numeric_columns(data)
    worded = [row.cells[column] for column in numeric if row.kind(column) == TEXT]
    if is_type_row(row) or (is_units_row(row, numeric) and not has_number(row)):
        return True
    label = row.cells[0]
    if numeric[0] > 0 and label and any(each.cells[0] == label for each in data):
        return False
    if "0" in shape(label) and shape(label) == _first_shape(data) and (numeric != [0] or row.kinds[0] != TEXT):
        return False
    numbers = [cell for cell in row.cells[1:] if vocabulary.meaning(cell) != "statistic"]
    counts_up = len(numbers) > 1 and numbers == [str(place + 1) for place in range(len(numbers))]
    is_numbered = counts_up or "0" in _first_shape(data)
    if has_number(row) and row.kinds[0] == TEXT and vocabulary.names_an_id(label) and is_numbered:
        return len(row.cells) > 2  # its headings are numbers, as in Specimen, 1, 2, 3
    if any(row.kind(column) in (NUMBER, SLIP) and not _is_beside_the_header(row, column, data) for column in numeric):
        return False
    is_lost_value = len(set(worded)) == 1 and (means_runout(worded[0]) or vocabulary.tells_a_fate(worded[0]))
    return bool(worded) and not (is_lost_value and len(worded[0]) < 30 and row.line > 1 and not _is_heading(worded[0]))


def _is_beside_the_header(row: Row, column: int, data: Sequence[Row]) -> bool:
    """Whether a number is a note typed past the headings and an empty column."""
    headings = re.match(" *tt[^ ]* ", row.kinds)
    if headings is None or column < headings.end() or row.kind(column - 1) != TEXT:
        return False
    is_a_column = all(each.kind(column) == NUMBER for each in data) and not vocabulary.meaning(row.cells[column - 1])
    return not is_a_column and all(each.kind(headings.end() - 1) == EMPTY for each in data)


def _is_heading(text: str) -> bool:
    """Load at break (N) and Cycles to fail speak of failing, and are headings."""
    return bool(
        re.search(r"[(\[_]|\b(at|to|load|stress|strain|strength|force|cycles|time|size|content)\b", text.lower())
    )


def _is_title(row: Row) -> bool:
    return row.kinds.strip() == TEXT


@dataclass
class _Growing:
    header: list[Row]
    body: list[Row] = field(default_factory=list)
    data: list[Row] = field(default_factory=list)
    blocks: dict[int, str] = field(default_factory=dict)
    title: str = ""

    def finished(self, separator: str | None) -> FileTable:
        some = self.data[:SAMPLED]
        width = max(len(row.cells) for row in (*self.header, *self.data))
        check_extent(len(self.data), len(self.data) * width)
        headings = headings_of(self.header, _numeric_columns(some), width)
        blocks = {self.body[0].line: self.title, **self.blocks} if self.blocks else {}
        return FileTable(headings, self.header, self.body, separator, blocks)


class _Finder:
    """Walks down the rows once. At each first row of numbers after some words, it asks what those words were."""

    def __init__(self, grid: Grid, header: int | None) -> None:
        self._rows = [row for row in grid.rows if row.line == header or not is_comment(row)] or grid.rows
        self._by_line = {row.line: row for row in grid.rows}
        self._header = header
        self.tables: list[_Growing] = []

    def _data_from(self, place: int) -> list[Row]:
        found: list[Row] = []
        for row in self._rows[place : place + _LOOKAHEAD]:
            if has_number(row) and not is_type_row(row):
                if found and row.kinds != found[-1].kinds and row.line - 1 not in self._by_line and len(found) > 2:
                    break
                found.append(row)
            elif found and row.kinds.count(TEXT) > found[-1].kinds.count(TEXT):
                break
        return found

    def _is_data(self, place: int) -> bool:
        row = self._rows[place]
        if not has_number(row) or row.line == self._header or is_type_row(row):
            return False
        following = self._rows[place + 1] if place + 1 < len(self._rows) else row
        if names_its_row(row) and names_its_row(following) and not has_number(following):
            return False
        if TEXT not in row.kinds or (following.kinds == row.kinds and not vocabulary.names_an_id(row.cells[0])):
            return True
        above = self._by_line.get(row.line - 1)
        goes_on = above is not None and above.kinds[1:] == row.kinds[1:] and len(row.kinds) > 1
        if goes_on and not vocabulary.names_an_id(row.cells[0]):
            return True
        usable = has_number(following) or is_units_row(following, range(len(following.cells)))
        data = self._data_from(place + 1) if usable and following.line - row.line < 3 else []
        return not (data and _heads(row, data))

    def _header_in(self, waiting: list[Row], data: list[Row]) -> list[Row]:
        numeric = _numeric_columns(data)
        said = next((place for place, row in enumerate(waiting) if row.line == self._header), None)
        if said is not None:
            under = waiting[said + 1 : said + 3]
            return [waiting[said], *(row for row in under if is_units_row(row, numeric) or is_type_row(row))]
        heading = [place for place, row in enumerate(waiting) if _heads(row, data)]
        # Over a wide table a lone text is a title, whatever stands under it.
        first = len(data[0].kinds) - len(data[0].kinds.lstrip())
        wide = [place for place in heading if not _is_title(waiting[place]) or len(waiting[place].cells) > first + 1]
        if wide and wide[-1] + 1 in heading and is_units_row(waiting[wide[-1] + 1], numeric):
            wide.append(wide[-1] + 1)
        has_neighbours = any(row.kinds.lstrip()[1:2].strip() for row in data)
        is_wide = len(data[0].kinds.replace(EMPTY, "")) > 1 and (has_neighbours or numeric != [first])
        if is_wide and (wide or len(numeric) > 1 or numeric == [0]):
            heading = wide or [place for place in heading if waiting[place].kinds != TEXT]
        elif len(heading) > 1 and vocabulary.names_one_group(waiting[heading[-1]].text):
            heading.pop()
        return header_rows(waiting[: heading[-1] + 1], numeric) if heading else []

    def _commented_header(self, first: Row) -> list[Row]:
        above = self._by_line.get(first.line - 1)
        if above is None or not above.cells[0].startswith("#") or has_number(above) or ":" in above.text:
            return []
        cells = above.cells[1:] if above.cells[0] == "#" else above.cells
        return [Row.of(above.line, cells)] if len(cells) == len(first.cells) > 1 else []

    def _starts_a_table(self, header: list[Row], waiting: list[Row], data: list[Row]) -> bool:
        current = self.tables[-1]
        before = [row for row in current.data[-_LOOKAHEAD:] if not has_statistic_first(row)] or current.data[-1:]
        apart = data[0].line - 1 not in self._by_line or any(row.line - 1 not in self._by_line for row in waiting)
        numeric = _numeric_columns(data)
        if not header:
            usual = _numeric_columns(before)
            other_width = len(data[0].cells) > max(len(row.cells) for row in (*before, *current.header))
            is_steady = len(data) > 2 and len({row.kinds for row in data[:3]}) == 1
            if apart and any(_titles_another_quantity(row) for row in waiting[-1:]):
                return True
            return apart and is_steady and (not set(numeric) & set(usual) or (other_width and numeric != usual))
        if header[0].line == self._header:
            return True
        if _is_title(header[-1]) and vocabulary.names_one_group(header[-1].text):
            return False
        alike = numeric == _numeric_columns(before) and _first_shape(data) == _first_shape(before)
        named = header[0].kinds.count(TEXT) > 1 and (len(numeric) > 1 or vocabulary.names_an_id(header[0].cells[0]))
        return apart or named or not alike or (not current.header and len(current.data) < 3)

    def _begin(self, waiting: list[Row], data: list[Row]) -> None:
        """Deal out the rows of words before a row of data."""
        header = self._header_in(waiting, data)
        before = [row for row in waiting if header and row.line < header[0].line]
        after = [row for row in waiting if not header or row.line > header[-1].line]
        titles = [row for row in waiting if _is_title(row) and row.line >= waiting[-1].line - _LOOKAHEAD]
        current = self.tables[-1] if self.tables else None
        again = current is not None and bool(header) and _same_words(header, current.header)
        if current is not None and (again or not self._starts_a_table(header, waiting, data)):
            current.body += waiting
            titles = [row for row in titles if not (again and row in header) and _is_block_title(row, data)]
            if again or titles:
                current.blocks[waiting[0].line] = _block_title(titles)
            return
        if current is not None:
            current.body += before if header else waiting
        elif not header:
            header = self._commented_header(data[0])
        # Without a header, only rows that look like specimens with no value belong to the table.
        kept = after if header else [row for row in after if current is None and GAP in row.kinds]
        self.tables.append(_Growing(header, kept, title=_block_title(titles)))

    def walk(self) -> None:
        waiting: list[Row] = []
        for place, row in enumerate(self._rows):
            if not self._is_data(place):
                waiting.append(row)
                continue
            if waiting or not self.tables or row.line - 1 not in self._by_line:
                self._begin(waiting, self._data_from(place))
                waiting = []
            self.tables[-1].body.append(row)
            self.tables[-1].data.append(row)
        if self.tables:
            self.tables[-1].body += waiting


def _same_words(first: Sequence[Row], second: Sequence[Row]) -> bool:
    return any(list(map(folded, a.cells)) == list(map(folded, b.cells)) for a in first[:1] for b in second)


def _is_block_title(row: Row, data: Sequence[Row]) -> bool:
    if vocabulary.names_one_group(row.text):
        return shape(row.text) != _first_shape(data) or data[0].kinds[0] != TEXT
    return len(data[0].cells) > 1 and shape(row.text) != _first_shape(data) and not vocabulary.tells_a_fate(row.text)


def _titles_another_quantity(row: Row) -> bool:
    """As Percentile or Hardness (HV) does, over rows that are laid out like the results."""
    derived = vocabulary.meaning(row.text) == "requirement"
    return _is_title(row) and (
        derived or bool(re.fullmatch(r"\D+[(\[]\D{1,6}[)\]]", row.text) and is_unit(row.text.split()[-1]))
    )


def _block_title(titles: Sequence[Row]) -> str:
    named = [row for row in titles if vocabulary.names_one_group(row.text)]
    return (named or titles)[-1].text if titles else ""


def _lies_on_its_side(table: FileTable) -> bool:
    """A specimen in each column: one row of results, or a row for each quantity under the specimens' names."""
    data = [row for row in table.body if has_number(row)]
    if len(data) > _LOOKAHEAD or max(row.kinds.count(NUMBER) for row in data) < 3:
        return False
    if not table.header or _is_title(table.header[-1]):
        return len(data) == 1
    names = [cell for cell in table.header[0].cells[1:] if cell and vocabulary.meaning(cell) is None]
    if len(names) < 2 or len(set(map(shape, names))) > 1 or "0" not in shape(names[0]):
        return False
    quantities = [row.cells[0] for row in data if row.kinds[0] == TEXT]
    is_a_series = len(data) > 1 and len(set(map(shape, quantities))) == 1 and "0" in shape(quantities[0])
    named = len(set(quantities)) == len(data) and not is_a_series and not vocabulary.names_one_batch(names[0])
    return len(data) == 1 or named


def _turned(table: FileTable) -> FileTable:
    labels = [row for row in table.header[:1] if not _is_title(row)]
    lines = [*labels, *(row for row in table.body if len(row.cells) > 2)]
    first = next(row for row in lines[len(labels) :] if has_number(row))
    columns = [[row.cell(column) for row in lines] for column in range(max(len(row.cells) for row in lines))]
    rows = [Row.of(first.line, cells) for cells in columns if any(cells)]
    named = first.kinds[0] == TEXT
    header = rows[:1] if named else [row for row in table.header if _is_title(row)]
    headings = headings_of(header, range(len(lines)), len(lines))
    body = rows[1:] if named else rows
    return replace(table, headings=headings, body=body, blocks={}, turned=tuple(row.line for row in lines))


def find_tables(grid: Grid, header: int | None = None) -> list[FileTable]:
    """`header` is a line that the user says heads a table."""
    finder = _Finder(grid, header)
    finder.walk()
    tables = [each.finished(grid.separator) for each in finder.tables]
    return [_turned(table) if _lies_on_its_side(table) else table for table in tables]
