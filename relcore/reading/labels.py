"""What the other cells of its row say about a value: that it is a specimen like the rest, a summary, or neither."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from relcore.reading import vocabulary
from relcore.reading.cells import EMPTY, NUMBER, TEXT, shape
from relcore.reading.grid import Row
from relcore.reading.tables import FileTable
from relcore.reading.vocabulary import Meaning

_MOSTLY = 0.6
_SAMPLED = 2000


@dataclass(frozen=True, slots=True)
class Label:
    """`fits` is whether the row is labelled like most, and None where they have no pattern. One that `differs` has a
    number in its label, but of another form."""

    text: str = ""
    meaning: Meaning | None = None
    fits: bool | None = None
    differs: bool = False


def panel_of(table: FileTable, column: int) -> range:
    """The columns that stand with this one, up to an empty column on each side. Beyond are notes, or another table.
    One that stands alone takes the nearest on its left, if they label most of its rows."""
    rows = [row for row in table.some_rows if row.kind(column) == NUMBER] or table.some_rows
    used = {place for row in (*table.header, *rows) for place, kind in enumerate(row.kinds) if kind != EMPTY}
    start = column
    while start - 1 in used:
        start -= 1
    end = column + 1
    while end in used:
        end += 1
    if start == column:
        beside = [place for place in sorted(used) if place < column]
        is_label = beside and sum(row.kind(beside[-1]) == NUMBER for row in rows) in (0, len(rows))
        if not beside or (is_label and sum(row.kind(beside[0]) != EMPTY for row in rows) >= 0.9 * len(rows)):
            start = 0
    return range(start, end)


def _code(label: str) -> str:
    """What the groups B1 and B2, or A and B, share with a last one that has a single specimen."""
    return "A" if re.fullmatch("[A-Z]", label) else re.sub(r"\d+", "0", label) if "0" in shape(label) else ""


class Labelling:
    """Learns from the rows that have a value how this table labels its specimens."""

    def __init__(self, table: FileTable, column: int, valued: Sequence[Row]) -> None:
        self._column = column
        self._first_line = valued[0].line if valued else 0
        self._heading = table.names[column]
        self._panel = [place for place in panel_of(table, column) if place != column][:30]
        some = list(valued[:: len(valued) // _SAMPLED + 1])
        plain = [row for row in some if not any(self._meaning(row, place) for place in self._panel)]
        plain = plain if len(plain) >= min(3, len(some)) else some
        self._filled = [
            p for p in self._panel if sum(row.kind(p) != EMPTY for row in plain) >= _MOSTLY * len(plain) > 0
        ]
        self._counts = {place: Counter(row.cell(place) for row in valued) for place in self._filled}
        sizes = {p for p in self._filled if sum(shape(row.cell(p)) in ("0.0", "0,0") for row in plain) > len(plain) / 2}
        repeated = {p: sum(self._counts[p][row.cell(p)] > 1 for row in some) for p in self._filled}
        self._groups = {p for p in self._filled if repeated[p] >= 0.7 * len(some) and p not in sizes}
        left = [place for place in self._filled if place < column] or [
            place for place in self._filled if vocabulary.names_an_id(table.names[place]) and place not in self._groups
        ]
        left = [place for place in left if place not in sizes] or left
        shapes = {place: self._usual_shape(plain, place) for place in left}
        numbered = [place for place in left if shapes[place] and place not in self._groups]
        self._key = next(iter(numbered or [place for place in left if place in self._groups] or left), None)
        self._shape = shapes[self._key] if self._key in numbered else ""
        counts = self._counts[self._key] if self._key in self._groups else {}
        self._group_codes = {_code(label) for label, count in counts.items() if count > 1} - {""}
        # Where nearly every row has one of these words, they are the table's own labels.
        self._is_own_vocabulary = plain is some and bool(self._filled)

    @staticmethod
    def _usual_shape(rows: Sequence[Row], place: int) -> str:
        shapes = Counter(shape(row.cell(place)) for row in rows)
        with_digits = sum(count for each, count in shapes.items() if "0" in each)
        usual = max(shapes, key=lambda each: ("0" in each, shapes[each]))
        # A long footer can outnumber a few specimens.
        leads = len(rows) < 20 and "0" in usual and [shape(row.cell(place)) for row in rows[:3]] == [usual] * 3
        return usual if leads or with_digits >= _MOSTLY * len(rows) else ""

    def _meaning(self, row: Row, place: int) -> Meaning | None:
        return vocabulary.meaning(row.cells[place], self._heading) if row.kind(place) == TEXT else None

    def _fits(self, row: Row) -> bool | None:
        if self._key is None:
            return None
        label = row.cell(self._key)
        if self._shape:
            return "0" in shape(label)
        if self._key not in self._groups:
            return None
        return bool(label) and (self._counts[self._key][label] > 1 or _code(label) in self._group_codes)

    def extends_the_series(self, label: str) -> bool:
        """As 7b, S5-R or S3 repeat does."""
        own = shape(label)
        longer = own.startswith(self._shape) and len(re.split(r"\d", label)[-1]) <= 2
        return (longer and own.count("0") == self._shape.count("0")) or vocabulary.names_a_specimen(label)

    def _names_a_side_note(self, row: Row, place: int) -> bool:
        """It has a number of its own after it, where specimens have none."""
        beside = place + 1
        return (
            place not in self._filled
            and beside != self._column
            and beside not in self._filled
            and row.kind(beside) == NUMBER
        )

    def is_group(self, text: str) -> bool:
        """Whether a label stands on several rows of a column of groups, as the condition Min temp would."""
        return any(self._counts[place][text] > 1 for place in self._groups)

    def of(self, row: Row) -> Label:
        fits = self._fits(row)
        key = "" if self._key is None else row.cell(self._key)
        usual = bool(fits) and (not self._shape or shape(key) == self._shape)
        for place in self._panel if TEXT in row.kinds else ():
            meaning = self._meaning(row, place)
            if meaning is None or self._names_a_side_note(row, place):
                continue
            in_place_of_a_label = place in self._filled and place < self._column and place not in self._groups
            if meaning == "setting" and (usual or fits is None):
                continue
            if self._shape and usual and not (in_place_of_a_label and place != self._key and meaning == "statistic"):
                continue
            is_remark = meaning != "requirement" and (fits or len(row.cells[place].split()) > 2)
            if place > self._column and (
                place in self._groups or (is_remark and vocabulary.names_min_or_max(row.cells[place]))
            ):
                continue
            if self._is_own_vocabulary and meaning != "statistic":
                continue
            return Label(row.cells[place], meaning, fits=False if self._shape else None)
        if fits is False and vocabulary.is_symbol(key) and row.line > self._first_line:
            return Label(key, "perhaps a statistic", fits=False)
        return Label(key, None, fits, differs=bool(fits) and not usual)
