"""The Pf that a design is believed to have, and what its tests must show."""

from dataclasses import dataclass

from relcore.analyses.common.request import Request
from relcore.core import checks


@dataclass(frozen=True)
class SpecimensRequest(Request):
    pf: float
    target_pf: float | None = None
    factor: float = 10.0
    chance: float = 0.9
    confidence: float = 0.95

    def __post_init__(self) -> None:
        checks.settle(
            self,
            pf=checks.true_pf(self.pf),
            target_pf=checks.target_pf(self.target_pf),
            factor=checks.number(self.factor, "The overestimate factor", 1.01, 1e12),
            chance=checks.number(self.chance, "The chance of showing the target", 0.5, 0.9999),
            confidence=checks.confidence(self.confidence),
        )
