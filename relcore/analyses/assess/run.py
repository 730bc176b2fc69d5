"""From test results to a verdict."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.result import ESTIMATOR_LABELS, Assessment, ConditionBound
from relcore.analyses.assess.ruling import Finding, Ruling, beta_bounds, rule
from relcore.analyses.common.result import Diagnostic, Estimate
from relcore.concerns.on_tests import of_reading
from relcore.core import checks, work
from relcore.core.cache import memoised
from relcore.core.roots import first_count
from relcore.core.verdict import accepting, decide, doubts_from
from relcore.estimation import bootstrap
from relcore.estimation.batches import check_batches, inferences, is_batched
from relcore.estimation.cdf_fits import fit_cdf
from relcore.estimation.fit_checks import check_outliers
from relcore.estimation.fitted_families import Curve
from relcore.estimation.inference import MOST_TESTS_PLANNED, fitted_curve, infer
from relcore.estimation.order_checks import check_order
from relcore.estimation.sample import Limit, Sample
from relcore.probability.pf_and_beta import beta_from_pf

_CDF_FIT_NAMES = {None: ("rms_fit", "ks_fit"), "csp": ("csp", "csp_ks"), "cec": ("cec", "cec_ks")}


def assess(
    values: Any,
    *,
    fails_below: float | None = None,
    fails_above: float | None = None,
    family: str | None = None,
    confidence: float = 0.95,
    target_pf: float | None = None,
    runouts: Any = None,
    batches: Any = None,
    conditions: Any = None,
    accept: Mapping[str, str] | None = None,
    seed: int = checks.DEFAULT_SEED,
) -> Assessment:
    """Estimate Pf from test results, bound it at `confidence`, and judge it against `target_pf`.

    `values` is a list, an array or a Series of at least 3 numbers. `family` is normal, lognormal,
    weibull (two-parameter, minimum type) or gumbel (maximum type); with none, the worst plausible one decides.
    `runouts` (True where the specimen did not fail), `batches` and `conditions` hold one entry for each value.
    `accept` gives a reason for each doubt to accept, by its name. Raises InputError on bad input.
    """
    sample, limit = Sample.of(values, runouts, batches), Limit.of(fails_below, fails_above)
    return run(accepting(AssessRequest(sample, limit, family, confidence, target_pf, seed, conditions), accept))


@dataclass(frozen=True)
class _Estimates:
    estimates: dict[str, Estimate]
    curves: dict[str, Curve]
    resampled: np.ndarray


@memoised
def _cdf_curves(sample: Sample, family: str, sign: int) -> dict[str, Curve]:
    curve = fitted_curve(sample, family)
    # The fits expect failure on the right, so a strength is mirrored.
    values = np.sort(-sign * curve.standardise(sample.array))
    standard = curve.family.standard.mirrored if sign > 0 else curve.family.standard
    curves = {}
    for done, (constraint, names) in enumerate(_CDF_FIT_NAMES.items()):
        work.report(done / 3, "Fitting the empirical CDF")
        for name, (location, scale) in zip(names, fit_cdf(values, standard, constraint).values(), strict=True):
            curves[name] = curve.adjusted(-sign * location, scale)
    return curves


def _point_estimates(sample: Sample, request: AssessRequest) -> _Estimates:
    family, limit = request.fitted_family, request.limit
    if sample.runouts:
        absent = dict.fromkeys(ESTIMATOR_LABELS, Estimate.absent("It needs every value, and some are run-outs."))
        if not sample.can_be_fitted:
            return _Estimates(absent, {}, np.zeros(0))
        curve = fitted_curve(sample, family)
        classical = Estimate.from_beta(curve.beta(limit), note="Censored maximum likelihood.")
        return _Estimates({**absent, "classical": classical}, {"classical": curve}, np.zeros(0))
    curves = {"classical": fitted_curve(sample, family), **_cdf_curves(sample, family, limit.sign)}
    estimates = {name: Estimate.from_beta(curve.beta(limit)) for name, curve in curves.items()}
    resamples = bootstrap.default_resamples(sample.n)
    betas = bootstrap.resampled_betas(sample, family, limit, resamples, request.seed)
    place, tail = bootstrap.tail_counts(resamples, request.confidence)
    summaries = {"bootstrap_percentile": betas[place], "bootstrap_cvar": bootstrap.mean_pf_beta(betas[:tail])}
    for name, beta in summaries.items():
        if place == 0:
            estimates[name] = Estimate.absent(f"{resamples:,} resamples are too few for this conservativeness.")
        elif not np.isfinite(beta):
            estimates[name] = Estimate.absent("Too many resamples repeat one value and have no scatter.")
        else:
            estimates[name] = Estimate.from_beta(float(beta))
    return _Estimates(estimates, curves, betas)


def _bound_estimates(finding: Finding, request: AssessRequest) -> dict[str, Estimate]:
    sample, family, count = finding.sample, request.fitted_family, finding.count
    if finding.family is None:
        note = f"Binomial, for any family: {count.failures:,} failed among the {count.settled:,} tests that settle it."
        return {"exact": Estimate(count.upper, count.beta, "exact", note)}
    pooled = beta_bounds(sample, family, request.limit, request.confidence, True)[0]
    found = {"exact": Estimate.from_beta(pooled, infer(sample, family).kind)}
    if is_batched(sample):
        apart = beta_bounds(sample, family, request.limit, request.confidence, False)[0]
        found["between_batches"] = Estimate.from_beta(apart, "approximate")
    return found


def _limit_for_target(ruling: Ruling, request: AssessRequest) -> float | None:
    """The limit at which every condition's bound is on the target, under every family in play."""
    target, sign = request.target_pf, request.limit.sign
    if target is None or any(finding.family is None for finding in ruling.findings.values()):
        return None
    limits = [
        each.allowable(target, sign, request.confidence)
        for finding in ruling.findings.values()
        for family in finding.in_play
        for each in inferences(finding.sample, family, ruling.pooled)
    ]
    return min(limits) if sign > 0 else max(limits)


def _tests_needed(finding: Finding, request: AssessRequest, pooled: bool) -> int | None:
    """How many tests in all, in batches like these, would show the target if the fits stayed as they are."""
    sample, limit, target = finding.sample, request.limit, request.target_pf
    if target is None or decide(finding.lower, finding.upper, target, []) != "not_shown":
        return None
    if finding.family is None:
        unbroken = limit.sign > 0 and not finding.count.failures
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


def _diagnostics(sample: Sample, finding: Finding, family: str) -> dict[str, Diagnostic]:
    return {
        "fit": finding.families[family].fit,
        "outliers": check_outliers(sample, family),
        "batches": check_batches(sample),
        "order": check_order(sample),
    }


def _governing_checks(finding: Finding, fitted: str) -> dict[str, Diagnostic]:
    found = _diagnostics(finding.sample, finding, finding.family or fitted)
    if found["outliers"].status == "failed" and all(each.name != "outlier" for each in finding.concerns):
        found["outliers"] = Diagnostic("passed", f"None lies on the failing side. {found['outliers'].message}")
    return found


def _summary(finding: Finding, request: AssessRequest) -> ConditionBound:
    doubts = doubts_from([*finding.concerns, *of_reading(finding.sample)], request)
    verdict = decide(finding.lower, finding.upper, request.target_pf, doubts)
    sample = finding.sample
    return ConditionBound(sample.n, sample.mean, sample.std, finding.family, finding.upper, verdict)


def run(request: AssessRequest) -> Assessment:
    ruling = rule(request)
    finding, family = ruling.findings[ruling.worst], request.fitted_family
    sample, own = finding.sample, finding.families[family]
    points = _point_estimates(sample, request)
    if finding.family is None:
        bound, upper, lower = "binomial", finding.count.upper, finding.count.lower
    else:
        bound = "between_batches" if is_batched(sample) and not ruling.pooled else "pooled"
        upper, lower = own.pf or 0.0, own.lower_pf or 0.0
    return Assessment(
        request=request,
        finding=finding,
        governing_checks=_governing_checks(finding, family),
        curves=points.curves,
        resampled=points.resampled,
        n=sample.n,
        runouts=int(np.sum(~sample.failed)),
        mean=sample.mean,
        std=sample.std,
        family=family,
        family_named=request.family is not None,
        confidence=request.confidence,
        target_pf=request.target_pf,
        seed=request.seed,
        verdict=ruling.verdict,
        doubts=ruling.doubts,
        governing_family=finding.family,
        governing_pf=finding.upper,
        bound=bound,
        upper_pf=upper,
        lower_pf=lower,
        estimates=points.estimates | _bound_estimates(finding, request),
        diagnostics=_diagnostics(sample, finding, family),
        families=finding.families,
        condition=ruling.worst,
        conditions={name: _summary(each, request) for name, each in ruling.findings.items()},
        limit_for_target=_limit_for_target(ruling, request),
        tests_needed=_tests_needed(finding, request, ruling.pooled),
    )
