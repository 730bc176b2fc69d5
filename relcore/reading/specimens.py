"""The fate of each row of a table, for one column: a specimen, or left out with a reason. Either may be in doubt."""

import re
import statistics
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise, takewhile

from relcore.core.errors import InputError
from relcore.reading import summaries, vocabulary
from relcore.reading.cells import DATE, EMPTY, GAP, NUMBER, SLIP, Written, is_error, split_value
from relcore.reading.choices import Decision
from relcore.reading.grid import Row
from relcore.reading.labels import Label, Labelling
from relcore.reading.markers import means_runout
from relcore.reading.numbers import Notation, not_a_number, notation_of
from relcore.reading.tables import FileTable

SUMMARY = "a summary row"
_MEAN = "the mean of the rows above"
_LONGEST_FOOTER = 12
_SPREADS = summaries.TELLING - {"mean"}
_NO_LABEL = Label()
_CODE = re.compile(r"-?9{2,}(\.9+|\.0)?|-(1\.0|9\.0|8{3,}\.0|3276[78]\.0)|-?9\.9*e\+\d+|-?1e\+3\d")
_CLOSING = re.compile(r"(?i)(the )?end\b|eof|notes?\b|remarks?\b|comments?\b|statisti|summary|results?\b|page\b|\W*$")


@dataclass(slots=True)
class Fate:
    """`reason` is empty for a specimen. `doubt` says why that may be wrong, worded to follow "which"."""

    row: Row
    written: Written | None = None
    value: float | None = None
    label: Label = _NO_LABEL
    reason: str = ""
    doubt: str = ""
    settled: bool = False
    matches_rows_above: bool = False

    def settle(self, reason: str = "", doubt: str = "") -> None:
        self.reason = reason
        self.doubt = doubt
        self.settled = True


class _Sorter:
    def __init__(self, table: FileTable, column: int, decimal: str | None, decided: Mapping[int, Decision]) -> None:
        self._table = table
        self._column = column
        self._lines = {row.line for row in (*table.header, *table.body)}
        self.fates = [Fate(row) for row in table.body]
        self._valued = [each for each in self.fates if each.row.kind(column) == NUMBER]
        self._labelling = Labelling(table, column, [each.row for each in self._valued])
        for each in self.fates:
            each.label = self._labelling.of(each.row)
            if decision := decided.get(each.row.line):
                self._obey(each, decision)
        self._valued = [each for each in self._valued if not each.reason]
        usual = [each.row for each in self._valued if not self._is_marked(each)]
        if not any(re.search("[.,]", row.cells[column]) for row in usual):
            usual = [each.row for each in self._valued]
        self.notation: Notation = notation_of(table, usual, column, decimal)
        for each in self._valued:
            cell = each.row.cells[column]
            each.written = split_value(cell)
            each.value = each.written and self.notation.value(cell, each.written)

    def _obey(self, fate: Fate, decision: Decision) -> None:
        if not decision.keep:
            fate.settle(f"by choice: {decision.reason}")
        elif fate.row.kind(self._column) == NUMBER:
            fate.settle()

    @staticmethod
    def _is_marked(fate: Fate) -> bool:
        return not fate.settled and (fate.label.meaning is not None or fate.label.fits is False)

    def _is_detached(self, fate: Fate) -> bool:
        return fate.row.line - 1 not in self._lines and not self._table.turned

    def _last_place(self, fate: Fate) -> float:
        return self.notation.last_place(fate.row.cells[self._column], fate.written) if fate.written else 0.0

    def _matching(self, fate: Fate, figures: list[tuple[str, float]]) -> set[str]:
        return set() if fate.value is None else summaries.matching(fate.value, self._last_place(fate), figures)

    @staticmethod
    def _values(fates: list[Fate]) -> list[float]:
        return [each.value for each in fates if each.value is not None]

    def _usual(self) -> list[Fate]:
        return [each for each in self._valued if not each.reason and not self._is_marked(each)]

    def free_groups(self) -> None:
        """A label such as Min temp names a condition if it stands on neighbouring rows, or on several that are not
        statistics of the rows before them."""
        runs: set[str] = set()
        since: list[float] = []
        unproven: set[str] = set()
        previous = Fate(self._table.body[0])
        figures: list[tuple[str, float]] = []
        for each in self._valued:
            if each.label.meaning is None:
                if previous.label.meaning is not None:
                    since = []
                since += self._values([each])
            else:
                if previous.label.meaning is None:
                    figures = summaries.statistics_of(since)
                if self._matching(each, figures):
                    each.matches_rows_above = True
                else:
                    unproven.add(each.label.text)
                if previous.label.text == each.label.text and previous.row.line == each.row.line - 1:
                    runs.add(each.label.text)
            previous = each
        for each in self._valued:
            text = each.label.text
            could_be_condition = each.label.meaning != "statistic" or vocabulary.names_an_extreme(text)
            repeated = text in unproven and self._labelling.is_group(text) and could_be_condition
            if each.label.meaning is not None and (text in runs or repeated):
                each.label = Label(text, None, True)

    def _is_a_likelier_mean(self, later: Fate, fate: Fate, values: list[float]) -> bool:
        """A last specimen can equal the mean by chance."""
        set_off = self._last_place(later) < self._last_place(fate) or self._is_detached(later)
        return set_off and "mean" in self._matching(later, summaries.statistics_of(values))

    def find_unnamed_summary(self) -> None:
        """A mean under the data with no name that we know, and whatever follows it."""
        open_fates = [each for each in self._valued if not (each.label.meaning or each.reason or each.value is None)]
        values = self._values(open_fates)
        for start in range(max(3, len(values) - _LONGEST_FOOTER), len(values)):
            fate = open_fates[start]
            if fate.settled or (fate.label.fits and not fate.label.differs):
                continue
            figures = summaries.statistics_of(values[:start])
            deviation = dict(figures).get("deviation", 0)
            # A mean of 2.500 may stand as 2.5, which would match too much.
            finest = min(map(self._last_place, open_fates[:start][-200:]))
            place = self._last_place(fate) if self._last_place(fate) <= deviation else finest
            if "mean" not in summaries.matching(values[start], place, figures):
                continue
            rest = open_fates[start + 1 :]
            following = list(takewhile(bool, (self._matching(each, figures) for each in rest)))
            finer = self._last_place(fate) < finest
            # Among values near zero, one that equals the deviation is no rarity.
            telling = abs(values[start]) > 3 * deviation or self._last_place(fate) < deviation / 100
            companion = telling and any(found & _SPREADS for found in following)
            if rest and not finer and self._is_a_likelier_mean(rest[0], fate, values[: start + 1]):
                continue
            named = fate.label.fits is False
            if (
                companion
                or (named and (finer or self._is_detached(fate) or not fate.label.text))
                or (len(following) == len(rest) and (finer or self._is_detached(fate)))
            ):
                sure = (companion and not fate.label.differs) or (named and finer)
                doubt = "" if sure else "equals the mean of the values above, and is taken to be that"
                fate.settle(_MEAN, doubt)
                for each in rest:
                    if not each.settled and not each.label.fits:
                        each.label = Label(each.label.text, None, False)
                return

    def judge_marked(self) -> None:
        """Rows whose label is a known word, or unlike the others."""
        self._mark_the_tail()
        usual = self._usual()
        values = self._values(usual)
        figures = summaries.statistics_of(values)
        middle = abs(statistics.median(values)) if values else 0.0
        first, last = (usual[0].row.line, usual[-1].row.line) if usual else (0, 0)
        places = {id(each): place for place, each in enumerate(self._valued)} if self._table.turned else {}
        after_summary = False
        for place, each in enumerate(self._valued):
            if not self._is_marked(each):
                after_summary = each.reason in (SUMMARY, _MEAN)
                continue
            below = places[id(each)] > places[id(usual[-1])] if places and usual else each.row.line > last
            far = each.value is not None and not middle / 20 <= abs(each.value) <= 20 * middle
            found = self._matching(each, figures)
            near = self._valued[max(place - 1, 0) : place + 2]
            in_block = sum(other.label.meaning == "statistic" for other in near if other is not each) > 0
            if each.label.meaning in ("statistic", "perhaps a statistic"):
                self._judge_statistic(each, bool(found), in_block or after_summary)
            elif each.label.meaning == "requirement":
                each.settle("a requirement or a derived figure")
            elif below or each.row.line < first:
                self._judge_at_the_edge(each, below, after_summary, far, found)
            elif each.label.text:
                each.settle(doubt="is labelled unlike the others, and is counted as a specimen")
            else:
                self._judge_unlabelled(each, place)
            after_summary = bool(each.reason)

    def _mark_the_tail(self) -> None:
        """After a summary or an empty line, a last few rows are suspect unless they are labelled like the rest."""
        longest = max((len(each.label.text) for each in self._valued[: len(self._valued) // 2][:200]), default=0)
        tail: list[Fate] = []
        for each in self._valued[: -_LONGEST_FOOTER - 1 : -1]:
            ends_the_data = each.label.meaning in ("statistic", "requirement") or each.reason in (SUMMARY, _MEAN)
            if each.reason and not ends_the_data:
                continue
            if not ends_the_data:
                if (each.label.fits and not each.label.differs) or len(tail) == 3:
                    return
                tail.append(each)
            unlike = each.label.differs or (each.label.fits is None and len(each.label.text) > longest)
            apart = self._is_detached(each) and unlike
            if (ends_the_data or apart) and len(self._valued) - len(tail) > 3:
                for other in tail:
                    other.label = Label(other.label.text, other.label.meaning, False)
                tail = []

    def _judge_statistic(self, fate: Fate, is_a_statistic: bool, in_block: bool) -> None:
        proven = is_a_statistic or fate.matches_rows_above
        numbered = fate.label.fits is False
        if fate.label.meaning == "statistic":
            sure = proven or in_block or numbered or not re.search(r"(?i)\b(min|max)", fate.label.text)
        else:
            sure = in_block or (proven and (numbered or not vocabulary.names_an_extreme(fate.label.text)))
        if sure:
            fate.settle(SUMMARY)
        elif numbered or proven:
            fate.settle(SUMMARY, "is taken for a summary by its label, and is left out")
        else:
            fate.settle(doubt="is labelled like a summary, but does not match the data, and is counted as a specimen")

    def _judge_at_the_edge(self, fate: Fate, below: bool, after_summary: bool, far: bool, found: set[str]) -> None:
        apart = (after_summary or self._is_detached(fate)) if below else not self._table.header
        where = "below the table" if below else "above the table"
        if below and (found & _SPREADS or (found and after_summary)):
            fate.settle(SUMMARY)
        elif fate.label.meaning == "setting" and (apart or below):
            fate.settle(f"a setting {where}")
        elif apart:
            fate.settle(where, "" if far else "stands apart from the specimens, and is left out")
        else:
            fate.settle(doubt="is labelled unlike the others, and is counted as a specimen")

    def _judge_unlabelled(self, fate: Fate, place: int) -> None:
        """Among labelled specimens: perhaps the mean of the group above it."""
        group: list[Fate] = []
        for each in self._valued[max(place - 200, 0) : place][::-1]:
            if each.reason and group:
                break
            if not each.reason:
                group.append(each)
        if self._matching(fate, summaries.statistics_of(self._values(group))) & summaries.TELLING:
            fate.settle(SUMMARY)
        else:
            fate.settle(doubt="has no label, unlike the others, and is counted as a specimen")

    def find_codes(self) -> None:
        """Numbers that stand for no result: -999, and the zeros of a template's unused rows."""
        kept = [each for each in self._usual() if each.value is not None]
        suspects = [each for each in kept if each.value == 0 or _CODE.fullmatch(repr(each.value))]
        suspect = set(map(id, suspects))
        others = [each.value or 0.0 for each in kept if id(each) not in suspect]
        if len(others) < 2 or not suspects:
            return
        low, high = min(others), max(others)
        real = [place for place, each in enumerate(kept) if each.value != 0]
        edge = {id(each) for each in (*kept[: real[0]], *kept[real[-1] + 1 :])}
        sizes = sorted(map(abs, others))
        # The few smallest may be a summary that is not found yet.
        nearest = sizes[min(len(sizes) // 4, 2)] / statistics.median(sizes) if low * high > 0 else 0.0
        in_a_run = {id(each) for pair in pairwise(kept) if pair[0].value == pair[1].value == 0 for each in pair}
        for each in suspects:
            value = each.value or 0.0
            if (each.settled and not each.doubt) or (each.written and each.written.bound):
                continue
            if value == 0 and ((id(each) in edge and nearest > 0.1) or (id(each) in in_a_run and nearest > 0.6)):
                each.settle(
                    "a zero from an unused row", "looks like an unused row that computes to zero, and is left out"
                )
            elif value == 0 and nearest > 0.4:
                each.settle(doubt="may stand for no result, and is counted as a result of zero")
            elif value and (
                value < 0 < low or not low - 3 * (high - low) <= value <= max(high + 3 * (high - low), 3 * high)
            ):
                each.settle("a code for a missing value", "looks like a code for a missing value, and is left out")

    def doubt_the_last_rows(self) -> None:
        """With no label to go by, a footer of any other kind shows only in being written or sized unlike the data."""
        kept = [each for each in self._valued if not each.reason and each.value is not None]
        body = kept[: max(4, len(kept) - 4)][-200:]
        if len(body) < 4:
            return
        finest = min(map(self._last_place, body))
        sizes = [abs(value) for value in self._values(body)]
        for each in kept[max(4, len(kept) - 4) :]:
            size = abs(each.value or 0)
            finer = (
                self._last_place(each) < finest
                and sum(self._last_place(other) == finest for other in body) > 0.7 * len(body) > 4
            )
            far = size < min(sizes) / 5 and max(sizes) < 2 * min(sizes)
            if (
                not each.settled
                and not each.label.fits
                and (far or (finer and abs(size - statistics.fmean(sizes)) < statistics.pstdev(sizes) / 2))
            ):
                each.settle(doubt="is unlike the values above it, as a summary would be, and is counted as a specimen")

    def judge_the_rest(self) -> None:
        """Rows with no number in the column."""
        kept = [place for place, each in enumerate(self.fates) if each.written and not each.reason]
        first, last = (kept[0], kept[-1]) if kept else (len(self.fates), len(self.fates))
        apart = False
        for place, each in enumerate(self.fates):
            apart = place > last and (apart or self._is_detached(each) or self.fates[place - 1].reason == SUMMARY)
            if not each.settled and each.written is None:
                self._judge_without_value(each, first <= place <= last or place < first, apart)

    def _judge_without_value(self, fate: Fate, within: bool, apart: bool) -> None:
        row = fate.row
        cell = row.cell(self._column)
        kind = row.kind(self._column)
        labelled = bool(fate.label.fits) and not fate.label.differs
        if any(list(row.cells) == list(own.cells) for own in self._table.header):
            fate.settle("the header again")
        elif fate.label.meaning in ("statistic", "requirement") and not self._labelling.is_group(fate.label.text):
            fate.settle(SUMMARY)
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
        short = len(cell.split()) <= 2 and ":" not in cell and kind != DATE
        return kind == SLIP or (not apart and (short or vocabulary.tells_a_fate(cell)) and len(cell) < 40)

    def _is_repeated_header(self, row: Row) -> bool:
        return any(row.cell(self._column) == own.cell(self._column) for own in self._table.header)


def sort_rows(
    table: FileTable, column: int, decimal: str | None = None, decided: Mapping[int, Decision] = {}
) -> tuple[list[Fate], Notation]:
    """A fate for each row of the body, in order. `decided` holds the user's word, by line, which stands."""
    sorter = _Sorter(table, column, decimal, decided)
    sorter.free_groups()
    sorter.find_codes()  # first as well, since a mean under the data leaves them out
    sorter.find_unnamed_summary()
    sorter.judge_marked()
    sorter.find_codes()
    sorter.doubt_the_last_rows()
    sorter.judge_the_rest()
    return sorter.fates, sorter.notation
