"""Every estimator's Pf for one sample. Only the bounds carry a guarantee."""

from dataclasses import dataclass

import numpy as np

from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.result import Estimate
from relcore.analyses.assess.ruling import Finding, worst_bound
from relcore.analyses.common.estimator_labels import ESTIMATOR_LABELS
from relcore.core import wording, work
from relcore.core.cache import memoised
from relcore.estimation import bootstrap
from relcore.estimation.batches import is_batched
from relcore.estimation.cdf_fits import fit_cdf
from relcore.estimation.fitted_families import Curve
from relcore.estimation.inference import fitted_curve, infer
from relcore.estimation.pf_bounds import beta_bounds_outside, either
from relcore.estimation.sample import FEWEST_VALUES, Limit, Sample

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


def _classical_alone(sample: Sample, request: AssessRequest) -> PointEstimates:
    """Where the other estimators do not apply."""
    note = "Censored maximum likelihood."
    if sample.known:
        reason = "It cannot use what is known beforehand."
        note = "With the scatter known beforehand."
    elif sample.censored:
        reason = (
            f"It needs every value, and some are {'run-outs' if sample.runouts else 'known only to be under a number'}."
        )
    else:
        reason = f"It needs at least {FEWEST_VALUES} of the values themselves."
        note = ""
    estimates = dict.fromkeys(ESTIMATOR_LABELS, Estimate.absent(reason))
    if not sample.takes_a_family:
        return PointEstimates(estimates, {}, np.zeros(0))
    inference = infer(sample, request.fitted_family)
    if inference.open_side:
        estimates["classical"] = Estimate.absent("These tests give a bound, but no best estimate.")
        return PointEstimates(estimates, {}, np.zeros(0))
    beta = either([inference.curve.beta(limit) for limit in request.limits])
    estimates["classical"] = Estimate.from_beta(beta, note=note)
    return PointEstimates(estimates, {"classical": inference.curve}, np.zeros(0))


def _past_one_limit(sample: Sample, limit: Limit, request: AssessRequest) -> PointEstimates:
    family = request.fitted_family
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


def _sum(below: Estimate, above: Estimate) -> Estimate:
    if below.beta is None or above.beta is None:
        return below if below.beta is None else above
    return Estimate.from_beta(either([below.beta, above.beta]))


def point_estimates(sample: Sample, request: AssessRequest) -> PointEstimates:
    """With two limits, each is the sum of its two sides. Only the classical curve then serves both."""
    if sample.known or sample.censored or not sample.can_be_checked:
        return _classical_alone(sample, request)
    first, *others = (_past_one_limit(sample, limit, request) for limit in request.limits)
    if not others:
        return first
    estimates = {name: _sum(each, others[0].estimates[name]) for name, each in first.estimates.items()}
    return PointEstimates(estimates, {"classical": first.curves["classical"]}, np.zeros(0))


def unaided_pf(finding: Finding, request: AssessRequest, pooled: bool) -> float | None:
    """The bound without what is known beforehand. Tests with no scatter of their own can only be counted."""
    sample = finding.sample
    if sample.known is None:
        return None
    return worst_bound(sample.unaided, finding.in_play, request, pooled) if sample.has_scatter else finding.count.upper


def bound_estimates(finding: Finding, request: AssessRequest) -> dict[str, Estimate]:
    sample = finding.sample
    family = request.fitted_family
    count = finding.count
    if finding.family is None:
        settling = wording.plural(count.settled, "test that settles", "tests that settle")
        note = f"Binomial, for any family: {count.failures:,} failed among the {settling} it."
        return {"exact": Estimate(count.upper, count.beta, "exact", note)}
    pooled = beta_bounds_outside(sample, family, request.limits, request.confidence, True)[0]
    found = {"exact": Estimate.from_beta(pooled, infer(sample, family).kind)}
    if is_batched(sample):
        apart = beta_bounds_outside(sample, family, request.limits, request.confidence, False)[0]
        found["between_batches"] = Estimate.from_beta(apart, "approximate")
    return found
