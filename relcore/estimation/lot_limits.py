"""Vangel's limits on the minimum and the mean of a new lot, as CMH-17 uses them."""

import math

import numpy as np
from scipy import special

from relcore.core.arrays import Array, Numbers
from relcore.core.cache import memoised
from relcore.core.roots import solve_increasing
from relcore.estimation.moment_fits import pooled_std
from relcore.estimation.sample import Sample

LARGEST_LOT = 1000
_GAPS = np.linspace(0, 12, 4801)  # the mean less the minimum, in deviations
_NODES, _WEIGHTS = special.roots_legendre(96)


def _density(x: Array) -> Array:
    return np.exp(-x * x / 2) / math.sqrt(2 * math.pi)


@memoised
def _gap_cdf(n: int) -> Array:
    """Of the mean less the minimum of n standard normal values, on _GAPS, by McKay and Nair's recursion."""
    cdf = np.ones_like(_GAPS)
    for j in range(2, n + 1):
        rho = j / (j - 1)
        heights = j * math.sqrt(rho) * _density(_GAPS * math.sqrt(rho)) * np.interp(rho * _GAPS, _GAPS, cdf)
        cdf = np.concatenate([[0], np.cumsum(heights[1:] + heights[:-1])])
        cdf /= cdf[-1]  # or the quadrature's error would grow with every step
    return cdf


def chance_to_pass(n: int, least_minimum: Numbers, least_mean: Numbers) -> Array:
    """For a lot of n standard normal values. The limits broadcast."""
    root = math.sqrt(n)
    start = np.clip(root * np.maximum(least_mean, least_minimum), -9, 9)[..., None]
    scores = start + (9 - start) * (_NODES + 1) / 2
    gaps = scores / root - np.asarray(least_minimum)[..., None]
    return (_density(scores) * np.interp(gaps, _GAPS, _gap_cdf(n)) * (9 - start) / 2) @ _WEIGHTS


def _factors_at(n: int, q: Numbers) -> tuple[Array, Array]:
    """At which each limit alone rejects the share q."""
    return -special.ndtri(-np.expm1(np.log1p(-q) / n)), -special.ndtri(q) / math.sqrt(n)


@memoised
def lot_factors(n: int, alpha: float) -> tuple[float, float]:
    """k1 and k2, so that a minimum under -k1 or a mean under -k2 has the chance alpha, and each is as likely."""

    def excess(score: Array) -> Array:
        k1, k2 = _factors_at(n, special.ndtr(score))
        return (1 - chance_to_pass(n, -k1, -k2)) / alpha - 1

    k1, k2 = _factors_at(n, special.ndtr(solve_increasing(excess, special.ndtri(0.75 * alpha), 0.1, 1e-8)))
    return float(k1), float(k2)


def share_rejected(n: int, qualification_size: int, k1: float, k2: float) -> float:
    """Of good lots, over the qualification campaigns that could have set the limits."""
    scores, weights = special.roots_hermitenorm(31)
    mean = scores[:, None] / math.sqrt(qualification_size)
    freedom = qualification_size - 1
    std = np.sqrt(special.chdtri(freedom, np.clip(special.ndtr(scores), 1e-16, 1 - 1e-16)) / freedom)
    return float(1 - weights @ chance_to_pass(n, mean - k1 * std, mean - k2 * std) @ weights / weights.sum() ** 2)


def mean_change_p_value(first: Sample, first_std: float, second: Sample) -> float:
    """The two-sided pooled t test. `first_std` stands for the first sample's own deviation."""
    freedom = first.n + second.n - 2
    pooled = float(pooled_std(first_std, first.n - 1, second.std, second.n - 1))
    error = pooled * math.sqrt(1 / first.n + 1 / second.n)
    return float(2 * special.stdtr(freedom, -abs(first.mean - second.mean) / error))
