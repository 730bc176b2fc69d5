"""Rocha and Riera's two estimates of the Chernov bound from a sample of margins."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.roots import solve_increasing
from relcore.probability.true_populations import POPULATIONS

MOMENT_COV = 0.95
HIGHEST_ORDER = 1000
COVERAGE_SIZES = (8, 32, 128, 512)
_LOG_REACH = 25.0


def direct_curve(rows: Array, t: Array) -> tuple[Array, Array, Array]:
    """For `rows` shaped (samples, n), each at its s = -t: log G, G's coefficient of variation, and the tilted mean,
    each shaped (samples,)."""
    least = rows.min(axis=-1)
    n = rows.shape[-1]
    terms = np.exp(np.maximum(t[..., None] * (least[..., None] - rows), -300))
    total = terms.sum(axis=-1)
    cov = np.sqrt(np.maximum(np.einsum("...j,...j", terms, terms) / total**2 - 1 / n, 0))
    return np.log(total / n) - t * least, cov, np.einsum("...j,...j", terms, rows) / total


def direct_estimates(rows: Array, max_cov: float, tolerance: float = 1e-10) -> tuple[Array, Array]:
    """For `rows` shaped (samples, n): the estimate and the -s at which it stopped, each shaped (samples,). A row whose
    mean fails gives 1 and 0."""
    scale = rows.std(axis=1)

    def overshoot(log_t: Array) -> Array:
        _, cov, mean = direct_curve(rows, np.exp(np.clip(log_t, -_LOG_REACH, _LOG_REACH)) / scale)
        return np.where(np.abs(log_t) > _LOG_REACH, log_t, np.maximum(cov / max_cov - 1, -mean / scale))

    guess = np.full(len(rows), 0.5 * math.log(math.log1p(rows.shape[1] * max_cov**2)))
    t = np.exp(solve_increasing(overshoot, guess, 0.4, tolerance)) / scale
    t = np.where(rows.mean(axis=1) > 0, t, 0.0)
    return np.exp(np.minimum(direct_curve(rows, t)[0], 0)), t


def series_order(margins: Array) -> int:
    """The largest even order under the first whose moment is too uncertain; 0 if there is none."""
    n = len(margins)
    scaled = margins / np.abs(margins).max()
    power = np.ones(n)
    last = min(n, HIGHEST_ORDER + 1)
    for order in range(1, last + 1):
        power = power * scaled
        power[np.abs(power) < 1e-100] = 0  # subnormal numbers are slow
        if power @ power >= (MOMENT_COV**2 + 1 / n) * power.sum() ** 2:
            return (order - 1) // 2 * 2
    return (last - 1) // 2 * 2


@dataclass(frozen=True)
class Series:
    """G cut at an even order. Summed term by term it cancels, so each exponential takes its remainder instead."""

    margins: Array
    order: int

    @property
    def reach(self) -> float:
        """A -s past the minimum."""
        top = float(np.abs(self.margins).max())
        return (self.order + 1) / (top * float(np.mean((self.margins / top) ** self.order)) ** (1 / self.order))

    def log_g(self, t: float) -> float:
        m = self.order
        y = t * self.margins
        safe = y[y > 0]
        failed = -y[y <= 0]
        if len(safe) > 2000:
            grid = np.expm1(np.linspace(0, np.log1p(safe.max()), 2000))
            kummer = 1 / np.interp(safe, grid, 1 / special.hyp1f1(1, m + 2, -grid))
        else:
            kummer = special.hyp1f1(1, m + 2, -safe)
        remainders = (m + 1) * np.log(safe) - math.lgamma(m + 2) + np.log(kummer)
        partial = failed + np.log(np.maximum(special.gammaincc(m + 1, failed), 1e-300))
        logs = np.concatenate([-safe, remainders, partial])
        return float(logs.max() + np.log(np.exp(logs - logs.max()).sum() / len(y)))

    def minimum(self) -> tuple[float, float]:
        """The least G and its -s."""
        from scipy.optimize import minimize_scalar

        best = minimize_scalar(lambda share: self.log_g(share * self.reach), bounds=(0, 1), options={"xatol": 1e-7})
        return math.exp(min(best.fun, 0)), best.x * self.reach


def direct_coverage(population: str, n: int, pf: float, max_cov: float, repetitions: int, seed: int) -> float:
    """The share of random samples whose direct estimate is at or above the true Pf."""
    rows = POPULATIONS[population].draw(work.stream(seed, n), (repetitions, n), pf)
    return float(np.mean(direct_estimates(rows, max_cov, 3e-3)[0] >= pf))


@memoised
def coverage_by_size(pf: float, max_cov: float, repetitions: int, seed: int) -> dict[str, list[float]]:
    """For each population, `direct_coverage` at each of COVERAGE_SIZES."""

    def sizes(name: str) -> list[float]:
        return [direct_coverage(name, n, pf, max_cov, repetitions, seed) for n in COVERAGE_SIZES]

    return dict(zip(POPULATIONS, work.in_order(sizes, list(POPULATIONS), "Repeating"), strict=True))
