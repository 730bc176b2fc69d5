"""The Pf that a design is believed to have, and what its tests must show."""

from dataclasses import dataclass

from relcore.analyses.common.request import Request
from relcore.core import checks, wording
from relcore.core.errors import InputError
from relcore.core.targets import Targeted
from relcore.estimation.known import Known
from relcore.probability.pf_and_beta import beta_from_pf


@dataclass(frozen=True)
class SpecimensRequest(Request, Targeted):
    pf: float
    target_pf: float | None = None
    factor: float = 10.0
    chance: float = 0.9
    confidence: float = 0.95
    target_name: str | None = None
    known: Known | None = None

    def __post_init__(self) -> None:
        checks.settle(
            self,
            pf=checks.true_pf(self.pf),
            target_pf=checks.target_pf(self.target_pf),
            factor=checks.number(self.factor, "The overestimate factor", 1.01, 1e12),
            chance=checks.number(self.chance, "The chance of showing the target", 0.5, 0.9999),
            confidence=checks.confidence(self.confidence),
        )
        self.check_target_name()
        cov = self.known.known_cov if self.known else None
        if cov and cov * beta_from_pf(self.pf) >= 1:
            raise InputError(
                f"A normal with a c.o.v. of {wording.percent(cov)} reaches a Pf of {wording.chosen(self.pf)} only "
                "below zero. For a lognormal, plan with a known deviation, which gives the same counts."
            )
