"""The bounds and the doubts that decide the verdict on test data."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass

from relcore.analyses.assess.request import AssessRequest
from relcore.concerns import on_tests
from relcore.core import wording, work
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError, located
from relcore.core.verdict import Concern, Doubt, Verdict, decide, doubts_from
from relcore.estimation import plausible_families
from relcore.estimation.batches import is_batched
from relcore.estimation.fit_checks import check_fit
from relcore.estimation.fitted_families import EVERY_FAMILY, FAMILIES
from relcore.estimation.pf_bounds import Count, beta_bounds, beta_bounds_outside, count_outside
from relcore.estimation.sample import Limit, Sample
from relcore.probability.pf_and_beta import pf_from_beta

_OTHER_CONDITIONS = 0.2  # of each check's level, for all but the worst together


@dataclass(frozen=True)
class FamilyBound:
    """The bound under one family. `pf` is the upper bound; `verdict` holds it against the target, doubts aside."""

    pf: float | None
    beta: float | None
    lower_pf: float | None
    verdict: Verdict | None
    fit: Diagnostic


@dataclass(frozen=True)
class Finding:
    """What one condition's tests show. `family` governs among those `in_play`, and is None if none can be fitted.
    With no family named, those in play are the `plausible` ones."""

    sample: Sample
    families: dict[str, FamilyBound]
    plausible: list[str]
    in_play: list[str]
    family: str | None
    count: Count
    lower: float
    upper: float
    concerns: list[Concern]


@dataclass(frozen=True)
class Ruling:
    findings: dict[str, Finding]
    worst: str
    pooled: bool
    doubts: list[Doubt]
    verdict: Verdict | None


def _family_bound(sample: Sample, family: str, request: AssessRequest, pooled: bool, needed: bool) -> FamilyBound:
    try:
        safe, hopeful = beta_bounds_outside(sample, family, request.limits, request.confidence, pooled)
    except InputError as error:
        if needed and sample.takes_a_family:
            raise
        return FamilyBound(None, None, None, None, Diagnostic("not_run", str(error)))
    upper, lower = pf_from_beta(safe), pf_from_beta(hopeful)
    return FamilyBound(upper, safe, lower, decide(lower, upper, request.target_pf, []), check_fit(sample, family))


def _family_concern(families: dict[str, FamilyBound], in_play: list[str], target: float) -> Iterator[Concern]:
    """The normal counts even where the tests reject it, since `upper_pf` is its bound."""
    bounds = {name: families[name].pf or 0.0 for name in dict.fromkeys([*in_play, "normal"])}
    if min(bounds.values()) <= target < max(bounds[name] for name in in_play):
        parts = [
            f"{wording.beside(pf, target)} if {EVERY_FAMILY[name].label}"
            + ("" if name in in_play else " (which the tests reject)")
            for name, pf in sorted(bounds.items(), key=lambda item: -item[1])
        ]
        yield on_tests.of_family(f"the bound is {wording.listing(parts)}")


def worst_bound(sample: Sample, families: list[str], request: AssessRequest, pooled: bool) -> float:
    betas = [beta_bounds_outside(sample, name, request.limits, request.confidence, pooled)[0] for name in families]
    return pf_from_beta(min(betas))


def _batch_concerns(sample: Sample, in_play: list[str], request: AssessRequest, pooled: bool) -> Iterator[Concern]:
    target = request.target_pf
    if sample.batch_count == 1:
        yield on_tests.of_one_batch()
    elif is_batched(sample) and (pooled or target is not None):
        together = worst_bound(sample, in_play, request, pooled=True)
        apart = worst_bound(sample, in_play, request, pooled=False)
        if pooled or together <= (target or 0) < apart:
            yield on_tests.of_batches(sample, wording.beside(together, target), wording.beside(apart, target))


def _find(sample: Sample, request: AssessRequest, pooled: bool) -> Finding:
    named = request.family
    count = count_outside(sample, request.limits, request.confidence)
    needed = [named] if named else plausible_families.candidates_for(sample, request.limits)
    names = dict.fromkeys([*FAMILIES, *needed])
    families = {name: _family_bound(sample, name, request, pooled, name in needed) for name in names}
    if not sample.takes_a_family:
        found = list(on_tests.of_counting(sample))
        return Finding(sample, families, [], [], None, count, count.lower, count.upper, found)
    allowed = plausible_families.in_play(sample, request.limits)
    in_play = [named] if named else allowed
    governing = min(in_play, key=lambda name: families[name].beta or 0.0)
    upper = families[governing].pf or 0.0
    lower = min(families[name].lower_pf or 0.0 for name in in_play)
    found = list(_batch_concerns(sample, in_play, request, pooled))
    if named is None and request.target_pf is not None:
        found += _family_concern(families, in_play, request.target_pf)
    if count.lower > upper:
        found.append(on_tests.of_observed(f"{count.failures:,} of {sample.n:,} tests", count.lower, upper))
        lower = count.lower
    return Finding(sample, families, allowed, in_play, governing, count, lower, upper, found)


def _worst_at(limit: Limit, finding: Finding, request: AssessRequest, pooled: bool) -> str:
    """The family that would govern at this limit alone. The other side's has a thin tail here."""
    names = [request.family] if request.family else plausible_families.in_play(finding.sample, [limit])
    return min(names, key=lambda name: beta_bounds(finding.sample, name, limit, request.confidence, pooled)[0])


def rule(request: AssessRequest) -> Ruling:
    """The worst condition decides, and the doubts of every condition count."""
    pooled = "batches" in request.reasons()
    parts = request.sample.by_condition(request.conditions)
    findings = {}
    for done, (name, sample) in enumerate(parts.items()):
        work.report(done / len(parts), "Bounding Pf")
        with located(f"Condition {name}") if request.conditions else nullcontext():
            findings[name] = _find(sample, request, pooled)
    target = request.target_pf

    def severity(name: str) -> tuple[bool, float]:
        own = findings[name]
        return decide(own.lower, own.upper, target, []) == "fails", max(own.upper, own.lower)

    worst = max(findings, key=severity)
    found = [*on_tests.of_reading(request.sample), *on_tests.of_thousands(request.sample, request.limit)]
    for name, own in findings.items():
        if own.family is not None:
            share = 1.0 if name == worst else _OTHER_CONDITIONS / (len(parts) - 1)
            limits = {each: _worst_at(each, own, request, pooled) for each in request.limits}
            own.concerns.extend(on_tests.of_sample(own.sample, request.family, own.family, limits, share))
        found += [each.at(name) if len(parts) > 1 else each for each in own.concerns]
    doubts = doubts_from(found, request)
    return Ruling(findings, worst, pooled, doubts, decide(findings[worst].lower, findings[worst].upper, target, doubts))
