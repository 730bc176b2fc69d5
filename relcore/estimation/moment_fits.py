"""A family fitted by its mean and deviation, and the simulated pivot of that fit.

It serves a summary, and knowledge for which a family has no closed form. For a family on the values the pivot is exact
but for the simulation. For one on logarithms it is simulated at the fitted c.o.v., and so is approximate.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array, Numbers
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.estimation.fitted_families import Curve, Family
from relcore.estimation.known import Known
from relcore.estimation.pivots import Pivot

_GREATEST_CONFIDENCE = 0.999  # twenty draws lie beyond it
_BLOCKS, _IN_A_BLOCK = 160, 128
_DRAWS = _BLOCKS * _IN_A_BLOCK
_LARGEST_SIMULATED = 40
_LEAST_MEAN = 1e-4  # of the fitted one


@cache
def _weibull_scales() -> tuple[Array, Array]:
    """The logarithms of a Weibull's c.o.v., and of one over its shape."""
    scales = np.geomspace(1e-4, 30, 2000)
    return np.log(np.expm1(special.gammaln(1 + 2 * scales) - 2 * special.gammaln(1 + scales))) / 2, np.log(scales)


def _parameters(family: Family, mean: Numbers, std: Numbers) -> tuple[Array, Array]:
    """Location and scale. On logarithms, the mean is relative to the curve's origin."""
    standard = family.standard
    if not family.on_logs:
        scale = np.asarray(std) / standard.std
        return mean - standard.mean * scale, scale
    cov = np.asarray(std) / mean
    if standard.skew == 0:
        scale = np.sqrt(np.log1p(cov**2))
        return np.log(mean) - scale**2 / 2, scale
    log_covs, log_scales = _weibull_scales()
    scale = cov * np.exp(np.interp(np.log(cov), log_covs, log_scales - log_covs))
    return np.log(mean) - special.gammaln(1 + scale), scale


def curve_with(family: Family, mean: float, std: float) -> Curve:
    """The family's curve with this mean and deviation. On logarithms, the mean must be positive."""
    location, scale = _parameters(family, 1.0, std / mean) if family.on_logs else _parameters(family, 0.0, std)
    return Curve(family, mean, float(location), float(scale))


def _require_reach(level: Numbers) -> None:
    if np.max(np.abs(np.asarray(level) - 0.5)) > _GREATEST_CONFIDENCE - 0.5 + 1e-9:
        raise InputError(
            "From a summary, or with this kind of known scatter, only the normal's bound reaches past 99.9% "
            "conservativeness. Ask for 99.9% or less."
        )


@dataclass(frozen=True)
class SimulatedPivot(Pivot):
    """Equally likely pairs of `ratio` and `offset`, in blocks of like ratio, each in the order of its offsets."""

    offset: Array

    def chance(self, z: Numbers, limit: Numbers) -> Array:
        return np.mean(np.asarray(limit)[..., None] * self.ratio + self.offset <= np.asarray(z)[..., None], axis=-1)

    def true_position(self, limit: Numbers, level: Numbers) -> Array:
        _require_reach(level)
        return np.vectorize(lambda at, p: np.quantile(at * self.ratio + self.offset, p))(limit, level)

    def tolerance_limit(self, z: Numbers, level: Numbers) -> Array:
        _require_reach(level)
        return np.vectorize(lambda at, p: np.quantile((at - self.offset) / self.ratio, 1 - p))(z, level)

    def draws(self, first: Array, second: Array) -> tuple[Array, Array]:
        block = np.minimum(first * _BLOCKS, _BLOCKS - 1).astype(int)
        place = block * _IN_A_BLOCK + np.minimum(second * _IN_A_BLOCK, _IN_A_BLOCK - 1).astype(int)
        return self.ratio[place], self.offset[place]


@memoised
def _errors(family: Family, cov: float, n: int, stream: int) -> tuple[Array, Array]:
    """For simulated samples of n: the mean's error and the deviation, both in true deviations."""
    law = curve_with(family, 1.0, cov).law
    values = (law.draw(work.stream(0, 70, stream), (n, _DRAWS)) - 1) / cov
    return values.mean(axis=0), values.std(axis=0, ddof=1) if n > 1 else np.ones(_DRAWS)


def _errors_at(family: Family, cov: float, size: float, stream: int) -> tuple[Array, Array]:
    """Larger samples keep the shape of the largest simulated, and shrink as one over the root of their size."""
    n = min(math.floor(size + 1e-9), _LARGEST_SIMULATED)
    error, deviation = _errors(family, cov, n, stream)
    shrink = math.sqrt(n / size)
    return shrink * error, deviation**shrink


def pooled_std(std: Numbers, freedom: float, earlier_std: Numbers, earlier_freedom: float) -> Array:
    """The root of the two variances, each weighed by its degrees of freedom."""
    share = freedom / (freedom + earlier_freedom)
    return np.hypot(math.sqrt(share) * std, math.sqrt(1 - share) * earlier_std)


def _possible_moments(
    family: Family, cov: float, size: float, freedom: float, known: Known | None
) -> tuple[Array, Array]:
    """True means and deviations that would have led to a fit of mean 1 and deviation `cov`."""
    error, deviation = _errors_at(family, cov, size, 0)
    if known and known.cov:
        mean = 1 / np.maximum(1 + cov * error, _LEAST_MEAN)
        return mean, cov * mean
    if known and known.earlier_tests:
        earlier = _errors_at(family, cov, known.earlier_tests, 1)[1]
        deviation = pooled_std(deviation, freedom, earlier, known.earlier_freedom)
    elif known:
        deviation = np.ones(_DRAWS)
    std = cov / deviation
    mean = 1 - std * error
    return np.maximum(mean, _LEAST_MEAN) if family.on_logs else mean, std


@memoised
def simulated_pivot(family: Family, cov: float, size: float, freedom: float, known: Known | None) -> SimulatedPivot:
    """For a mean worth `size` values, whose own deviation has `freedom` degrees. `cov` is the fit's."""
    cov = max(cov, 1e-7)  # under this, a family on logarithms no longer changes its shape
    location, scale = _parameters(family, 1.0, cov)
    true_location, true_scale = _parameters(family, *_possible_moments(family, cov, size, freedom, known))
    ratio = scale / true_scale
    offset = (location - true_location) / true_scale
    blocks = np.argsort(ratio, kind="stable").reshape(_BLOCKS, _IN_A_BLOCK)
    order = np.take_along_axis(blocks, np.argsort(offset[blocks], axis=1), axis=1).ravel()
    return SimulatedPivot(ratio[order], np.full(_DRAWS, 1 / _DRAWS), size, offset[order])
