"""Every estimator's Pf for one sample. Only the bounds carry a guarantee."""

from dataclasses import dataclass

import numpy as np

from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.result import Estimate
from relcore.analyses.assess.ruling import Finding
from relcore.analyses.common.estimator_labels import ESTIMATOR_LABELS
from relcore.core import work
from relcore.core.cache import memoised
from relcore.estimation import bootstrap
from relcore.estimation.batches import is_batched
from relcore.estimation.cdf_fits import fit_cdf
from relcore.estimation.fitted_families import Curve
from relcore.estimation.inference import fitted_curve, infer
from relcore.estimation.pf_bounds import beta_bounds
from relcore.estimation.sample import Sample

_CDF_FIT_NAMES = {None: ("rms_fit", "ks_fit"), "csp": ("csp", "csp_ks"), "cec": ("cec", "cec_ks")}


@dataclass(frozen=True)
class PointEstimates:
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


def point_estimates(sample: Sample, request: AssessRequest) -> PointEstimates:
    family, limit = request.fitted_family, request.limit
    if sample.censored:
        some = "run-outs" if sample.runouts else "known only to be under a number"
        absent = dict.fromkeys(ESTIMATOR_LABELS, Estimate.absent(f"It needs every value, and some are {some}."))
        if not sample.can_be_fitted:
            return PointEstimates(absent, {}, np.zeros(0))
        curve = fitted_curve(sample, family)
        classical = Estimate.from_beta(curve.beta(limit), note="Censored maximum likelihood.")
        return PointEstimates({**absent, "classical": classical}, {"classical": curve}, np.zeros(0))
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
    return PointEstimates(estimates, curves, betas)


def bound_estimates(finding: Finding, request: AssessRequest) -> dict[str, Estimate]:
    sample = finding.sample
    family = request.fitted_family
    count = finding.count
    if finding.family is None:
        note = f"Binomial, for any family: {count.failures:,} failed among the {count.settled:,} tests that settle it."
        return {"exact": Estimate(count.upper, count.beta, "exact", note)}
    pooled = beta_bounds(sample, family, request.limit, request.confidence, True)[0]
    found = {"exact": Estimate.from_beta(pooled, infer(sample, family).kind)}
    if is_batched(sample):
        apart = beta_bounds(sample, family, request.limit, request.confidence, False)[0]
        found["between_batches"] = Estimate.from_beta(apart, "approximate")
    return found
