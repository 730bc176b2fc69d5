"""A known distribution, or strengths less loads."""

from dataclasses import dataclass

from relcore.analyses.common.request import Request
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.probability import laws
from relcore.probability.law_from_moments import FAMILY_LABELS, Distribution

FAMILIES = {**FAMILY_LABELS, "student": "Student t (4 degrees)"}
SHAPED = ("lognormal", "weibull", "gamma", "beta")  # their bounds depend on the c.o.v.
MOST_TERMS = 20


@dataclass(frozen=True)
class KnownBoundsRequest(Request):
    """One family with its limit placed at `pf`; or strengths less loads, with `pf` as the target."""

    family: str | None
    pf: float
    cov: float = 0.1
    side: str = "below"
    strengths: tuple[Distribution, ...] = ()
    loads: tuple[Distribution, ...] = ()

    def __post_init__(self) -> None:
        if (self.family is None) != bool(self.strengths or self.loads):
            raise InputError("Give either a family, or strengths and loads.")
        if self.family is not None:
            checks.choice(self.family, "family", FAMILIES)
        checks.count(len(self.strengths) + len(self.loads), "The number of strengths and loads", 0, MOST_TERMS)
        checks.settle(
            self,
            pf=checks.true_pf(self.pf),
            cov=checks.number(self.cov, "The coefficient of variation", 0.001, 3),
            side=checks.choice(self.side, "failing side", ("below", "above")),
            strengths=tuple(map(Distribution.of, self.strengths)),
            loads=tuple(map(Distribution.of, self.loads)),
        )

    def terms(self) -> list[tuple[int, laws.Law]]:
        if self.family is None:
            return [*((1, each.law) for each in self.strengths), *((-1, each.law) for each in self.loads)]
        sign = 1 if self.side == "below" else -1
        if self.family == "student":
            return [(sign, laws.Student(4.0))]
        return [(sign, Distribution(self.family, 0.5, cov=1 if self.family == "exponential" else self.cov).law)]
