"""How many specimens to test, for the exact bound on a normal population. No simulation is needed."""

from relcore.analyses.specimens.request import SpecimensRequest
from relcore.analyses.specimens.result import SpecimenPlan
from relcore.core.cache import memoised
from relcore.core.roots import first_count
from relcore.core.targets import target_from
from relcore.estimation.inference import MOST_TESTS_PLANNED
from relcore.estimation.known import Known
from relcore.estimation.sample import FEWEST_VALUES
from relcore.estimation.specimen_counts import chance_to_show, overestimate


def _span(known: Known | None) -> tuple[int, int]:
    return 1 if known else FEWEST_VALUES, MOST_TESTS_PLANNED


@memoised
def _for_factor(pf: float, factor: float, confidence: float, known: Known | None) -> int | None:
    return first_count(lambda n: overestimate(n, pf, confidence, known) <= factor, *_span(known))


@memoised
def _for_target(pf: float, target: float | None, chance: float, confidence: float, known: Known | None) -> int | None:
    if target is None or pf >= target:
        return None
    return first_count(lambda n: chance_to_show(n, pf, target, confidence, known) >= chance, *_span(known))


def _counts(asked: SpecimensRequest, known: Known | None) -> tuple[int | None, int | None]:
    return (
        _for_factor(asked.pf, asked.factor, asked.confidence, known),
        _for_target(asked.pf, asked.target_pf, asked.chance, asked.confidence, known),
    )


def run(request: SpecimensRequest) -> SpecimenPlan:
    unaided = _counts(request, None) if request.known else (None, None)
    return SpecimenPlan(request, *_counts(request, request.known), *unaided)


def plan_tests(
    pf: float,
    *,
    target_pf: float | None = None,
    target_beta: float | None = None,
    target: str | None = None,
    factor: float = 10.0,
    chance: float = 0.9,
    confidence: float = 0.95,
    known_std: float | None = None,
    known_cov: float | None = None,
    known_shape: float | None = None,
    earlier_std: float | None = None,
    earlier_tests: int | None = None,
) -> SpecimenPlan:
    """The specimens that keep the exact bound within `factor` of a true `pf` 19 times in 20, and those that
    show the target with the given `chance`. The target and the known scatter are as for `assess`. The population is
    taken as a normal strength, or with a known shape as a Weibull."""
    known = Known.of(known_std, known_cov, known_shape, earlier_std, earlier_tests)
    target_pf = target_from(target_pf, target_beta, target)
    return run(SpecimensRequest(pf, target_pf, factor, chance, confidence, target, known))
