"""A table's rows as seen from one column, while their fates are being settled."""

import math
import re
from collections.abc import Mapping
from itertools import pairwise

from relcore.reading import summaries, vocabulary
from relcore.reading.cells import NUMBER, split_value
from relcore.reading.choices import BY_CHOICE, Decision
from relcore.reading.fates import Fate
from relcore.reading.file_table import FileTable
from relcore.reading.labels import Label, Labelling
from relcore.reading.numbers import Notation, notation_of


class ColumnRows:
    """`fates` has one for each row of the body, and `valued` those with a number that the user has not left out."""

    def __init__(self, table: FileTable, column: int, decimal: str | None, decided: Mapping[int, Decision]) -> None:
        self.table = table
        self.column = column
        lines = {row.line for row in (*table.header, *table.body)}
        self.fates = [Fate(row, detached=row.line - 1 not in lines and not table.turned) for row in table.body]
        self.valued = [each for each in self.fates if each.row.kind(column) == NUMBER]
        self.labelling = Labelling(table, column, [each.row for each in self.valued])
        for each in self.fates:
            each.label = self.labelling.of(each.row)
            if decision := decided.get(each.row.line):
                self._obey(each, decision)
        for before, each in pairwise(self.fates if table.turned else ()):
            if len(before.row.cells) == 1 and (meaning := vocabulary.meaning(before.row.cells[0])):
                each.label = Label(before.row.cells[0], meaning)  # as in 412, 398, Mean, 405
        self.valued = [each for each in self.valued if not each.reason]
        usual = [each.row for each in self.valued if not self.is_marked(each)]
        if not any(re.search("[.,]", row.cells[column]) for row in usual):
            usual = [each.row for each in self.valued]
        self.notation: Notation = notation_of(table, usual, column, decimal)
        for each in self.valued:
            cell = each.row.cells[column]
            each.written = split_value(cell)
            value = each.written and self.notation.value(cell, each.written)
            each.value = value if value is not None and math.isfinite(value) else None

    def _obey(self, fate: Fate, decision: Decision) -> None:
        if not decision.keep:
            fate.settle(f"{BY_CHOICE}: {decision.reason}")
        elif fate.row.kind(self.column) == NUMBER:
            fate.settle()

    @staticmethod
    def is_marked(fate: Fate) -> bool:
        return not fate.settled and (fate.label.meaning is not None or fate.label.fits is False)

    def last_place(self, fate: Fate) -> float:
        return self.notation.last_place(fate.row.cells[self.column], fate.written) if fate.written else 0.0

    def matching(self, fate: Fate, figures: list[tuple[str, float]]) -> set[str]:
        found = set() if fate.value is None else summaries.matching(fate.value, self.last_place(fate), figures)
        named = re.fullmatch(r"(?i)(min|max)\w*\W*", fate.label.text)
        return found & {named[1].lower()} if named else found

    @staticmethod
    def values(fates: list[Fate]) -> list[float]:
        return [each.value for each in fates if each.value is not None]

    def usual(self) -> list[Fate]:
        return [each for each in self.valued if not each.reason and not self.is_marked(each)]
