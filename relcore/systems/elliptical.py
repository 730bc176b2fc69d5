"""Gaussian and Student t copulas with one correlation between every pair."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array
from relcore.models.nataf import square_root
from relcore.probability.joint_tails import both_below, end_nodes, system_pf


def _lowest_factor(limits: Array, counts: Array, system: str, share: float) -> float:
    """Below this, the common factor of positively correlated normal modes holds under `share` of the system's Pf."""
    logs = special.log_ndtr(limits)
    log_least_pf = counts @ logs if system == "parallel" else logs.max()
    return float(special.ndtri_exp(log_least_pf + math.log(share)))


@dataclass(frozen=True)
class Elliptical:
    """`freedom` is None for the Gaussian."""

    theta: float
    freedom: float | None = None

    def scores(self, u: Array) -> Array:
        return special.ndtri(u) if self.freedom is None else special.stdtrit(self.freedom, u)

    def both(self, u: Array, v: Array) -> Array:
        nodes = 321 if np.size(u) * np.size(v) == 1 else 61
        return both_below(self.scores(u), self.scores(v), self.theta, self.freedom, nodes)

    def parallel(self, pfs: Array) -> float:
        return float(self.both(*pfs)) if len(pfs) == 2 else self._many(pfs, "parallel")

    def series(self, pfs: Array) -> float:
        return float(pfs.sum() - self.both(*pfs)) if len(pfs) == 2 else self._many(pfs, "series")

    def _many(self, pfs: Array, system: str) -> float:
        limits = self.scores(pfs)
        if self.freedom is None:
            return self._normal(limits, system)
        # Student scores are normal ones over a common chi variable, integrated in its logarithm.
        reach = math.sqrt(self.freedom / (self.freedom + float(np.max(limits**2))))
        width = 1 / math.sqrt(self.freedom)
        log_s = np.arange(math.log(reach) - 25 * width**2 - 6 * width, 4 * width, min(0.3 * width, 0.12))
        half = self.freedom / 2
        weights = np.exp(
            math.log(2) + half * math.log(half) - math.lgamma(half) + half * (2 * log_s - np.exp(2 * log_s))
        )
        heavy = self.theta < 0 or len(np.unique(limits)) > 2  # else threads cost more than they save
        scales = np.exp(log_s).tolist()
        chances = work.in_order(lambda s: self._normal(limits * s, system), scales, "Integrating", heavy)
        return float(weights @ list(chances) * (log_s[1] - log_s[0]))

    def _normal(self, limits: Array, system: str) -> float:
        rho = self.theta
        if rho < 0:
            return system_pf(-np.clip(limits, -37, 37), square_root(rho + (1 - rho) * np.eye(len(limits))), system)
        # Given one common factor the modes are independent. Each may switch sharply, so each gets a break.
        levels, counts = np.unique(limits, return_counts=True)
        low = max(math.floor(_lowest_factor(levels, counts, system, 1e-18)), -38)
        switches = np.clip(levels / math.sqrt(rho), low, 9) if rho > 0.98 else []
        breaks = np.unique([*np.arange(low, 10.0), *switches])
        x, weight = end_nodes(61) if rho > 0.98 else ((np.arange(24) + 0.5) / 24, np.full(24, 1 / 24))
        w = breaks[:-1, None] + np.diff(breaks)[:, None] * x
        side = 1 if system == "parallel" else -1
        logs = sum(
            n * special.log_ndtr(side * (a - math.sqrt(rho) * w) / math.sqrt(1 - rho))
            for a, n in zip(levels, counts, strict=True)
        )
        chance = np.exp(logs) if system == "parallel" else -np.expm1(logs)
        return float(np.diff(breaks) @ (chance * np.exp(-w * w / 2)) @ weight / math.sqrt(2 * math.pi))

    def log_density(self, u: Array, v: Array) -> Array:
        a = self.scores(u)
        b = self.scores(v)
        rho = self.theta
        nu = self.freedom
        distance = (a * a - 2 * rho * a * b + b * b) / (1 - rho * rho)
        volume = math.log1p(-rho * rho) / 2
        if nu is None:
            return (a * a + b * b - distance) / 2 - volume
        constant = math.lgamma(nu / 2 + 1) + math.lgamma(nu / 2) - 2 * math.lgamma((nu + 1) / 2) - volume
        return (
            constant
            - (nu / 2 + 1) * np.log1p(distance / nu)
            + (nu + 1) / 2 * (np.log1p(a * a / nu) + np.log1p(b * b / nu))
        )
