"""One table of a file, and what a row of it looks like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from relcore.core.errors import InputError, suggestion
from relcore.reading import vocabulary
from relcore.reading.cells import NUMBER, SLIP, TEXT, folded, is_error
from relcore.reading.grid import Row
from relcore.reading.headers import Heading

SAMPLED = 300
_BESIDE_WORDS = re.compile(" *tn +t[t ]*| *t[t ]* tn")  # in kinds of cell


@dataclass(frozen=True)
class FileTable:
    """`body` runs to the next table, and so also holds summaries and notes: which rows are specimens depends on the
    column. `blocks` gives the title of each part, by its first line, where titles or a repeated header divide it. A
    `turned` table stood on its side in the file, on those lines."""

    headings: list[Heading]
    header: list[Row]
    body: list[Row]
    separator: str | None
    blocks: dict[int, str] = field(default_factory=dict)
    turned: tuple[int, ...] = ()

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.headings]

    @cached_property
    def some_rows(self) -> list[Row]:
        """The first of those that look like data, to tell what each column holds."""
        rows = [row for row in self.body[: 2 * SAMPLED] if has_number(row)]
        return ([row for row in rows if not has_statistic_first(row)] or rows)[:SAMPLED]

    @property
    def span(self) -> str:
        lines = self.turned or [row.line for row in (*self.header, *self.body) if has_number(row) or row in self.header]
        return f"lines {min(lines)} to {max(lines)}" if min(lines) < max(lines) else f"line {lines[0]}"

    def matches(self, name: str) -> list[int]:
        """The columns with this heading: as written, or else without case and unit, or else in any header row."""
        wanted = folded(name)
        bare = [vocabulary.without_unit(re.sub(r"\s*([(\[].*|[,/].*)$", "", each)) for each in self.names]
        for places in (
            [i for i, each in enumerate(self.names) if each == name],
            [
                i
                for i, each in enumerate(self.headings)
                if wanted in (folded(each.name), folded(f"{each.name} {each.unit}"))
            ],
            [i for i, each in enumerate(bare) if each == wanted],
            [i for i, each in enumerate(self.headings) if wanted in _spellings(each)],
        ):
            if places and (wanted or self.names[places[0]] == name):
                return places
        return []

    def find(self, name: str) -> int:
        """A column by its heading, or else by its number from 1."""
        places = self.matches(name)
        if len(places) > 1:
            raise InputError(
                f"Several columns are named {name!r}. Choose {' or '.join(self.names[i] for i in places)}."
            )
        if places:
            return places[0]
        if name.isdecimal() and 1 <= int(name) <= len(self.headings):
            return int(name) - 1
        raise InputError(f"No column is named {name!r}: {suggestion(name, self.names)}")


def _spellings(heading: Heading) -> set[str]:
    bare = [re.sub(r"\s*[(\[].*$", "", part) for part in heading.parts]
    return {
        folded(each)
        for each in (*heading.parts, *bare, heading.unit, *(f"{part} {heading.unit}" for part in heading.parts))
    }


def has_number(row: Row) -> bool:
    """Not counting a statistic typed beside a row of words."""
    if NUMBER not in row.kinds:
        return SLIP in row.kinds
    beside = _BESIDE_WORDS.fullmatch(row.kinds)
    return beside is None or vocabulary.meaning(row.cells[row.kinds.index(NUMBER) - 1]) != "statistic"


def has_statistic_first(row: Row) -> bool:
    """A summary row, as against one with statistics typed beside its data."""
    first = row.kinds.find(TEXT)
    if first < 0 or row.kinds[:first].strip() or re.match("tn +.*n", row.kinds[first:]):
        return False
    return vocabulary.meaning(row.cells[first]) in ("statistic", "requirement")


def is_comment(row: Row) -> bool:
    """#7 and #A1 beside a number label specimens, and # alone heads their column."""
    first = row.cells[0]
    if first.startswith(("#", "//")):
        is_label = " " not in first and NUMBER in row.kinds[1:] and any(map(str.isdigit, first))
        return row.kinds[0] == TEXT and first != "#" and not is_label and not is_error(first)
    is_rule = not any(cell.strip("-=_*:+ ") for cell in row.cells)
    return is_rule and (len(max(row.cells, key=len)) > 3 or sum(len(cell) == 3 for cell in row.cells) > 1)


def is_side_note(rows: Sequence[Row], column: int) -> bool:
    """Whether the column's numbers each follow the name of a different statistic or setting."""
    own = [row for row in rows if row.kind(column) == NUMBER]
    labels = [row.cells[column - 1] for row in own if column and row.kind(column - 1) == TEXT]
    named = [label for label in labels if vocabulary.meaning(label)]
    return len(set(named)) == len(named) > len(own) / 2
