"""Columns that change what the values mean, and that the reading leaves unused."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.estimation.batches import grouped, mean_squares
from relcore.reading import markers, vocabulary
from relcore.reading.cells import folded, rough_value

MOST_COLUMNS = 200
_MOST_GROUPS = 50
_GROUPS_DIFFER = 0.001  # any column may be tried, so chance alone must seldom raise one
_COUNTS = re.compile(
    r"counts?|qty|quantity|freq|frequency|anzahl|haufigkeit|occurrences?|number in state|multiplicity|"
    r"(specimen|unit) count|"
    r"(number|no|num|n) (of )?(specimens|samples|tests|units|parts|items|pieces|failures|failed|observations|obs)"
)
_PERHAPS_COUNTS = re.compile(r"n|f|number|units|items|parts|pieces|pcs|specimens|failures|weights?|wt|w|obs|tally")
_NOTES = {
    "runout": "run-out markers but is not used (--runout), so every value counts as a failure",
    "batch": "batch labels but is not used (--batch), so the tests count as independent",
    "condition": "test conditions but is not used (--condition), so they are all pooled",
    "count": "counts but is not used (--count), so each row is one test",
    "groups": "groups whose values differ, but is not used: read it as conditions (--condition) or batches (--batch)",
}


@dataclass(frozen=True)
class Unused:
    role: str
    heading: str

    @property
    def note(self) -> str:
        return f"Column {self.heading} looks like {_NOTES[self.role]}."


def holds_counts(heading: str, cells: Sequence[str]) -> bool:
    name = folded(heading)
    if not (_COUNTS.fullmatch(name) or _PERHAPS_COUNTS.fullmatch(name)) or "°" in heading:
        return False
    numbers = [rough_value(cell) for cell in cells if cell]
    whole = [number for number in numbers if number is not None and number >= 0 and number.is_integer()]
    if len(whole) < len(numbers) or not set(whole) - {1} or whole == list(range(1, len(whole) + 1)):
        return False
    # Under a word that could also head serial numbers or a force, counts are small somewhere and do not just rise.
    return bool(_COUNTS.fullmatch(name)) or (min(whole) <= 5 and whole != sorted(set(whole)))


def _marks_the_longest(cells: Sequence[str], values: Sequence[float]) -> bool:
    """Two markers, of which one stands beside the largest value alone, and more than once."""
    top = max(values)
    marked = [cell for cell, value in zip(cells, values, strict=True) if value == top]
    return len(marked) > 1 and len(set(cells)) == 2 and cells.count(marked[0]) == len(marked) == marked.count(marked[0])


def _splits_values(cells: Sequence[str], values: Sequence[float], within: Sequence[str]) -> bool:
    """By analysis of variance, on what is left once the groups already in use are allowed for."""
    both = tuple(f"{outer}\n{cell}" for outer, cell in zip(within, cells, strict=True))
    count = len(set(both))
    known = len(set(within))
    array = np.array(values)
    if len(set(cells)) > _MOST_GROUPS or count > min(len(cells) / 2, 20 * _MOST_GROUPS) or np.ptp(array) == 0:
        return False
    array = (array - array[0]) / np.ptp(array)
    before = sum(len(group) * group.var() for group in grouped(array, tuple(within)).values())
    freedom = len(array) - count
    left = mean_squares(list(grouped(array, both).values()))[1]
    if left < 1e-20:  # a copy of the values, as in other units
        return False
    ratio = (before - left * freedom) / (count - known) / left
    return bool(special.fdtrc(count - known, freedom, max(ratio, 0)) < _GROUPS_DIFFER)


def _role(heading: str, cells: list[str], values: Sequence[float], used: Mapping[str, Sequence[object]]) -> str | None:
    if not any(cells):
        return None
    if "runout" not in used and markers.looks_like_runouts(heading, cells):
        return None if markers.marks_only_failures(heading, cells) else "runout"
    if "count" not in used and holds_counts(heading, cells):
        return "count"
    if "runout" not in used and not vocabulary.names_batches(heading) and _marks_the_longest(cells, values):
        return "runout"
    cells = markers.filled_down(cells) or cells
    grouping = [labels for role, labels in used.items() if role != "count"]
    within = [str(labels) for labels in zip(*grouping, strict=True)] if grouping else [""] * len(cells)
    says_more = len(set(zip(within, cells, strict=True))) > len(set(within))
    if not says_more or max(Counter(cells).values()) == 1:
        return None
    if "batch" not in used and vocabulary.names_batches(heading):
        return "batch"
    if markers.looks_like_conditions(heading, cells):
        return "condition"
    return "groups" if _splits_values(cells, values, within) else None


def find_unused(
    others: Mapping[str, list[str]], values: Sequence[float], used: Mapping[str, Sequence[object]]
) -> Iterator[Unused]:
    """`others` holds the cells of the columns not read, by heading, and `used` the labels read, by role."""
    for heading, cells in list(others.items())[:MOST_COLUMNS]:
        if role := _role(heading, cells, values, used):
            yield Unused(role, heading)
