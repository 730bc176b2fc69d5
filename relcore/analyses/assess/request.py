"""What a user asks of test data."""

from dataclasses import dataclass, field

from relcore.analyses.common.request import OnTests
from relcore.core import checks, wording
from relcore.core.errors import InputError
from relcore.core.targets import Targeted
from relcore.core.verdict import Acceptance, Doubtable, checksum
from relcore.estimation.fitted_families import FAMILIES
from relcore.estimation.sample import Limit, Sample, conditions_of


def _required_factor(given: float) -> float:
    factor = checks.number(given, "The required factor")
    if factor < 1:
        raise InputError(
            f"The required factor is at least 1, as in 1.5, for a load as for a strength; {factor:g} would add margin."
        )
    return checks.number(factor, "The required factor", 1, 1e6)


def _require_order(lower: Limit, upper: Limit) -> None:
    if (lower.side, upper.side) != ("below", "above"):
        raise InputError("Of two limits, the first fails below and the second above.")
    if lower.value >= upper.value:
        raise InputError(
            f"Every value is {lower} or {upper}, so all would fail. The lower limit is the one that fails below: "
            "check their order."
        )


@dataclass(frozen=True)
class AssessRequest(OnTests, Doubtable, Targeted):
    """A `family` of None names none, so that the worst plausible one decides. With an `upper_limit`, `limit` is the
    lower one. `factor` and `content` are those of the margin of safety."""

    sample: Sample
    limit: Limit
    family: str | None = field(default=None, metadata={"unset": "none named"})
    confidence: float = 0.95
    target_pf: float | None = None
    seed: int = checks.DEFAULT_SEED
    conditions: tuple[str, ...] | None = None
    accepted: tuple[Acceptance, ...] = ()
    target_name: str | None = None
    upper_limit: Limit | None = None
    factor: float = field(default=1.0, metadata={"label": "Required factor"})
    content: float = field(default=0.9, metadata={"label": "Content of the basis value"})

    def __post_init__(self) -> None:
        checks.settle(
            self,
            family=None if self.family is None else checks.choice(self.family, "family", FAMILIES),
            confidence=checks.confidence(self.confidence),
            target_pf=checks.target_pf(self.target_pf),
            seed=checks.seed(self.seed),
            conditions=conditions_of(self.conditions, self.sample),
        )
        self.check_target_name()
        checks.settle(self, factor=_required_factor(self.factor), content=checks.content(self.content))
        if self.upper_limit is not None:
            _require_order(self.limit, self.upper_limit)
        if known := self.sample.known:
            checks.settle(self, family=known.family(self.family))
            if known.cov and self.limit.value <= 0:
                raise InputError(
                    f"A c.o.v. or a Weibull shape says nothing about a limit of {wording.entered(self.limit.value)}. "
                    "Give a positive limit, or the scatter as a deviation (--known-std)."
                )

    @property
    def limits(self) -> tuple[Limit, ...]:
        return (self.limit,) if self.upper_limit is None else (self.limit, self.upper_limit)

    @property
    def failing(self) -> str:
        """Where a value fails, as in "below 440 MPa"."""
        return wording.with_unit(" or ".join(map(str, self.limits)), self.sample.unit)

    @property
    def fitted_family(self) -> str:
        """The family of the point estimates."""
        return self.family or "normal"

    def subject(self) -> str:
        return checksum(self.sample.content, self.conditions, self.family, *(limit.side for limit in self.limits))
