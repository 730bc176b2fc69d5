"""From test results to a verdict."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore import checks, work
from relcore.errors import InputError
from relcore.estimation import bootstrap
from relcore.estimation.assessment import ESTIMATOR_LABELS, Assessment, AssessRequest, FamilyBound
from relcore.estimation.batches import between_batches, bounding_inference, check_batches
from relcore.estimation.cdf_fits import fit_cdf
from relcore.estimation.diagnostics import check_fit, check_outliers
from relcore.estimation.families import FAMILIES, Curve
from relcore.estimation.inference import fitted_curve, infer, tests_needed
from relcore.estimation.sample import Limit, Sample
from relcore.memo import memoised
from relcore.probability import beta_from_pf, binomial_lower, binomial_upper, pf_from_beta, verdict_for
from relcore.results import Diagnostic, Estimate

_CDF_FIT_NAMES = {None: ("rms_fit", "ks_fit"), "csp": ("csp", "csp_ks"), "cec": ("cec", "cec_ks")}


def assess(
    values: Any,
    *,
    fails_below: float | None = None,
    fails_above: float | None = None,
    family: str = "normal",
    confidence: float = 0.95,
    target_pf: float | None = None,
    runouts: Any = None,
    batches: Any = None,
    seed: int = checks.DEFAULT_SEED,
) -> Assessment:
    """Estimate Pf from test results, bound it at `confidence`, and judge it against `target_pf`.

    `values` is a list, an array or a Series of at least 3 numbers. `family` is normal, lognormal,
    weibull (two-parameter, minimum type) or gumbel (maximum type). `runouts` (True where the specimen
    did not fail) and `batches` hold one entry for each value. Raises InputError on bad input.
    """
    sample, limit = Sample.of(values, runouts, batches), Limit.of(fails_below, fails_above)
    return run(AssessRequest(sample, limit, family, confidence, target_pf, seed))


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


def _point_estimates(request: AssessRequest) -> _Estimates:
    sample, family, limit = request.sample, request.family, request.limit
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


def beta_bounds(
    sample: Sample, family: str, limit: Limit, confidence: float, unpooled: bool = False
) -> tuple[float, float]:
    """The conservative and the optimistic beta. They allow for batches that differ, or with `unpooled` for any."""
    safe, hopeful = infer(sample, family).beta_bounds(limit, confidence)
    if unpooled or check_batches(sample).status == "failed":
        wider = between_batches(sample, family).beta_bounds(limit, confidence)
        return min(safe, wider[0]), max(hopeful, wider[1])
    return safe, hopeful


def _family_bound(request: AssessRequest, family: str) -> FamilyBound:
    sample = request.sample
    try:
        safe, hopeful = beta_bounds(sample, family, request.limit, request.confidence)
    except InputError as error:
        if family == request.family and sample.can_be_fitted:
            raise
        return FamilyBound(None, None, None, None, Diagnostic("not_run", str(error)))
    upper, lower = pf_from_beta(safe), pf_from_beta(hopeful)
    return FamilyBound(upper, safe, lower, verdict_for(lower, upper, request.target_pf), check_fit(sample, family))


def counted_bound(request: AssessRequest) -> tuple[FamilyBound, Estimate]:
    """The binomial bound. A run-out short of the limit says nothing, so it is never counted as safe."""
    sample, limit = request.sample, request.limit
    unknown = ~sample.failed & (sample.array < limit.value)
    failing = (sample.array >= limit.value) if limit.sign < 0 else sample.failed & (sample.array <= limit.value)
    failures, trials = int(failing.sum()), int(np.sum(~unknown))
    counted = (failures, trials) if limit.sign > 0 else (failures + int(unknown.sum()), sample.n)
    upper, lower = (
        binomial_upper(*counted, request.confidence),
        binomial_lower(failures, sample.n, request.confidence),
    )
    beta = beta_from_pf(upper) if upper < 1 else None
    note = f"Binomial, for any family: {failures:,} failed among the {trials:,} tests that settle it."
    bound = FamilyBound(upper, beta, lower, verdict_for(lower, upper, request.target_pf), Diagnostic("not_run", ""))
    return bound, Estimate(upper, beta, "exact", note)


def run(request: AssessRequest) -> Assessment:
    sample, family, limit, target = request.sample, request.family, request.limit, request.target_pf
    families = {name: _family_bound(request, name) for name in FAMILIES}
    own, estimates = families[family], (points := _point_estimates(request)).estimates
    batches, inference, allowable, needed = check_batches(sample), None, None, None
    if not sample.can_be_fitted:
        bound, (own, estimates["exact"]) = "binomial", counted_bound(request)
        if target is not None and own.verdict == "not_shown" and limit.sign > 0 and not own.lower_pf:
            needed = math.ceil(math.log1p(-request.confidence) / math.log1p(-target))
    else:
        bound, pooled, inference = "pooled", infer(sample, family), bounding_inference(sample, family)
        estimates["exact"] = Estimate.from_beta(pooled.beta_bounds(limit, request.confidence)[0], pooled.kind)
        if batches.status == "failed":
            bound, estimates["between_batches"] = "between_batches", Estimate(own.pf, own.beta, "approximate")
        elif target is not None and own.verdict == "not_shown":
            needed = tests_needed(sample, family, limit, target, request.confidence)
        if batches.status == "passed":  # few batches can hide a difference from the test
            wider = beta_bounds(sample, family, limit, request.confidence, unpooled=True)[0]
            estimates["between_batches"] = Estimate.from_beta(wider, "approximate")
        if target is not None:
            limits = [each.allowable(target, limit.sign, request.confidence) for each in (pooled, inference)]
            allowable = min(limits) if limit.sign > 0 else max(limits)
    return Assessment(
        request=request,
        n=sample.n,
        runouts=int(np.sum(~sample.failed)),
        mean=sample.mean,
        std=sample.std,
        family=family,
        confidence=request.confidence,
        target_pf=target,
        seed=request.seed,
        verdict=own.verdict,
        bound=bound,
        upper_pf=own.pf,
        lower_pf=own.lower_pf,
        estimates=estimates,
        diagnostics={"fit": families[family].fit, "outliers": check_outliers(sample, family), "batches": batches},
        families=families,
        limit_for_target=allowable,
        tests_needed=needed,
        inference=inference,
        curves=points.curves,
        resampled=points.resampled,
    )
