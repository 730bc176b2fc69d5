"""How many specimens to test, for the exact bound on a normal population. No simulation is needed."""

from relcore.analyses.specimens.request import SpecimensRequest
from relcore.analyses.specimens.result import SpecimenPlan
from relcore.core.roots import first_count
from relcore.estimation.inference import MOST_TESTS_PLANNED
from relcore.estimation.sample import FEWEST_VALUES
from relcore.estimation.specimen_counts import chance_to_show, overestimate


def run(request: SpecimensRequest) -> SpecimenPlan:
    pf = request.pf
    target = request.target_pf
    confidence = request.confidence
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
    return run(SpecimensRequest(pf, target_pf, factor, chance, confidence))
