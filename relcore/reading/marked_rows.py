"""The rows whose label is a known word, or unlike the others."""

import statistics

from relcore.reading import summaries, vocabulary
from relcore.reading.cells import NUMBER, TEXT
from relcore.reading.column_rows import ColumnRows
from relcore.reading.fates import LONGEST_FOOTER, MEAN, SUMMARY, UNLIKE, Fate
from relcore.reading.labels import Label

_BY_LABEL = "is taken for no specimen by its label, and is left out"
_BY_VALUE = "equals a statistic of the values, and is taken to be that"


def _mark_the_tail(rows: ColumnRows) -> None:
    """After a summary or an empty line, a last few rows are suspect unless they are labelled like the rest."""
    longest = max((len(each.label.text) for each in rows.valued[: len(rows.valued) // 2][:200]), default=0)
    tail: list[Fate] = []
    for each in rows.valued[: -LONGEST_FOOTER - 1 : -1]:
        ends_the_data = each.label.meaning in ("statistic", "requirement") or each.reason in (SUMMARY, MEAN)
        if each.reason and not ends_the_data:
            continue
        if not ends_the_data:
            if (each.label.fits and not each.label.differs) or len(tail) == 3:
                return
            tail.append(each)
        unlike = each.label.differs or (each.label.fits is None and len(each.label.text) > longest)
        apart = each.detached and unlike
        if (ends_the_data or apart) and len(rows.valued) - len(tail) > 3:
            for other in tail:
                other.label = Label(other.label.text, other.label.meaning, False)
            tail = []


def _widened(values: list[float]) -> tuple[float, float]:
    """Where one more specimen could lie."""
    low, high = min(values, default=0), max(values, default=0)
    return low - abs(low) / 5, high + abs(high) / 5


class _Judge:
    """Weighs each against the rows that are plainly specimens."""

    def __init__(self, rows: ColumnRows) -> None:
        self._rows = rows
        self._usual = rows.usual()
        self._values = rows.values(self._usual)
        self._span = _widened(self._values)
        self._fewest_numbers = min((each.row.kinds.lstrip()[1:].count(NUMBER) for each in self._usual[-20:]), default=0)

    def judge(self) -> None:
        usual = self._usual
        figures = summaries.statistics_of(self._values)
        middle = abs(statistics.median(self._values)) if self._values else 0.0
        first, last = (usual[0].row.line, usual[-1].row.line) if usual else (0, 0)
        places = {id(each): place for place, each in enumerate(self._rows.valued)} if self._rows.table.turned else {}
        after_summary = False
        for place, each in enumerate(self._rows.valued):
            if not self._rows.is_marked(each):
                after_summary = each.reason in (SUMMARY, MEAN)
                continue
            below = places[id(each)] > places[id(usual[-1])] if places and usual else each.row.line > last
            far = each.value is not None and not middle / 20 <= abs(each.value) <= 20 * middle
            found = self._rows.matching(each, figures)
            near = self._rows.valued[max(place - 1, 0) : place + 2]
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
                each.settle(doubt=UNLIKE)
            else:
                self._judge_unlabelled(each, place)
            after_summary = bool(each.reason)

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
        apart = (after_summary or fate.detached) if below else not self._rows.table.header
        in_range = self._span[0] <= (fate.value or 0) <= self._span[1]
        where = "below the table" if below else "above the table"
        if below and (found & summaries.SPREADS or (found and after_summary)):
            is_coarse = self._rows.last_place(fate) > (self._span[1] - self._span[0]) / 1000
            by_chance = in_range and "mean" not in found and (is_coarse or not found & summaries.SPREADS)
            fate.settle(SUMMARY, _BY_VALUE if by_chance else "")
        elif fate.label.meaning == "setting" and (apart or below):
            fate.settle(f"a setting {where}", _BY_LABEL if in_range and not apart else "")
        elif apart:
            fate.settle(where, "" if far else "stands apart from the specimens, and is left out")
        elif below and self._is_unlike_a_specimen(fate):
            fate.settle(where, "is labelled and filled in unlike the specimens, and is left out")
        else:
            fate.settle(doubt=UNLIKE)

    def _is_unlike_a_specimen(self, fate: Fate) -> bool:
        """It states a least value, or lacks the other measurements that every specimen has."""
        if vocabulary.names_a_specimen(fate.label.text):
            return False
        is_least = fate.row.cells[self._rows.column].startswith(("≥", ">="))
        return is_least or fate.row.kinds.count(NUMBER) < self._fewest_numbers

    def _judge_unlabelled(self, fate: Fate, place: int) -> None:
        """Among labelled specimens: perhaps the mean of the group above it."""
        group: list[Fate] = []
        for each in self._rows.valued[max(place - 200, 0) : place][::-1]:
            if each.reason and group:
                break
            if not each.reason:
                group.append(each)
        if self._rows.matching(fate, summaries.statistics_of(self._rows.values(group))) & summaries.TELLING:
            fate.settle(SUMMARY, _BY_VALUE)
        else:
            fate.settle(doubt="has no label, unlike the others, and is counted as a specimen")


def judge_marked(rows: ColumnRows) -> None:
    _mark_the_tail(rows)
    _Judge(rows).judge()
