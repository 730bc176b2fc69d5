"""The three standard distributions behind the fitted families, accurate in both tails."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core.arrays import Array, Numbers

_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


def _exp(z: Numbers) -> Array:
    return np.exp(np.minimum(z, 700.0))


def _smallest_log_cdf(z: Numbers) -> Array:
    z = np.asarray(z, dtype=float)
    return np.where(z < -36, z, np.log(-np.expm1(-_exp(np.maximum(z, -36)))))


@dataclass(frozen=True)
class Standard:
    """`skew` is 0 for the normal, -1 for the smallest extreme value and 1 for the largest."""

    skew: int

    @property
    def mirrored(self) -> "Standard":
        return Standard(-self.skew)

    @property
    def mean(self) -> float:
        return self.skew * float(np.euler_gamma)

    @property
    def std(self) -> float:
        return float(np.pi / np.sqrt(6)) if self.skew else 1.0

    def cdf(self, z: Array) -> Array:
        if self.skew == 0:
            return special.ndtr(z)
        return -np.expm1(-_exp(z)) if self.skew < 0 else np.exp(-_exp(-z))

    def log_cdf(self, z: Numbers) -> Array:
        if self.skew == 0:
            return special.log_ndtr(z)
        return _smallest_log_cdf(z) if self.skew < 0 else -_exp(-z)

    def log_sf(self, z: Numbers) -> Array:
        return self.mirrored.log_cdf(-z)

    def log_pdf(self, z: Array) -> Array:
        return -self.skew * z - _exp(-self.skew * z) if self.skew else -0.5 * z * z - _LOG_ROOT_TWO_PI

    def quantile(self, p: Numbers) -> Array:
        if self.skew == 0:
            return special.ndtri(p)
        with np.errstate(divide="ignore"):
            return np.log(-np.log1p(-p)) if self.skew < 0 else -np.log(-np.log(p))

    def score(self, z: Numbers) -> Array:
        """The standard normal value with the same probability below it as z."""
        z = np.asarray(z, dtype=float)
        if self.skew == 0:
            return z
        return np.where(z < 0, special.ndtri_exp(self.log_cdf(z)), -special.ndtri_exp(self.log_sf(z)))

    def from_score(self, score: Numbers) -> Array:
        score = np.asarray(score, dtype=float)
        if self.skew == 0:
            return score
        u = -self.skew * score
        far = special.log_ndtr(np.minimum(u, -30)) if np.any(u < -30) else 0.0
        return -self.skew * np.where(u < -30, far, np.log(-special.log_ndtr(-np.maximum(u, -30))))


NORMAL = Standard(0)
SMALLEST = Standard(-1)
LARGEST = Standard(1)
