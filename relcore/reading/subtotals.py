"""The mean under each group of specimens, known by its value, in whatever words it is labelled."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from statistics import fmean, mode

from relcore.reading import summaries
from relcore.reading.cells import NUMBER, TEXT, shape
from relcore.reading.fates import Fate
from relcore.reading.grid import Row

_SAMPLED = 600
_MOST_LOOKS = 12
_CHANCE = 0.005


def _form(row: Row, columns: Sequence[int]) -> tuple[str, ...]:
    """Tells MW B1 from B1, and a row without a width from those with one."""
    return tuple(shape(row.cell(place)) if row.kind(place) == TEXT else row.kind(place) for place in columns)


def _words(row: Row, columns: Sequence[int]) -> tuple[str, ...]:
    """Tells Keskiarvo from Oak."""
    return tuple(re.sub(r"\d+", "0", row.cell(place)) for place in columns if row.kind(place) != NUMBER)


def _groups_averaged(rows: Sequence[Fate], marked: Sequence[bool], last_place: Callable[[Fate], float]) -> list[int]:
    """For each marked row, the number of rows just above it whose mean it is; 0 if it is no mean."""
    sizes = []
    run: list[float] = []
    for each, is_marked in zip(rows, marked, strict=True):
        value = each.value or 0.0
        if is_marked and run:
            is_mean = summaries.matching(value, last_place(each), [("mean", fmean(run))])
            sizes.append(len(run) if is_mean else 0)
        if is_marked:
            run = []
        elif each.label.meaning is None:
            run.append(value)
    return sizes


def subtotals(valued: Sequence[Fate], beside: Sequence[int], last_place: Callable[[Fate], float]) -> list[Fate]:
    """Rows of one look, of which each is the mean of the rows since the one before. `beside` are the other columns."""
    rows = [each for each in valued if not each.reason and each.value is not None]
    some = rows[:_SAMPLED]
    usual_place = mode(map(last_place, some)) if some else 0.0

    def precision(fate: Fate) -> float:
        # Among 2.31 and 2.44, a 2.3 is 2.30.
        return min(last_place(fate), usual_place)

    for look_of in (_form, _words):
        looks = [look_of(each.row, beside) for each in some]
        for look, count in Counter(looks).most_common(_MOST_LOOKS):
            if count < 2 or look == looks[0]:
                continue
            sizes = _groups_averaged(some, [each == look for each in looks], precision)
            own = [each for each, its in zip(some, looks, strict=True) if its == look]
            if len(sizes) > 1 and all(sizes) and max(sizes) > 1 and _is_no_chance(some, own, precision):
                return [each for each in rows if look_of(each.row, beside) == look and not each.settled]
    return []


def _is_no_chance(rows: Sequence[Fate], means: Sequence[Fate], last_place: Callable[[Fate], float]) -> bool:
    """Among coarsely rounded values, any one may equal the mean of its neighbours."""
    values = sorted(each.value or 0.0 for each in rows if each.label.meaning is None)
    trimmed = values[len(values) // 8 : len(values) - len(values) // 8]
    spread = trimmed[-1] - trimmed[0] if trimmed else 0.0
    return spread > 0 and math.prod(min(last_place(each) / spread, 1) for each in means) < _CHANCE
