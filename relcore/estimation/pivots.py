"""What a sample says about the true location and scale: the source of every exact bound.

A value that stands at `limit` in the fitted curve's standard units stands at `limit * ratio + offset`
in the true ones. The ratio (fitted over true scale) is integrated on a grid in its logarithm, where the
trapezoid rule converges geometrically; the offset, given the ratio, has a closed form.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Chebyshev
from scipy import special

from relcore.core.arrays import Array, Numbers
from relcore.core.roots import solve_increasing

NEGLIGIBLE = 28.0  # a log-density this far under its peak carries no weight


@dataclass(frozen=True)
class Pivot:
    """`ratio` is a grid and `weight` its probabilities, both shaped (nodes,). The arguments of each method
    broadcast."""

    ratio: Array
    weight: Array
    size: float

    def offset_cdf(self, offset: Array) -> Array:
        """P(offset or less | ratio); the last axis runs along the grid."""
        raise NotImplementedError

    def offset_quantile(self, node: Array, p: Array) -> Array:
        raise NotImplementedError

    def chance(self, z: Numbers, limit: Numbers) -> Array:
        """The confidence that the limit stands at z or lower in true standard units."""
        offset = np.asarray(z)[..., None] - np.asarray(limit)[..., None] * self.ratio
        return np.clip(self.offset_cdf(offset) @ self.weight, 0.0, 1.0)

    def _width(self, z: Array) -> Array:
        return (2 + np.abs(z)) / np.sqrt(self.size)

    def true_position(self, limit: Numbers, level: Numbers) -> Array:
        """The z at which `chance` equals `level`."""
        at, goal = np.broadcast_arrays(limit, special.ndtri(level))
        return solve_increasing(lambda z: special.ndtri(self.chance(z, at)) - goal, at, self._width(at))

    def tolerance_limit(self, z: Numbers, level: Numbers) -> Array:
        """The limit at which `chance` equals `level`."""
        at, goal = np.broadcast_arrays(z, special.ndtri(level))
        return solve_increasing(lambda limit: goal - special.ndtri(self.chance(at, limit)), at, self._width(at))

    def draws(self, first: Array, second: Array) -> tuple[Array, Array]:
        """Ratios and offsets from two arrays of uniform numbers."""
        node = np.minimum(np.searchsorted(np.cumsum(self.weight), first), len(self.ratio) - 1)
        return self.ratio[node], self.offset_quantile(node, second)


@dataclass(frozen=True)
class NormalPivot(Pivot):
    """The offset is normal, whatever the ratio."""

    def offset_cdf(self, offset: Array) -> Array:
        return special.ndtr(np.sqrt(self.size) * offset)

    def offset_quantile(self, node: Array, p: Array) -> Array:
        return special.ndtri(p) / np.sqrt(self.size)


@dataclass(frozen=True)
class ExtremePivot(Pivot):
    """Lawless's conditional method; `skew` 1 mirrors it for the largest extreme value."""

    log_total: Array
    skew: int

    def offset_cdf(self, offset: Array) -> Array:
        argument = np.exp(np.minimum(self.log_total - self.skew * offset, 700))
        return (special.gammainc if self.skew < 0 else special.gammaincc)(self.size, argument)

    def offset_quantile(self, node: Array, p: Array) -> Array:
        inverse = special.gammaincinv if self.skew < 0 else special.gammainccinv
        return self.skew * (self.log_total[node] - np.log(inverse(self.size, p)))


def ratio_span(log_density: Callable[[Array], Array], size: float) -> tuple[float, float]:
    """The range of log ratios that carries the weight. The density peaks near zero."""
    steps = 1.25 ** np.arange(19) / np.sqrt(size)
    grid = np.concatenate([-steps[::-1], [0.0], steps[steps < 8]])
    values = log_density(grid)
    kept = np.flatnonzero(values > values.max() - NEGLIGIBLE)
    return float(grid[max(kept[0] - 1, 0)]), float(grid[min(kept[-1] + 1, len(grid) - 1)])


def ratio_grid(span: tuple[float, float], size: float) -> Array:
    """Log ratios across the span: more for few tests, whose density is wide."""
    return np.linspace(*span, 4096 if size < 4 else 1024 if size < 12 else 512)


def normalised(log_weight: Array) -> Array:
    """Weights that add up to 1, from their logarithms."""
    weight = np.exp(log_weight - log_weight.max())
    return weight / weight.sum()


def normal_pivot(size: float, freedom: float | None = None) -> NormalPivot:
    """For a mean worth `size` values and a deviation with `freedom` degrees (size - 1 unless given)."""
    degrees = size - 1 if freedom is None else freedom

    def log_density(u: Array) -> Array:
        return degrees * (u - np.expm1(2 * u) / 2)

    grid = ratio_grid(ratio_span(log_density, degrees), degrees + 1)
    return NormalPivot(np.exp(grid), normalised(log_density(grid)), size)


def time_stop_terms(values: Array, failed: Array, repeat: float) -> tuple[float, float]:
    """For tests that ran on past the last failure: the part of a failure to count at the longest run-out, and the
    degrees of freedom to add.

    The next failure lies somewhere past the stop, so half of it is counted there, as in a mid-p rule. And where
    nearly all run out, r failures have r gaps to the stop, not the r - 1 of a test that ends on one of them.
    """
    beyond = float(np.mean(values > values[failed].max()))
    half = 0.5 * min(repeat, 1) if beyond > 0 else 0.0
    return half, half * beyond


class ExtremeConfiguration:
    """A sample, standardised by its maximum-likelihood fit, from which pivots of any size follow."""

    def __init__(self, standardised: Array, failed: Array, skew: int) -> None:
        values = -skew * standardised
        self._skew = skew
        self._failures = int(failed.sum())
        self._given = (values, failed)
        self._failed_mean = float(values[failed].mean())
        self._values, self._counts = np.unique(values, return_counts=True)

    def _log_total(self, log_ratio: Array) -> Array:
        top = self._values[-1]
        parts = np.array_split(np.exp(log_ratio), 1 + len(log_ratio) * len(self._values) // 1_000_000)
        return np.concatenate([np.log(np.exp(np.outer(t, self._values - top)) @ self._counts) + t * top for t in parts])

    def pivot(self, repeat: float = 1.0) -> ExtremePivot:
        """`repeat` counts every value that many times: a larger sample that looks the same."""
        half, freedom = time_stop_terms(*self._given, repeat)
        size = self._failures * repeat + half
        failed_sum = self._failures * repeat * self._failed_mean + half * self._values[-1]

        def log_density(u: Array, log_total: Array) -> Array:
            return (size - 1 + freedom) * u + np.exp(u) * failed_sum - size * log_total

        span = ratio_span(lambda u: log_density(u, self._log_total(u)), size)
        grid = ratio_grid(span, size)
        if len(self._values) > 200:
            log_total = Chebyshev.interpolate(self._log_total, 24 if size > 200 else 200, span)(grid)
        else:
            log_total = self._log_total(grid)
        weight = normalised(log_density(grid, log_total))
        return ExtremePivot(np.exp(grid), weight, size, log_total + np.log(repeat), self._skew)
