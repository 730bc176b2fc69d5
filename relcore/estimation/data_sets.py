"""Telling one set of tests from another, and from which side its heading says that it fails."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

from relcore.estimation.sample import Sample

_VALUES_COMPARED = 100
_SHARE_IN_COMMON = 0.65
_FAILS_LOW = re.compile(
    r"strength|\blife|\blives|cycle|toughness|endurance|resistance|capacit|yield|ultimate|\buts\b|\brm\b|\brp ?0|"
    r"burst|break|rupture|fracture|failure|elongation|modulus|festigkeit|pull.?(out|off)"
)
# Not "load", "peak load" or "deflection": a test machine gives those names to what a specimen bore.
_FAILS_HIGH = re.compile(
    r"(service|applied|operating) load|demand|\bwind|gust|\bwear|leak|porosity|roughness|\bsnow|"
    r"flood|\bwave"
)


@dataclass(frozen=True)
class DataSet:
    """As much of a sample as it takes to know it again."""

    name: str
    values: tuple[float, ...] = ()

    @classmethod
    def of(cls, sample: Sample) -> "DataSet":
        return cls(sample.name, sample.values[:_VALUES_COMPARED])

    def is_like(self, other: "DataSet | None") -> bool:
        """The same tests, perhaps with some added, corrected or left out."""
        if other is None or self.name != other.name:
            return False
        if self.values == other.values:
            return True
        blocks = SequenceMatcher(None, self.values, other.values, autojunk=False).get_matching_blocks()
        common = sum(block.size for block in blocks)
        return common >= max(2, _SHARE_IN_COMMON * min(len(self.values), len(other.values)))


def suggested_side(heading: str) -> str | None:
    """From the heading alone: where the limit lies must not decide, or every limit would be on the safe side. A
    "failure load" is a strength."""
    words = heading.lower().replace("_", " ")
    if _FAILS_LOW.search(words):
        return "below"
    return "above" if _FAILS_HIGH.search(words) else None
