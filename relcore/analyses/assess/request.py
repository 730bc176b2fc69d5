"""What a user asks of test data."""

from dataclasses import dataclass, field

from relcore.analyses.common.request import OnTests
from relcore.core import checks
from relcore.core.verdict import Acceptance, Doubtable, checksum
from relcore.estimation.fitted_families import FAMILIES
from relcore.estimation.sample import Limit, Sample, conditions_of


@dataclass(frozen=True)
class AssessRequest(OnTests, Doubtable):
    """A `family` of None names none, so that the worst plausible one decides."""

    sample: Sample
    limit: Limit
    family: str | None = field(default=None, metadata={"unset": "none named"})
    confidence: float = 0.95
    target_pf: float | None = None
    seed: int = checks.DEFAULT_SEED
    conditions: tuple[str, ...] | None = None
    accepted: tuple[Acceptance, ...] = ()

    def __post_init__(self) -> None:
        checks.settle(
            self,
            family=None if self.family is None else checks.choice(self.family, "family", FAMILIES),
            confidence=checks.confidence(self.confidence),
            target_pf=checks.target_pf(self.target_pf),
            seed=checks.seed(self.seed),
            conditions=conditions_of(self.conditions, self.sample),
        )

    @property
    def fitted_family(self) -> str:
        """The family of the point estimates."""
        return self.family or "normal"

    def subject(self) -> str:
        return checksum(self.sample.content, self.conditions, self.family, self.limit.side)
