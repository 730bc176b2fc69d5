"""What it would take to show the target: another limit, or more tests."""

import math

from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.ruling import Finding, Ruling
from relcore.core.roots import first_count
from relcore.core.verdict import decide
from relcore.estimation.batches import inferences
from relcore.estimation.inference import MOST_TESTS_PLANNED, fitted_curve
from relcore.probability.pf_and_beta import beta_from_pf


def limit_for_target(ruling: Ruling, request: AssessRequest) -> float | None:
    """The limit at which every condition's bound is on the target, under every family in play."""
    target = request.target_pf
    sign = request.limit.sign
    if target is None or any(finding.family is None for finding in ruling.findings.values()):
        return None
    limits = [
        each.allowable(target, sign, request.confidence)
        for finding in ruling.findings.values()
        for family in finding.in_play
        for each in inferences(finding.sample, family, ruling.pooled)
    ]
    return min(limits) if sign > 0 else max(limits)


def tests_needed(finding: Finding, request: AssessRequest, pooled: bool) -> int | None:
    """How many tests in all, in batches like these, would show the target if the fits stayed as they are."""
    sample = finding.sample
    limit = request.limit
    target = request.target_pf
    if target is None or decide(finding.lower, finding.upper, target, []) != "not_shown":
        return None
    if finding.family is None:
        unbroken = limit.sign > 0 and not finding.count.failures and not sample.under
        return math.ceil(math.log1p(-request.confidence) / math.log1p(-target)) if unbroken else None
    if any(fitted_curve(sample, family).beta(limit) <= beta_from_pf(target) for family in finding.in_play):
        return None
    needed: int | None = sample.n
    for family in sorted(finding.in_play, key=lambda name: name != finding.family):

        def enough(size: int, family: str = family) -> bool:
            found = inferences(sample, family, pooled, size)
            return all(each.shows(limit, target, request.confidence) for each in found)

        needed = needed and first_count(enough, needed, MOST_TESTS_PLANNED)
    return needed
