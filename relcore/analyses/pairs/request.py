"""Paired measurements, and the side on which each fails."""

from dataclasses import dataclass

from relcore.analyses.common.request import Request
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.estimation.sample import Sample

FEWEST_PAIRS, MOST_PAIRS = 10, 50_000


@dataclass(frozen=True)
class PairsRequest(Request):
    first: Sample
    second: Sample
    sides: tuple[str, str] = ("below", "below")

    def __post_init__(self) -> None:
        if self.first.n != self.second.n:
            raise InputError(f"There are {self.first.n} and {self.second.n} values: pairs need as many of each.")
        checks.count(self.first.n, "The number of pairs", FEWEST_PAIRS, MOST_PAIRS)
        for side, sample in zip(self.sides, (self.first, self.second), strict=True):
            checks.choice(side, "failing side", ("below", "above"))
            sample.require_scatter()
