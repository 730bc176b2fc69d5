"""Columns that change what the values mean, and that the reading leaves unused."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.estimation.batches import grouped, mean_squares
from relcore.reading import markers
from relcore.reading.cells import folded, rough_value

MOST_COLUMNS = 200
_MOST_GROUPS = 50
_GROUPS_DIFFER = 0.001  # any column may be tried, so chance alone must seldom raise one
_COUNTS = re.compile(
    r"counts?|qty|quantity|freq|frequency|anzahl|occurrences|number in state|"
    r"(number|no|n) (of )?(specimens|tests|units|parts|failures)"
)
_NOTES = {
    "runout": "run-out markers but is not used (--runout), so every value counts as a failure",
    "batch": "batch labels but is not used (--batch), so the tests count as independent",
    "condition": "test conditions but is not used (--condition), so they are all pooled",
    "count": "counts but is not used, so each row is one test: repeat each row as often as it counts",
    "groups": "groups whose values differ, but is not used: read it as conditions (--condition) or batches (--batch)",
}


@dataclass(frozen=True)
class Unused:
    role: str
    heading: str

    @property
    def note(self) -> str:
        return f"Column {self.heading} looks like {_NOTES[self.role]}."


def _holds_counts(heading: str, cells: Sequence[str]) -> bool:
    if not _COUNTS.fullmatch(folded(heading)):
        return False
    numbers = [rough_value(cell) for cell in cells]
    whole = all(number is not None and number >= 0 and number.is_integer() for number in numbers)
    return whole and numbers != list(range(1, len(cells) + 1)) and len(set(numbers)) > 1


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
    if "runout" not in used and markers.looks_like_runouts(heading, cells):
        return None if markers.marks_only_failures(heading, cells) else "runout"
    if _holds_counts(heading, cells):
        return "count"
    within = [str(labels) for labels in zip(*used.values(), strict=True)] if used else [""] * len(cells)
    says_more = len(set(zip(within, cells, strict=True))) > len(set(within))
    if not says_more or max(Counter(cells).values()) == 1:
        return None
    if "batch" not in used and markers.looks_like_batches(heading):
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
