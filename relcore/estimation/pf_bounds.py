"""Bounds on Pf from one sample: under a family, or by counting."""

from dataclasses import dataclass

import numpy as np

from relcore.core.cache import memoised
from relcore.estimation.batches import inferences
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
