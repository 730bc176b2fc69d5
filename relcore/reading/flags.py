"""Marks in a specimen's row that say it is not to be taken as it stands. Each raises a doubt, and changes nothing."""

import re

from relcore.reading import vocabulary
from relcore.reading.cells import CODE, TEXT, Struck, folded
from relcore.reading.file_table import FileTable
from relcore.reading.grid import Row
from relcore.reading.markers import means_runout, switch

_EXCLUDED = "is marked as invalid or excluded, and is counted all the same"
_BOUNDED = "has a mark beside it that may make it a bound, which should be written as <x or >x, and is counted as exact"
_NOTED = "has a footnote on its fate, and is counted as a specimen that failed at that value"
_INCLUDES = re.compile(r"(is )?(valid|validity|included?|use|used|keep|gultig)( y n| in \w+)?")
_EXCLUDES = re.compile(r"(is )?(invalid|excluded?|omit(ted)?|ignore|discard(ed)?|void|outlier)( y n| from \w+)?")
_QUALIFIES = re.compile(r"q|(lab |result )?(flags?|qual|qualifiers?)")
_NOTE_MARKS = ("*", "†", "‡")


class Flags:
    """Knows which columns and footnotes of a table can mark a row."""

    def __init__(self, table: FileTable, column: int) -> None:
        self._column = column
        names = dict(enumerate(map(folded, table.names)))
        self._excluded_by = {place: False for place, name in names.items() if _INCLUDES.fullmatch(name)}
        self._excluded_by |= {place: True for place, name in names.items() if _EXCLUDES.fullmatch(name)}
        self._qualifiers = [place for place, name in names.items() if _QUALIFIES.fullmatch(name)]
        notes = [row.text for row in table.body[-30:] if row.text.startswith(_NOTE_MARKS)]
        telling = (vocabulary.excludes, vocabulary.tells_a_fate, means_runout)
        self._note_marks = tuple(note[0] for note in notes if any(tells(note) for tells in telling))

    def doubt_on(self, row: Row) -> str:
        """Worded as a Fate's; empty for none."""
        if isinstance(row.cells[self._column], Struck):
            return _EXCLUDED
        if len(row.cells) == 1:
            return ""
        texts = (cell for cell, kind in zip(row.cells, row.kinds, strict=True) if kind == TEXT)
        switched_off = any(switch(row.cell(place)) is mark for place, mark in self._excluded_by.items())
        worded = any(len(cell) > 5 and not CODE.fullmatch(cell) and vocabulary.excludes(cell) for cell in texts)
        if switched_off or worded:
            return _EXCLUDED
        beside = row.cell(self._column + 1), row.cell(max(self._column - 1, 0))
        if {"<", ">", "≤", "≥"} & set(beside) or any(
            row.cell(place) in ("U", "ND", "<", ">") for place in self._qualifiers
        ):
            return _BOUNDED
        if self._note_marks and any(cell.endswith(self._note_marks) for cell in row.cells):
            return _NOTED
        return ""
