"""Bounds on Pf from one sample: under a family, or by counting."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core.cache import memoised
from relcore.estimation.batches import inferences
from relcore.estimation.fitted_families import EVERY_FAMILY
from relcore.estimation.sample import Limit, Sample
from relcore.probability.pf_and_beta import beta_from_pf, binomial_lower, binomial_upper


@dataclass(frozen=True)
class Count:
    """Binomial bounds, which hold for any family. `settled` counts the tests that failed or got past the limit."""

    failures: int
    settled: int
    lower: float
    upper: float

    @property
    def beta(self) -> float | None:
        return beta_from_pf(self.upper) if self.upper < 1 else None


@memoised
def beta_bounds(
    sample: Sample, family: str, limit: Limit, confidence: float, pooled: bool = False
) -> tuple[float, float]:
    """The conservative and the optimistic beta: for a part from a new batch, unless `pooled`. Raises InputError where
    the family cannot hold the values or the limit."""
    found = [each.beta_bounds(limit, confidence) for each in inferences(sample, family, pooled)]
    return min(safe for safe, _ in found), max(hopeful for _, hopeful in found)


def either(betas: Sequence[float]) -> float:
    """The beta of the sum of their Pfs."""
    if len(betas) == 1:
        return betas[0]
    log_sum = special.logsumexp(special.log_ndtr(-np.asarray(betas)))
    return -float(special.ndtri_exp(min(log_sum, -1e-16)))


def within_reach(family: str, limits: Sequence[Limit]) -> Sequence[Limit]:
    """Of two limits, a family on logarithms never passes a lower one at or under zero."""
    return limits[1:] if len(limits) == 2 and EVERY_FAMILY[family].on_logs and limits[0].value <= 0 else limits


def beta_bounds_outside(
    sample: Sample, family: str, limits: Sequence[Limit], confidence: float, pooled: bool = False
) -> tuple[float, float]:
    """As `beta_bounds`, for failure past one limit or either of two. The upper bounds on Pf add up. The lower bound is
    the higher of the two."""
    found = [beta_bounds(sample, family, limit, confidence, pooled) for limit in within_reach(family, limits)]
    return either([safe for safe, _ in found]), min(hopeful for _, hopeful in found)


@memoised
def allowable(
    sample: Sample, family: str, pf: float, sign: int, confidence: float, pooled: bool = False, size: int | None = None
) -> float:
    """The limit at which the upper bound is `pf`. Sign 1 is for failure below it."""
    values = [each.allowable(pf, sign, confidence) for each in inferences(sample, family, pooled, size)]
    return min(values) if sign > 0 else max(values)


def count_outside(sample: Sample, limits: Sequence[Limit], confidence: float) -> Count:
    """As `count_failures`, for one limit or two. Between two, only a value that is known counts as safe."""
    if sample.summary:
        return Count(0, 0, 0.0, 1.0)
    if len(limits) == 1:
        return count_failures(sample, limits[0], confidence)
    failures = sum(count_failures(sample, limit, confidence).failures for limit in limits)
    inside = int(np.sum(sample.failed & (sample.array > limits[0].value) & (sample.array < limits[1].value)))
    lower = binomial_lower(failures, sample.n, confidence)
    return Count(failures, failures + inside, lower, binomial_upper(sample.n - inside, sample.n, confidence))


def count_failures(sample: Sample, limit: Limit, confidence: float) -> Count:
    """A specimen that may lie on either side of the limit is never counted as safe. A run-out short of a lower limit
    says nothing; any other counts as a failure in the upper bound."""
    short = int(np.sum((sample.sides > 0) & (sample.array < limit.value)))
    maybe_under = int(np.sum((sample.sides < 0) & (sample.array > limit.value)))
    if limit.sign > 0:
        failures = int(np.sum((sample.sides <= 0) & (sample.array <= limit.value)))
        upper = binomial_upper(failures + maybe_under, sample.n - short, confidence)
    else:
        failures = int(np.sum((sample.sides >= 0) & (sample.array >= limit.value)))
        upper = binomial_upper(failures + short + maybe_under, sample.n, confidence)
    return Count(failures, sample.n - short - maybe_under, binomial_lower(failures, sample.n, confidence), upper)
