"""From test results to a verdict."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore import checks, work
from relcore.errors import InputError
from relcore.estimation import bootstrap
from relcore.estimation.assessment import Assessment, AssessRequest, FamilyBound
from relcore.estimation.cdf_fits import fit_cdf
from relcore.estimation.diagnostics import check_fit, check_outliers
from relcore.estimation.families import FAMILIES, Curve
from relcore.estimation.inference import fitted_curve, infer, tests_needed
from relcore.estimation.sample import Limit, Sample
from relcore.memo import memoised
from relcore.probability import pf_from_beta, verdict_for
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
        for name, (location, scale) in zip(
            names, fit_cdf(values, standard, constraint).values(), strict=True
        ):
            curves[name] = curve.adjusted(-sign * location, scale)
    return curves


def _point_estimates(request: AssessRequest) -> _Estimates:
    sample, family, limit = request.sample, request.family, request.limit
    curves = {"classical": fitted_curve(sample, family), **_cdf_curves(sample, family, limit.sign)}
    estimates = {name: Estimate.from_beta(curve.beta(limit)) for name, curve in curves.items()}
    resamples = bootstrap.default_resamples(sample.n)
    betas = bootstrap.resampled_betas(sample, family, limit, resamples, request.seed)
    place, tail = bootstrap.tail_counts(resamples, request.confidence)
    summaries = {"bootstrap_percentile": betas[place], "bootstrap_cvar": bootstrap.mean_pf_beta(betas[:tail])}
    for name, beta in summaries.items():
        if place == 0:
            estimates[name] = Estimate.absent(
                f"{resamples:,} resamples are too few for this conservativeness."
            )
        elif not np.isfinite(beta):
            estimates[name] = Estimate.absent("Too many resamples repeat one value and have no scatter.")
        else:
            estimates[name] = Estimate.from_beta(float(beta))
    return _Estimates(estimates, curves, betas)


def _family_bound(request: AssessRequest, family: str) -> FamilyBound:
    try:
        inference = infer(request.sample, family)
        safe, hopeful = inference.beta_bounds(request.limit, request.confidence)
    except InputError as error:
        if family == request.family:
            raise
        return FamilyBound(None, None, None, None, Diagnostic("not_run", str(error)))
    upper, lower = pf_from_beta(safe), pf_from_beta(hopeful)
    verdict = verdict_for(lower, upper, request.target_pf)
    return FamilyBound(upper, safe, lower, verdict, check_fit(request.sample, family))


def run(request: AssessRequest) -> Assessment:
    sample, family, limit, target = request.sample, request.family, request.limit, request.target_pf
    inference = infer(sample, family)
    families = {name: _family_bound(request, name) for name in FAMILIES}
    own = families[family]
    points = _point_estimates(request)
    needed = None
    if target is not None and own.verdict == "not_shown":
        needed = tests_needed(sample, family, limit, target, request.confidence)
    return Assessment(
        request=request,
        n=sample.n,
        mean=sample.mean,
        std=sample.std,
        family=family,
        confidence=request.confidence,
        target_pf=target,
        seed=request.seed,
        verdict=own.verdict,
        upper_pf=own.pf,
        lower_pf=own.lower_pf,
        estimates={**points.estimates, "exact": Estimate(own.pf, own.beta, inference.kind)},
        diagnostics={
            "fit": own.fit,
            "outliers": check_outliers(sample, family),
            "batches": Diagnostic("not_run", "No batches were given."),
        },
        families=families,
        limit_for_target=None
        if target is None
        else inference.allowable(target, limit.sign, request.confidence),
        tests_needed=needed,
        inference=inference,
        curves=points.curves,
        resampled=points.resampled,
    )
