"""The fate of each row of a table, for one column: a specimen, or left out with a reason. Either may be in doubt."""

import re
import statistics
from collections import Counter
from collections.abc import Mapping
from itertools import groupby, pairwise, takewhile

from relcore.reading import summaries, vocabulary
from relcore.reading.cells import NUMBER, TEXT, split_value
from relcore.reading.choices import Decision
from relcore.reading.codes import find_codes
from relcore.reading.fates import SUMMARY, Fate
from relcore.reading.labels import Label, Labelling, panel_of
from relcore.reading.numbers import Notation, notation_of
from relcore.reading.subtotals import subtotals
from relcore.reading.tables import FileTable
from relcore.reading.valueless import Valueless

_MEAN = "the mean of the rows above"
_UNLIKE = "is labelled unlike the others, and is counted as a specimen"
_BY_LABEL = "is taken for no specimen by its label, and is left out"
_LONGEST_FOOTER = 12
_SPREADS = summaries.TELLING - {"mean"}


class _Sorter:
    def __init__(self, table: FileTable, column: int, decimal: str | None, decided: Mapping[int, Decision]) -> None:
        self._table = table
        self._column = column
        lines = {row.line for row in (*table.header, *table.body)}
        self.fates = [Fate(row, detached=row.line - 1 not in lines and not table.turned) for row in table.body]
        self._valued = [each for each in self.fates if each.row.kind(column) == NUMBER]
        self.labelling = Labelling(table, column, [each.row for each in self._valued])
        for each in self.fates:
            each.label = self.labelling.of(each.row)
            if decision := decided.get(each.row.line):
                self._obey(each, decision)
        for before, each in pairwise(self.fates if table.turned else ()):
            if len(before.row.cells) == 1 and (meaning := vocabulary.meaning(before.row.cells[0])):
                each.label = Label(before.row.cells[0], meaning)  # as in 412, 398, Mean, 405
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

    def _last_place(self, fate: Fate) -> float:
        return self.notation.last_place(fate.row.cells[self._column], fate.written) if fate.written else 0.0

    def _matching(self, fate: Fate, figures: list[tuple[str, float]]) -> set[str]:
        found = set() if fate.value is None else summaries.matching(fate.value, self._last_place(fate), figures)
        named = re.fullmatch(r"(?i)(min|max)\w*\W*", fate.label.text)
        return found & {named[1].lower()} if named else found

    @staticmethod
    def _values(fates: list[Fate]) -> list[float]:
        return [each.value for each in fates if each.value is not None]

    def usual(self) -> list[Fate]:
        return [each for each in self._valued if not each.reason and not self._is_marked(each)]

    def find_column_numbers(self) -> None:
        """Some forms number their columns in a row under the header."""
        if len(self.fates) < 4 or not self._table.header or self.fates[0].settled:
            return
        first, second = (each.row for each in self.fates[:2])
        counting = list(first.cells) == [str(place + 1) for place in range(len(self._table.header[-1].cells))]
        if counting and len(first.cells) > 1 and second.cells[0] != "2":
            doubt = "" if len(first.cells) > 2 or second.cells[0] == "1" else "may number the columns, and is left out"
            self.fates[0].settle("the columns' numbers", doubt)

    def find_subtotals(self) -> None:
        """Without them, the labels of the specimens show their pattern, so it is learnt again."""
        beside = [place for place in panel_of(self._table, self._column) if place != self._column][:30]
        found = subtotals(self._valued, beside, self._last_place)
        if not found:
            return
        for each in found:
            each.settle(SUMMARY)
        rows = [each.row for each in self._valued if not each.reason]
        self.labelling = Labelling(self._table, self._column, rows)
        for each in self.fates:
            each.label = self.labelling.of(each.row)
        for each in found:
            each.label = Label(each.label.text, "statistic", fits=False)

    def free_groups(self) -> None:
        """A label such as Min temp names a condition if it stands on neighbouring rows, or on several that are not
        statistics of the rows before them."""
        runs: set[str] = set()
        since: list[float] = []
        unproven: Counter[str] = Counter()  # less those that are proven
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
                    unproven[each.label.text] -= 1
                else:
                    unproven[each.label.text] += 1
                if previous.label.text == each.label.text and previous.row.line == each.row.line - 1:
                    runs.add(each.label.text)
            previous = each
        in_blocks = self._in_blocks_of_statistics()
        times = Counter(each.value for each in self._valued)
        for each in self._valued:
            text = each.label.text
            if id(each) in in_blocks and times[each.value] > 1:  # a true Min or Max repeats a value
                continue
            could_be_condition = each.label.meaning != "statistic" or vocabulary.names_an_extreme(text)
            repeated = unproven[text] > 0 and self.labelling.is_group(each.label) and could_be_condition
            if each.label.meaning is not None and not each.reason and (text in runs or repeated):
                each.label = Label(text, None, True)

    def _in_blocks_of_statistics(self) -> set[int]:
        """The ids of the rows in each run of summaries that has a word for which no specimen would be named."""
        found: set[int] = set()
        for _, run in groupby(self._valued, lambda each: each.label.meaning == "statistic"):
            own = list(run)
            if any(each.label.meaning == "statistic" and not vocabulary.is_a_level(each.label.text) for each in own):
                found.update(map(id, own))
        return found

    def _is_a_likelier_mean(self, later: Fate, fate: Fate, values: list[float]) -> bool:
        """A last specimen can equal the mean by chance."""
        set_off = self._last_place(later) < self._last_place(fate) or later.detached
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
                or (named and not vocabulary.names_a_specimen(fate.label.text))
                or (len(following) == len(rest) and (finer or fate.detached))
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
        usual = self.usual()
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
            in_block = below and any(other.label.meaning == "statistic" for other in near if other is not each)
            if each.label.meaning in ("statistic", "perhaps a statistic"):
                self._judge_statistic(each, bool(found), in_block or after_summary)
            elif each.label.meaning == "requirement":
                among = first < each.row.line < last and not (in_block or after_summary)
                has_own_label = TEXT in each.row.kinds[: each.label.column or 0]
                in_doubt = among or (has_own_label and vocabulary.is_a_level(each.label.text))
                each.settle("a requirement or a derived figure", _BY_LABEL if in_doubt else "")
            elif below or each.row.line < first:
                self._judge_at_the_edge(each, below, after_summary, far, found)
            elif each.label.text:
                each.settle(doubt=_UNLIKE)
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
            apart = each.detached and unlike
            if (ends_the_data or apart) and len(self._valued) - len(tail) > 3:
                for other in tail:
                    other.label = Label(other.label.text, other.label.meaning, False)
                tail = []

    def _judge_statistic(self, fate: Fate, is_a_statistic: bool, in_block: bool) -> None:
        proven = is_a_statistic or fate.matches_rows_above
        numbered = fate.label.fits is False
        if fate.label.meaning == "statistic":
            sure = proven or not vocabulary.names_min_or_max(fate.label.text)
        else:
            sure = in_block or (proven and (numbered or not vocabulary.names_an_extreme(fate.label.text)))
        if sure:
            fate.settle(SUMMARY)
        elif numbered or proven or in_block:
            fate.settle(SUMMARY, _BY_LABEL)
        else:
            fate.settle(doubt="is labelled like a summary, but does not match the data, and is counted as a specimen")

    def _judge_at_the_edge(self, fate: Fate, below: bool, after_summary: bool, far: bool, found: set[str]) -> None:
        apart = (after_summary or fate.detached) if below else not self._table.header
        where = "below the table" if below else "above the table"
        if below and (found & _SPREADS or (found and after_summary)):
            fate.settle(SUMMARY)
        elif fate.label.meaning == "setting" and (apart or below):
            fate.settle(f"a setting {where}")
        elif apart:
            fate.settle(where, "" if far else "stands apart from the specimens, and is left out")
        elif below and self._is_unlike_a_specimen(fate):
            fate.settle(where, "is labelled and filled in unlike the specimens, and is left out")
        else:
            fate.settle(doubt=_UNLIKE)

    def _is_unlike_a_specimen(self, fate: Fate) -> bool:
        """It states a least value, or lacks the other measurements that every specimen has."""
        if vocabulary.names_a_specimen(fate.label.text):
            return False
        numbers = min((each.row.kinds.lstrip()[1:].count(NUMBER) for each in self.usual()[-20:]), default=0)
        is_least = fate.row.cells[self._column].startswith(("≥", ">="))
        return is_least or fate.row.kinds.count(NUMBER) < numbers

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

    def doubt_the_last_labels(self) -> None:
        """A label such as ASTM A36 has a number, as the specimens' have, but is none of their series."""
        kept = [each for each in self._valued if not each.reason]
        odd = list(takewhile(lambda each: each.label.differs, kept[::-1]))
        for each in odd if len(odd) <= 3 else ():
            if not each.settled and not self.labelling.extends_the_series(each.label.text):
                each.settle(doubt=_UNLIKE)

    def doubt_the_first_row(self) -> None:
        """Over a bare column of values, a year or their number."""
        kept = [each for each in self._valued[:200] if not each.reason and each.value is not None]
        if self._table.header or len(kept) < 4 or kept[0].settled or len(kept[0].row.cells) > 1:
            return
        first, *others = self._values(kept)
        is_a_heading = first == len(self._valued) - 1 or (first.is_integer() and 1950 <= first <= 2100)
        if is_a_heading and not min(others) / 1.5 <= first <= 1.5 * max(others):
            kept[0].settle(doubt="could be a heading or the number of values, and is counted as a specimen")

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


def sort_rows(
    table: FileTable, column: int, decimal: str | None = None, decided: Mapping[int, Decision] = {}
) -> tuple[list[Fate], Notation]:
    """A fate for each row of the body, in order. `decided` holds the user's word, by line, which stands."""
    sorter = _Sorter(table, column, decimal, decided)
    sorter.find_column_numbers()
    sorter.find_subtotals()
    sorter.free_groups()
    find_codes(sorter.usual())  # first as well, since a mean under the data leaves them out
    sorter.find_unnamed_summary()
    sorter.judge_marked()
    find_codes(sorter.usual())
    sorter.doubt_the_first_row()
    sorter.doubt_the_last_labels()
    sorter.doubt_the_last_rows()
    Valueless(table, column, sorter.labelling).judge(sorter.fates)
    return sorter.fates, sorter.notation
