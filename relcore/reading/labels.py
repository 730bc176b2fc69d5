"""What the other cells of its row say about a value: that it is a specimen like the rest, a summary, or neither."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from relcore.reading import vocabulary
from relcore.reading.cells import EMPTY, NUMBER, TEXT, shape
from relcore.reading.file_table import FileTable
from relcore.reading.grid import Row
from relcore.reading.vocabulary import Meaning

_MOSTLY = 0.6
_SAMPLED = 2000
_FOOTER = 30


@dataclass(frozen=True, slots=True)
class Label:
    """`fits` is whether the row is labelled like most, and None where they have no pattern. One that `differs` has a
    number in its label, but of another form."""

    text: str = ""
    meaning: Meaning | None = None
    fits: bool | None = None
    differs: bool = False
    column: int | None = None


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
        self._heading = table.names[column]
        beside = [place for place in panel_of(table, column) if place != column and place < len(table.headings)]
        self.beside = beside[:30]
        some = list(valued[:: len(valued) // _SAMPLED + 1])
        self._symbols = set(self._symbols_in(valued))
        plain = [row for row in some if self._is_plain(row)]
        plain = plain if len(plain) >= min(3, len(some)) else some
        self._filled = [
            p for p in self.beside if sum(row.kind(p) != EMPTY for row in plain) >= _MOSTLY * len(plain) > 0
        ]
        self._counts = {place: Counter(row.cell(place) for row in valued) for place in self._filled}
        self._sizes = {
            p for p in self._filled if sum(shape(row.cell(p)) in ("0.0", "0,0") for row in plain) > len(plain) / 2
        }
        repeated = {p: sum(self._counts[p][row.cell(p)] > 1 for row in some) for p in self._filled}
        self._groups = {p for p in self._filled if repeated[p] >= 0.7 * len(some) and p not in self._sizes}
        left = [place for place in self._filled if place < column] or [
            place for place in self._filled if vocabulary.names_an_id(table.names[place]) and place not in self._groups
        ]
        left = [place for place in left if place not in self._sizes] or left
        shapes = {place: self._usual_shape(plain, place) for place in left}
        numbered = [place for place in left if shapes[place] and place not in self._groups]
        self._key = next(iter(numbered or [place for place in left if place in self._groups] or left), None)
        self._shape = shapes[self._key] if self._key in numbered else ""
        counts = self._counts[self._key] if self._key in self._groups else {}
        self._group_codes = {_code(label) for label, count in counts.items() if count > 1} - {""}
        # Where nearly every row has one of these words, they are the table's own labels.
        self._own_vocabulary = {
            place
            for place in self._filled
            if sum(bool(self._meaning(row, place)) for row in some) > _MOSTLY * len(some)
        }
        # Min, Max and Nominal also name people and conditions, unless a Mean stands in their column on such a row.
        self._with_means = {
            place
            for row in some
            for place in self.beside
            if self._meaning(row, place) == "statistic"
            and not vocabulary.is_a_level(row.cells[place])
            and self._is_whole(row)
        }

    def _symbols_in(self, valued: Sequence[Row]) -> Iterator[tuple[int, int]]:
        """Lines and columns. Letters label specimens too, so they count only in their order: x, s, then any."""
        for rows in (valued[:_FOOTER], valued[-_FOOTER:]):
            for place in self.beside:
                after_a_statistic = False
                for row, following in pairwise([*rows, rows[-1]] if rows else []):
                    cell = row.cell(place)
                    starts = cell in ("x", "X", "m", "μ", "µ") and following.cell(place) in ("s", "σ")
                    if starts or (after_a_statistic and cell in ("s", "σ", "ν", "v", "V", "n")):
                        yield row.line, place
                        after_a_statistic = True
                    else:
                        after_a_statistic = vocabulary.meaning(cell) == "statistic" and not vocabulary.is_a_level(cell)

    def _is_plain(self, row: Row) -> bool:
        filled = [place for place in self.beside if row.kind(place) != EMPTY]
        worded = [place for place in filled if self._meaning(row, place)]
        return all(place != filled[0] and vocabulary.is_a_level(row.cells[place]) for place in worded)

    def _is_whole(self, row: Row) -> bool:
        """It has all the labels and sizes that specimens have."""
        if self._shape:
            return bool(self._fits(row))
        return self._fits(row) is not False and all(row.kind(place) != EMPTY for place in self._filled)

    @staticmethod
    def _usual_shape(rows: Sequence[Row], place: int) -> str:
        shapes = Counter(shape(row.cell(place)) for row in rows)
        with_digits = sum(count for each, count in shapes.items() if "0" in each)
        usual = max(shapes, key=lambda each: ("0" in each, shapes[each]))
        # A long footer can outnumber a few specimens.
        leads = len(rows) < 20 and "0" in usual and [shape(row.cell(place)) for row in rows[:3]] == [usual] * 3
        return usual if leads or with_digits >= _MOSTLY * len(rows) else ""

    def _meaning(self, row: Row, place: int) -> Meaning | None:
        if (row.line, place) in self._symbols:
            return "statistic"
        return vocabulary.meaning(row.cells[place], self._heading) if row.kind(place) == TEXT else None

    def _fits(self, row: Row) -> bool | None:
        if self._key is None:
            return None
        label = row.cell(self._key)
        if self._key in self._sizes and not label:
            return None  # another measurement may have gaps
        if self._shape:
            return "0" in shape(label) or vocabulary.names_a_specimen(label)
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

    def is_group(self, label: Label) -> bool:
        """Whether it stands on several rows of a column of groups, as the condition Min temp would."""
        return label.column in self._groups and self._counts[label.column][label.text] > 1

    def _is_ordinary(self, row: Row, place: int, meaning: Meaning, usual: bool) -> bool:
        """Whether a specimen's row may well have this word in this column."""
        cell = row.cells[place]
        if meaning == "setting" and (usual or self._fits(row) is None):
            return True
        beside_a_label = self._key is not None and place != self._key and self._is_whole(row)
        if vocabulary.is_a_level(cell) and beside_a_label and place not in self._with_means:
            return place in self._filled or usual
        if self._key is None and place in self._filled and cell.casefold() == "nominal":
            return True
        if self._shape and usual and self._key not in self._sizes:
            in_place_of_a_label = place in self._filled and place < self._column and place not in self._groups
            return not (in_place_of_a_label and place != self._key and meaning == "statistic")
        if place > self._column:
            is_remark = meaning != "requirement" and vocabulary.names_min_or_max(cell) and len(cell.split()) > 2
            if is_remark or (place in self._groups and self._counts[place][cell] > 1 and self._is_whole(row)):
                return True
        return place in self._own_vocabulary and meaning != "statistic"

    def of(self, row: Row) -> Label:
        fits = self._fits(row)
        key = "" if self._key is None else row.cell(self._key)
        usual = bool(fits) and (not self._shape or shape(key) == self._shape)
        for place in self.beside if TEXT in row.kinds else ():
            meaning = self._meaning(row, place)
            if meaning is None or self._names_a_side_note(row, place) or self._is_ordinary(row, place, meaning, usual):
                continue
            return Label(row.cells[place], meaning, fits=False if self._shape else None, column=place)
        return Label(key, None, fits, differs=bool(fits) and not usual)
