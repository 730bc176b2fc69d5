"""What a sample says about Pf with no family assumed."""

from typing import Any

import numpy as np

from relcore.analyses.common.given_values import sample_and_conditions
from relcore.analyses.sample_bounds.request import SampleBoundsRequest
from relcore.analyses.sample_bounds.result import DirectEstimate, MomentEstimate, SampleBounds
from relcore.bounds.chernov import moment_bounds
from relcore.bounds.chernov_estimates import Series, direct_curve, direct_estimates, series_order
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError
from relcore.estimation.sample import Limit
from relcore.probability.pf_and_beta import SMALLEST_PF, binomial_upper


def run(request: SampleBoundsRequest) -> SampleBounds:
    sample, limit = request.sample, request.limit
    sample.require_scatter()
    margins = limit.sign * (sample.array - limit.value) / sample.std
    if not np.abs(margins).max() < 1e12:
        raise InputError("The limit is over 10¹² standard deviations from the values. Check its units.")
    mean = float(margins.mean())
    diagnostics = {}
    if sample.reading_doubts:
        diagnostics["reading"] = Diagnostic("failed", " ".join(sample.reading_doubts))
    pf, t = direct_estimates(margins[None], request.max_cov)
    direct = DirectEstimate(max(float(pf[0]), SMALLEST_PF), -float(t[0]), float(direct_curve(margins, t)[1][0]))
    order = series_order(margins)
    if mean <= 0:
        moments = MomentEstimate(1.0, 0.0, order)
        diagnostics["mean"] = Diagnostic("failed", "The mean is on the failing side, so every estimate is 1.")
    elif order == 0:
        moments = MomentEstimate(None, None, 0)
        diagnostics["moments"] = Diagnostic("failed", "Even the first two moments are too uncertain for the series.")
    else:
        least, at = Series(margins, order).minimum()
        moments = MomentEstimate(max(least, SMALLEST_PF), -at, order)
    failures = int(np.sum(margins <= 0))
    binomial = binomial_upper(failures, sample.n, request.confidence)
    tchebychev, cantelli = map(float, moment_bounds(mean))
    return SampleBounds(
        request,
        margins,
        sample.n,
        failures,
        request.confidence,
        direct,
        moments,
        tchebychev,
        cantelli,
        binomial,
        diagnostics,
    )


def sample_bounds(
    values: Any,
    *,
    fails_below: float | None = None,
    fails_above: float | None = None,
    max_cov: float = 0.2,
    confidence: float = 0.95,
) -> SampleBounds:
    """The binomial bound on Pf, and estimates of the Chernov, Cantelli and Tchebychev bounds, from test results.

    The direct Chernov estimate stops where its coefficient of variation reaches `max_cov`.
    """
    sample, conditions = sample_and_conditions(values)
    if conditions is not None:
        raise InputError("These bounds are for one condition. Read the file with the rows of the others left out.")
    return run(SampleBoundsRequest(sample, Limit.of(fails_below, fails_above), max_cov, confidence))
