"""What it would take to show the target: another limit, or more tests."""

import math

from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.ruling import Finding, Ruling
from relcore.core.roots import first_count
from relcore.core.verdict import decide
from relcore.estimation.batches import inferences
from relcore.estimation.inference import MOST_TESTS_PLANNED, Inference, fitted_curve
from relcore.estimation.pf_bounds import allowable, either, within_reach
from relcore.estimation.sample import Sample
from relcore.probability.pf_and_beta import beta_from_pf


def limits_for_target(ruling: Ruling, request: AssessRequest) -> list[float]:
    """The limit at which every condition's bound is on the target, under every family in play. Of two limits, each
    takes half the target."""
    target = request.target_pf
    if target is None or any(finding.family is None for finding in ruling.findings.values()):
        return []
    found = []
    for limit in request.limits:
        values = [
            allowable(
                finding.sample, family, target / len(request.limits), limit.sign, request.confidence, ruling.pooled
            )
            for finding in ruling.findings.values()
            for family in finding.in_play
        ]
        found.append(min(values) if limit.sign > 0 else max(values))
    return found


def _shows(found: list[Inference], family: str, request: AssessRequest, target: float) -> bool:
    if request.upper_limit is None:
        return all(each.shows(request.limit, target, request.confidence) for each in found)
    limits = within_reach(family, request.limits)
    betas = [min(each.beta_bounds(limit, request.confidence)[0] for each in found) for limit in limits]
    return either(betas) >= beta_from_pf(target)


def _is_out_of_reach(sample: Sample, family: str, request: AssessRequest, target: float) -> bool:
    """Whether the fit itself misses the target. With a known scatter, more tests can move the fit."""
    if sample.known:
        return False
    betas = [fitted_curve(sample, family).beta(limit) for limit in within_reach(family, request.limits)]
    return either(betas) <= beta_from_pf(target)


def tests_needed(finding: Finding, request: AssessRequest, pooled: bool) -> int | None:
    """How many tests in all, in batches like these, would show the target if the fits stayed as they are."""
    sample = finding.sample
    limit = request.limit
    target = request.target_pf
    if target is None or decide(finding.lower, finding.upper, target, []) != "not_shown":
        return None
    if finding.family is None:
        unbroken = limit.sign > 0 and request.upper_limit is None and not finding.count.failures and not sample.under
        return math.ceil(math.log1p(-request.confidence) / math.log1p(-target)) if unbroken else None
    if any(_is_out_of_reach(sample, family, request, target) for family in finding.in_play):
        return None
    needed: int | None = sample.n
    for family in sorted(finding.in_play, key=lambda name: name != finding.family):

        def enough(size: int, family: str = family) -> bool:
            return _shows(inferences(sample, family, pooled, size), family, request, target)

        needed = needed and first_count(enough, needed, MOST_TESTS_PLANNED)
    return needed
