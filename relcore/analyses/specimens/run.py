"""How many specimens to test, for the exact bound on a normal population. No simulation is needed."""

from dataclasses import dataclass, field

from scipy import special

from relcore.analyses.common.result import Result
from relcore.core import checks, wording
from relcore.core.arrays import Array, Numbers
from relcore.core.roots import first_count
from relcore.core.tables import Table
from relcore.estimation.inference import MOST_TESTS_PLANNED
from relcore.estimation.pivots import normal_pivot
from relcore.estimation.sample import FEWEST_VALUES
from relcore.probability.pf_and_beta import beta_from_pf


def exact_high_betas(n: int, pfs: Numbers, confidence: float) -> Array:
    """For each true Pf, the beta that the exact bound undercuts one time in twenty."""
    pivot = normal_pivot(n)
    return -pivot.true_position(pivot.tolerance_limit(special.ndtri(pfs), 0.05), confidence)


def overestimate(n: int, pf: float, confidence: float) -> float:
    return float(special.ndtr(-exact_high_betas(n, pf, confidence))) / pf


def chance_to_show(n: int, pf: float, target_pf: float, confidence: float) -> float:
    pivot = normal_pivot(n)
    return 1 - float(pivot.chance(-beta_from_pf(pf), pivot.tolerance_limit(-beta_from_pf(target_pf), confidence)))


@dataclass(frozen=True)
class PlanRequest:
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


@dataclass(frozen=True)
class SpecimenPlan(Result):
    """A count is None where no number of specimens up to a million is enough."""

    request: PlanRequest = field(repr=False, compare=False)
    for_factor: int | None
    for_target: int | None

    @property
    def headline(self) -> str:
        asked = self.request
        many = f"more than {MOST_TESTS_PLANNED:,}"
        text = (
            f"It takes {f'{self.for_factor:,}' if self.for_factor else many} specimens to keep the exact bound "
            f"within {wording.entered(asked.factor)} times a true Pf of {wording.chosen(asked.pf)}, 19 times in 20."
        )
        if asked.target_pf is None:
            return text
        target = f"the target of {wording.chosen(asked.target_pf)}"
        if asked.pf >= asked.target_pf:
            return f"{text} No number can be relied on to show {target}: the true Pf is not under it."
        count = f"{self.for_target:,}" if self.for_target else many
        return f"{text} It takes {count} to show {target} with a {wording.percent(asked.chance)} chance."

    def _assumptions(self) -> list[str]:
        return ["The population is normal, and the verdict rests on the exact bound."]

    def _tables(self) -> list[Table]:
        rows = [("Overestimate under the factor", self.for_factor), ("Target shown", self.for_target)]
        return [Table("Specimens needed", {"Aim": str, "Specimens": wording.whole}, rows)]


def run(request: PlanRequest) -> SpecimenPlan:
    pf, target, confidence = request.pf, request.target_pf, request.confidence
    span = FEWEST_VALUES, MOST_TESTS_PLANNED
    for_target = None
    if target is not None and pf < target:
        for_target = first_count(lambda n: chance_to_show(n, pf, target, confidence) >= request.chance, *span)
    return SpecimenPlan(
        request, first_count(lambda n: overestimate(n, pf, confidence) <= request.factor, *span), for_target
    )


def plan_tests(
    pf: float, *, target_pf: float | None = None, factor: float = 10.0, chance: float = 0.9, confidence: float = 0.95
) -> SpecimenPlan:
    """The specimens that keep the exact bound within `factor` of a true `pf` 19 times in 20, and those that
    show `target_pf` with the given `chance`. The population is taken as normal."""
    return run(PlanRequest(pf, target_pf, factor, chance, confidence))
