"""The rows of a table that have no number in the column: gaps, notes, and specimens whose value is lost."""

import re
from collections.abc import Sequence

from relcore.core.errors import InputError
from relcore.reading import vocabulary
from relcore.reading.cells import DATE, EMPTY, GAP, SLIP, is_error
from relcore.reading.fates import SUMMARY, Fate
from relcore.reading.file_table import FileTable
from relcore.reading.grid import Row
from relcore.reading.labels import Labelling
from relcore.reading.markers import means_runout
from relcore.reading.numbers import not_a_number

_CLOSING = re.compile(r"(?i)(the )?end\b|eof|notes?\b|remarks?\b|comments?\b|statisti|summary|results?\b|page\b|\W*$")


class Valueless:
    """Judges them once the rows with a value are settled."""

    def __init__(self, table: FileTable, column: int, labelling: Labelling) -> None:
        self._table = table
        self._column = column
        self._labelling = labelling

    def judge(self, fates: Sequence[Fate]) -> None:
        kept = [place for place, each in enumerate(fates) if each.written and not each.reason]
        first, last = (kept[0], kept[-1]) if kept else (len(fates), len(fates))
        apart = False
        for place, each in enumerate(fates):
            apart = place > last and (apart or each.detached or fates[place - 1].reason == SUMMARY)
            if not each.settled and each.written is None:
                self._judge_without_value(each, first <= place <= last or place < first, apart)

    def _judge_without_value(self, fate: Fate, within: bool, apart: bool) -> None:
        row = fate.row
        cell = row.cell(self._column)
        kind = row.kind(self._column)
        labelled = bool(fate.label.fits) and not fate.label.differs
        if any(list(row.cells) == list(own.cells) for own in self._table.header):
            fate.settle("the header again")
        elif fate.label.meaning in ("statistic", "requirement") and not self._labelling.is_group(fate.label):
            fate.settle(SUMMARY)
        elif cell.casefold() in ("nd", "n.d."):
            fate.settle("no number", "may mean not detected, which should be written as <x, and its row is left out")
        elif kind in (GAP, EMPTY) and labelled and any(map(vocabulary.tells_a_fate, row.cells)):
            fate.settle("no number", "has no value, though its row tells what became of it, and is left out")
        elif kind in (GAP, EMPTY):
            is_note = not labelled and not within and kind == EMPTY
            fate.settle("text below the table" if is_note else f"no value in {self._table.names[self._column]}")
        elif is_error(cell):
            fate.settle("a formula with no result", "is a formula with no result, so its specimen is left out")
        elif means_runout(cell) and not apart:
            raise InputError(
                f"Line {row.line}: {cell!r} marks a run-out, but not the value at which its test stopped. Write that "
                "value after a >, as in >10000000."
            )
        elif kind == SLIP and not apart:
            raise not_a_number(
                self._table, row, self._column, f"Mend it, or leave the row out (--leave-out {row.line}=REASON)."
            )
        elif vocabulary.meaning(cell) is not None and not labelled and not vocabulary.tells_a_fate(cell):
            fate.settle(SUMMARY if vocabulary.meaning(cell) == "statistic" else "a note")
        elif self._could_be_a_specimen(fate, within, apart):
            fate.settle("no number", "is no number, so its row is left out")
        else:
            fate.settle("a title or a note" if within else "text below the table")

    def _could_be_a_specimen(self, fate: Fate, within: bool, apart: bool) -> bool:
        cell = fate.row.cells[self._column]
        kind = fate.row.kind(self._column)
        if fate.label.fits and not fate.label.differs:
            return True
        if vocabulary.names_one_group(cell) or _CLOSING.match(cell) or cell.endswith(":"):
            return False
        if within:
            return fate.row.text not in self._table.blocks.values() and not self._is_repeated_header(fate.row)
        short = len(cell.split()) <= 2 and not re.search("[:=]", cell) and kind != DATE
        return kind == SLIP or (not apart and (short or vocabulary.tells_a_fate(cell)) and len(cell) < 40)

    def _is_repeated_header(self, row: Row) -> bool:
        return any(row.cell(self._column) == own.cell(self._column) for own in self._table.header)
