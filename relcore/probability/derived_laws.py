"""The generalised extreme value law, a fixed value, and laws made from others."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from relcore.core.arrays import Array, Numbers
from relcore.probability.laws import Law, LocationScale
from relcore.probability.normal_and_extreme import LARGEST


@dataclass(frozen=True)
class Fixed(Law):
    """A value with no scatter."""

    value: float

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        return np.where(np.greater_equal(x, self.value) != upper, 1.0, 0.0)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        return np.full(np.shape(p), self.value)


@dataclass(frozen=True)
class Shifted(Law):
    """The `parent`, moved up by `shift`."""

    parent: Law
    shift: float

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        return self.parent.tail(np.subtract(x, self.shift), upper)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        return self.parent.tail_quantile(p, upper) + self.shift

    def from_normal(self, u: Numbers) -> Array:
        return self.parent.from_normal(u) + self.shift

    def draw(self, rng: np.random.Generator, shape: Any) -> Array:
        return self.parent.draw(rng, shape) + self.shift

    def tail_rate(self, upper: bool) -> float:
        return self.parent.tail_rate(upper)


@dataclass(frozen=True)
class Extreme(Law):
    """F = exp(-(1 + shape z)^(-1/shape)), with z = (x - location)/scale. The shape is not 0, and SciPy's c is its
    negative. A moment that does not exist is infinite."""

    shape: float
    location: float
    scale: float

    def _value(self, gumbel: Array) -> Array:
        return self.location + self.scale * np.expm1(np.minimum(self.shape * gumbel, 300)) / self.shape

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        with np.errstate(divide="ignore"):
            gumbel = np.log1p(np.maximum(self.shape * np.subtract(x, self.location) / self.scale, -1)) / self.shape
        return LARGEST.mirrored.cdf(-gumbel) if upper else LARGEST.cdf(gumbel)

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        return self._value(-LARGEST.mirrored.quantile(p) if upper else LARGEST.quantile(p))

    def from_normal(self, u: Numbers) -> Array:
        return self._value(LARGEST.from_score(u))

    def tail_rate(self, upper: bool) -> float:
        return 0.0 if upper and self.shape > 0 else math.inf

    @cached_property
    def moments(self) -> tuple[float, float]:
        if self.shape < 0.1:  # the closed form cancels near 0
            return self.moments_by_quadrature()
        if self.shape >= 1:
            return math.inf, math.inf
        first = math.gamma(1 - self.shape)
        mean = self.location + self.scale * (first - 1) / self.shape
        if self.shape >= 0.5:
            return mean, math.inf
        return mean, self.scale * math.sqrt(math.gamma(1 - 2 * self.shape) - first**2) / self.shape


@dataclass(frozen=True)
class Largest(Law):
    """The largest of `count` independent values: the `parent`'s CDF to that power."""

    parent: Law
    count: float

    def tail(self, x: Numbers, upper: bool = False) -> Array:
        above = self.parent.tail(x, True)
        with np.errstate(divide="ignore"):
            log_below = self.count * np.where(above < 0.5, np.log1p(-above), np.log(self.parent.tail(x)))
        return -np.expm1(log_below) if upper else np.exp(log_below)

    def _value(self, log_below: Array) -> Array:
        """Through the parent's normal score, which keeps the digits of both its tails."""
        return self.parent.from_normal(special.ndtri_exp(np.minimum(log_below / self.count, -1e-300)))

    def tail_quantile(self, p: Numbers, upper: bool = False) -> Array:
        with np.errstate(divide="ignore"):
            return self._value(np.log1p(-np.asarray(p)) if upper else np.log(p))

    def from_normal(self, u: Numbers) -> Array:
        return self._value(special.log_ndtr(u))

    def tail_rate(self, upper: bool) -> float:
        return self.parent.tail_rate(upper)


def largest_of(law: Law, count: float) -> Law:
    """The Gumbel and the GEV stay in their families."""
    if isinstance(law, Fixed):
        return law
    if isinstance(law, Extreme):
        growth = count**law.shape
        return Extreme(law.shape, law.location + law.scale * (growth - 1) / law.shape, law.scale * growth)
    if isinstance(law, LocationScale) and law.standard == LARGEST and not law.on_logs:
        return LocationScale(LARGEST, law.location + law.scale * math.log(count), law.scale)
    return Largest(law, count)


@dataclass(frozen=True)
class SideBySide(Law):
    """Several laws along the last axis: `places` holds, for each entry there, which of `laws` it follows. One that is
    None gives NaN. It only maps normal scores."""

    laws: list[Law | None]
    places: Array

    def from_normal(self, u: Numbers) -> Array:
        scores = np.broadcast_to(u, (*np.shape(u)[:-1], len(self.places)))
        values = np.full(scores.shape, np.nan)
        for place, law in enumerate(self.laws):
            if law is not None:
                own = self.places == place
                values[..., own] = law.from_normal(scores[..., own])
        return values


def side_by_side(laws: list[Law | None], places: Array) -> Law:
    """Laws of one location-scale family become one with arrays for parameters, which is far quicker."""
    given = [law for law in laws if law is not None]
    plain = [law for law in given if isinstance(law, LocationScale)]
    if len(plain) < len(given) or len({(law.standard, law.on_logs) for law in plain}) != 1:
        return SideBySide(laws, places)
    pairs = np.array([(law.location, law.scale) if isinstance(law, LocationScale) else (np.nan, 1.0) for law in laws])
    return LocationScale(plain[0].standard, pairs[places, 0], pairs[places, 1], plain[0].on_logs)
