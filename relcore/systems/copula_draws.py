"""Random pairs from a copula."""

import math

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.systems.archimedean import Clayton, Gumbel
from relcore.systems.copulas import Copula


def _elliptical(copula: Copula, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
    first, other = rng.standard_normal((2, *shape))
    scores = np.array([first, copula.theta * first + math.sqrt(1 - copula.theta**2) * other])
    if copula.family == "gaussian":
        return special.ndtr(scores)
    return special.stdtr(copula.freedom, scores / np.sqrt(rng.chisquare(copula.freedom, shape) / copula.freedom))


def _frank_second(theta: float, u: Array, share: Array) -> Array:
    """The conditional quantile."""
    rest = np.log1p(-share) - theta * u
    return (np.logaddexp(rest, np.log(share)) - np.logaddexp(rest, np.log(share) - theta)) / theta


def _by_kendall(copula: Copula, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
    """Genest and Rivest: the sum of the two generators is drawn, and then split at a uniform share."""
    share, pick = rng.random((2, *shape))
    first, second = rng.standard_exponential((2, *shape))
    theta = copula.theta
    form: Clayton | Gumbel
    if copula.family == "gumbel":
        form = Gumbel(theta)
        log_sum = theta * np.log(first + np.where(pick < 1 / theta, second, 0))
    else:
        form = Clayton(theta)
        # The joint chance at the pair is the product of two powers of uniforms.
        log_sum = form.log_generator(np.exp(-first - second / (1 + theta)))
    return form.inverse(log_sum + np.log([share, 1 - share]))


def draw_pairs(copula: Copula, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
    """Two standard normal margins, shaped (2, *shape)."""
    if copula.independent:
        ranks = rng.random((2, *shape))
    elif copula.family == "frank":
        u, share = rng.random((2, *shape))
        ranks = np.array([u, _frank_second(copula.theta, u, share)])
    elif copula.family in ("clayton", "gumbel"):
        ranks = _by_kendall(copula, rng, shape)
    else:
        ranks = _elliptical(copula, rng, shape)
    return special.ndtri(np.clip(ranks, 1e-16, 1 - 1e-16))
