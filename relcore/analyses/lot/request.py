"""A new lot, and the qualification tests that it is held against."""

from dataclasses import dataclass, field

from relcore.analyses.common.request import OnTests
from relcore.core import checks
from relcore.core.errors import InputError, located
from relcore.core.verdict import Acceptance, Doubtable, checksum
from relcore.estimation.lot_limits import LARGEST_LOT
from relcore.estimation.pooling import deviation_of
from relcore.estimation.sample import Sample


@dataclass(frozen=True)
class LotRequest(OnTests, Doubtable):
    """`sample` is the qualification."""

    sample: Sample = field(metadata={"label": "Qualification"})
    lot: Sample
    alpha: float = field(default=0.05, metadata={"label": "Share of good lots to reject"})
    modified_cv: bool = field(default=False, metadata={"label": "Modified c.o.v."})
    accepted: tuple[Acceptance, ...] = ()

    def __post_init__(self) -> None:
        checks.settle(
            self,
            alpha=checks.number(self.alpha, "Alpha, the share of good lots to reject (as in 0.05),", 1e-4, 0.5),
            modified_cv=bool(self.modified_cv),
        )
        if self.sample.known:
            raise InputError("Lot acceptance takes its scatter from the qualification. Leave the known scatter out.")
        with located("The qualification"):
            deviation_of(self.sample, self.modified_cv)
        if self.lot.censored or self.lot.summary:
            raise InputError("The lot needs every value, with no run-out and none known only to be under a number.")
        checks.count(self.lot.n, "The number of tests in the lot", 1, LARGEST_LOT)

    def subject(self) -> str:
        return checksum(self.sample.content, self.lot.content)
