"""Pivots for a sample whose scatter is known outright, so that only its location is uncertain."""

from dataclasses import dataclass, field

import numpy as np
from scipy import special

from relcore.core.arrays import Array, Numbers
from relcore.estimation.pivots import Pivot

_TINY = 1e-300


@dataclass(frozen=True, kw_only=True)
class LocationPivot(Pivot):
    """It has no grid: each level of confidence gives one ratio and one offset."""

    ratio: Array = field(default_factory=lambda: np.ones(1))
    weight: Array = field(default_factory=lambda: np.ones(1))

    def at(self, level: Array) -> tuple[Array, Array]:
        """The ratio and the offset."""
        raise NotImplementedError

    def true_position(self, limit: Numbers, level: Numbers) -> Array:
        ratio, offset = self.at(np.asarray(level))
        return limit * ratio + offset

    def tolerance_limit(self, z: Numbers, level: Numbers) -> Array:
        ratio, offset = self.at(np.asarray(level))
        return (z - offset) / ratio

    def draws(self, first: Array, second: Array) -> tuple[Array, Array]:
        return self.at(second)


@dataclass(frozen=True, kw_only=True)
class KnownNormalPivot(LocationPivot):
    """With a `cov`, the deviation is that share of the true mean, not of the tests' mean."""

    cov: float = 0.0

    def at(self, level: Array) -> tuple[Array, Array]:
        offset = special.ndtri(level) / np.sqrt(self.size)
        if self.cov:  # so few tests may allow any mean, however high
            offset = np.maximum(offset, (1e-9 - 1) / self.cov)
        return 1 + self.cov * offset, offset

    def chance(self, z: Numbers, limit: Numbers) -> Array:
        return special.ndtr(np.sqrt(self.size) * (z - limit) / np.maximum(1 + self.cov * limit, 1e-12))


@dataclass(frozen=True, kw_only=True)
class KnownShapePivot(LocationPivot):
    """For the smallest extreme value. `size` counts the failures, and `total` is the sum of exp(z) over all tests.

    Where the tests stopped at a set time, the next failure may have been about to come: `unseen` is then 1, and
    counts wherever it makes the parts weaker.
    """

    total: float
    unseen: float

    def at(self, level: Array) -> tuple[Array, Array]:
        # With no failure there is no strong end. The Inference says so, and this keeps the draws finite.
        failures = np.where(level >= 0.5, self.size + self.unseen, self.size or self.unseen)
        offset = np.log(np.maximum(special.gammaincinv(failures, level), _TINY) / self.total)
        return np.ones_like(offset), offset

    def chance(self, z: Numbers, limit: Numbers) -> Array:
        hazard = self.total * np.exp(np.minimum(z - limit, 600))
        weak = special.gammainc(self.size + self.unseen, hazard)
        return np.where(weak >= 0.5, weak, np.minimum(special.gammainc(self.size or self.unseen, hazard), 0.5))
