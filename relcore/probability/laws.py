"""Probability laws by their natural parameters, accurate in both tails."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from relcore.core.arrays import Array, Numbers
from relcore.probability.normal_and_extreme import Standard

_FARTHEST = 37.0  # the last normal score whose tail a double can hold


class Law:
    """Its methods work elementwise. `tail` and `tail_quantile` work from the lower end, or from the upper end when
    `upper` is set. Normal scores are held within ±37."""

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        raise NotImplementedError

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        raise NotImplementedError

    def tail_rate(self, upper: bool) -> float:
        """The largest t for which exp(t |x|) has a mean in this tail."""
        return math.inf

    def from_normal(self, u: Numbers) -> Array:
        u = np.clip(u, -_FARTHEST, _FARTHEST)
        p = np.asarray(special.ndtr(-np.abs(u)))
        high = np.asarray(u > 0)
        x = np.empty(p.shape)
        x[high] = self.tail_quantile(p[high], True)
        x[~high] = self.tail_quantile(p[~high])
        return x

    def to_normal(self, x: Numbers) -> Array:
        below = self.tail(x)
        above = self.tail(x, True)
        return np.clip(np.where(below < above, special.ndtri(below), -special.ndtri(above)), -_FARTHEST, _FARTHEST)

    def draw(self, rng: np.random.Generator, shape: Any) -> Array:
        return self.from_normal(rng.standard_normal(shape))

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation."""
        return self.moments_by_quadrature()

    def moments_by_quadrature(self) -> tuple[float, float]:
        """Accurate unless a tail falls only as a power."""
        u, weight = normal_nodes(14.0, 701)
        x = self.from_normal(u)
        mean = float(x[350] + weight @ (x - x[350]))
        return mean, float(np.sqrt(weight @ (x - mean) ** 2))


def normal_nodes(reach: float, count: int) -> tuple[Array, Array]:
    """The trapezoid rule for a mean over a standard normal variable: nodes and weights, each shaped (count,)."""
    u = np.linspace(-reach, reach, count)
    weight = np.exp(-u * u / 2)
    return u, weight / weight.sum()


@dataclass(frozen=True)
class LocationScale(Law):
    """Normal and Gumbel; on logarithms, lognormal and Weibull."""

    standard: Standard
    location: Any  # a number, or an array of them along the last axis
    scale: Any
    on_logs: bool = False

    def log_density(self, x: Array) -> Array:
        """Of the value, or of its logarithm."""
        z = ((np.log(x) if self.on_logs else x) - self.location) / self.scale
        return self.standard.log_pdf(z) - np.log(self.scale)

    def _value(self, z: Array) -> Array:
        value = z * self.scale
        value += self.location
        return np.exp(value) if self.on_logs else value

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        z = np.asarray((np.log(np.maximum(x, 1e-320)) if self.on_logs else x) - self.location) / self.scale
        return self.standard.mirrored.cdf(-z) if upper else self.standard.cdf(z)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        return self._value(-self.standard.mirrored.quantile(p) if upper else self.standard.quantile(p))

    def from_normal(self, u: Numbers) -> Array:
        return self._value(self.standard.from_score(u))

    def draw(self, rng: np.random.Generator, shape: Any) -> Array:
        if self.standard.skew == 0:
            return self._value(rng.standard_normal(shape))
        return self._value(-self.standard.skew * np.log(rng.standard_exponential(shape)))

    def tail_rate(self, upper: bool) -> float:
        if not upper or (self.standard.skew == 0 and not self.on_logs):
            return math.inf
        if not self.on_logs:
            return 1 / self.scale
        return math.inf if self.standard.skew < 0 and self.scale < 1 else 0.0


@dataclass(frozen=True)
class Gamma(Law):
    """With a shape of 1, the exponential."""

    shape: float
    scale: float

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        return (special.gammaincc if upper else special.gammainc)(self.shape, np.maximum(x, 0) / self.scale)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        if self.shape == 1:
            return -self.scale * (np.log(p) if upper else np.log1p(-p))
        return self.scale * (special.gammainccinv if upper else special.gammaincinv)(self.shape, p)

    def draw(self, rng: np.random.Generator, shape: Any) -> Array:
        return rng.gamma(self.shape, self.scale, shape)

    def tail_rate(self, upper: bool) -> float:
        return 1 / self.scale if upper else math.inf


@dataclass(frozen=True)
class Bounded(Law):
    """Uniform. Subclasses change the share of the width that lies within a given probability of an end."""

    low: float
    high: float

    def _chance(self, share: Array, upper: bool) -> Array:
        return share

    def _share(self, p: Array, upper: bool) -> Array:
        return p

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        reach = self.high - x if upper else x - self.low
        return self._chance(np.clip(reach / (self.high - self.low), 0, 1), upper)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        reach = (self.high - self.low) * self._share(np.asarray(p, dtype=float), upper)
        return self.high - reach if upper else self.low + reach

    def draw(self, rng: np.random.Generator, shape: Any) -> Array:
        return self.tail_quantile(rng.random(shape))


@dataclass(frozen=True)
class Beta(Bounded):
    """Between `low` and `high`, with the shapes `a` and `b`."""

    a: float
    b: float

    def _chance(self, share: Array, upper: bool) -> Array:
        return special.betainc(*(self.a, self.b)[:: -1 if upper else 1], share)

    def _share(self, p: Array, upper: bool) -> Array:
        # The inverse gives NaN for some probabilities far under any that matter.
        return special.betaincinv(*(self.a, self.b)[:: -1 if upper else 1], np.maximum(p, 1e-60))

    def draw(self, rng: np.random.Generator, shape: Any) -> Array:
        return self.low + (self.high - self.low) * rng.beta(self.a, self.b, shape)


@dataclass(frozen=True)
class Triangular(Bounded):
    """Between `low` and `high`, with its peak at `mode`."""

    mode: float

    def _peak(self, upper: bool) -> float:
        share = (self.high - self.mode if upper else self.mode - self.low) / (self.high - self.low)
        return min(max(share, 1e-300), 1 - 1e-16)

    def _chance(self, share: Array, upper: bool) -> Array:
        peak = self._peak(upper)
        return np.where(share <= peak, share**2 / peak, (share * (2 - share) - peak) / (1 - peak))

    def _share(self, p: Array, upper: bool) -> Array:
        peak = self._peak(upper)
        beyond = (p + peak * (1 - p)) / (1 + np.sqrt((1 - p) * (1 - peak)))
        return np.where(p <= peak, np.sqrt(p * peak), beyond)


@dataclass(frozen=True)
class Student(Law):
    """Centred on 0, with a scale of 1."""

    freedom: float

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        return special.stdtr(self.freedom, -x if upper else x)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        return special.stdtrit(self.freedom, np.maximum(p, 1e-100)) * (-1 if upper else 1)

    def draw(self, rng: np.random.Generator, shape: Any) -> Array:
        return rng.standard_t(self.freedom, shape)

    def tail_rate(self, upper: bool) -> float:
        return 0.0


@dataclass(frozen=True)
class Truncated(Law):
    """The `parent` between `low` and `high`, either of which may be infinite."""

    parent: Law
    low: float
    high: float

    def _ends(self, upper: bool) -> tuple[float, float, bool]:
        """The parent's tail at the near and the far end, taken from whichever side keeps the digits."""
        near, far = (self.high, self.low) if upper else (self.low, self.high)
        side = upper if self.parent.tail(near, upper) < 0.5 else not upper
        return float(self.parent.tail(near, side)), float(self.parent.tail(far, side)), side

    @property
    def mass(self) -> float:
        near, far, _ = self._ends(False)
        return abs(far - near)

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        near, far, side = self._ends(upper)
        return np.clip((self.parent.tail(x, side) - near) / (far - near), 0, 1)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        near, far, side = self._ends(upper)
        return np.clip(
            self.parent.tail_quantile(np.maximum(near + p * (far - near), 1e-320), side), self.low, self.high
        )

    def tail_rate(self, upper: bool) -> float:
        return math.inf if math.isfinite(self.high if upper else self.low) else self.parent.tail_rate(upper)


@dataclass(frozen=True)
class Foreign(Law):
    """A SciPy distribution, frozen or of the newer kind."""

    source: Any

    def _method(self, *names: str) -> Any:
        return next(getattr(self.source, name) for name in names if hasattr(self.source, name))

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        return np.asarray((self._method("sf", "ccdf") if upper else self.source.cdf)(x), dtype=float)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        inverse = self._method("isf", "iccdf") if upper else self._method("ppf", "icdf")
        return np.asarray(inverse(np.maximum(p, 1e-50)), dtype=float)
