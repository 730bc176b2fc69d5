"""The bootstrap distribution of the classical estimate, and its two conservative summaries."""

import math

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.estimation.classical_fits import classical_fits
from relcore.estimation.inference import fitted_curve
from relcore.estimation.sample import Limit, Sample


def default_resamples(n: int) -> int:
    """Fewer for a large sample, where each is costly and they differ little."""
    return 5000 if n <= 2000 else 1000


@memoised
def _resampled_fits(sample: Sample, family: str, resamples: int, seed: int) -> Array:
    curve = fitted_curve(sample, family)
    values = np.sort(curve.standardise(sample.array))

    def fit(block: tuple[int, int]) -> tuple[Array, Array]:
        picks = work.stream(seed, block[0]).integers(0, sample.n, (block[1], sample.n))
        return classical_fits(values[picks], curve.family.standard)

    return np.hstack(list(work.in_order(fit, work.blocks(resamples, 100_000 // sample.n), "Resampling")))


def resampled_betas(sample: Sample, family: str, limit: Limit, resamples: int, seed: int) -> Array:
    """The classical beta of each resample, least safe first, shaped (resamples,). One with no scatter is infinite."""
    curve = fitted_curve(sample, family)
    location, scale = _resampled_fits(sample, family, resamples, seed)
    gap = curve.standard_limit(limit) - location
    betas = -limit.sign * curve.family.standard.score(gap / np.where(scale > 0, scale, 1.0))
    # A resample with no scatter is all safe or all failed.
    return np.sort(np.where(scale > 0, betas, np.where(limit.sign * gap < 0, np.inf, -np.inf)))


def tail_counts(resamples: int, confidence: float) -> tuple[int, int]:
    """The percentile's place among the betas, least safe first, and how many of them CVaR averages."""
    place = math.floor((1 - confidence) * resamples + 1e-9)
    return min(place, resamples - 1), min(max(round(2 * (1 - confidence) * resamples), 1), resamples)


def mean_pf_beta(betas: Array) -> Array:
    """The beta of the mean Pf along the last axis, accurate near Pf = 0 and Pf = 1."""
    with np.errstate(divide="ignore"):
        failing, safe = (special.logsumexp(special.log_ndtr(s * betas), axis=-1) for s in (-1, 1))
    size = math.log(betas.shape[-1])
    rarer = special.ndtri_exp(np.minimum(failing, safe) - size)
    return np.where(failing < safe, -rarer, rarer)
