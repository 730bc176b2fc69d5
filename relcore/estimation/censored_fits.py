"""Run-outs, and values known only to be under a number: censored maximum likelihood,
and the pivot that follows from the same likelihood.

Integrating the likelihood over location and log scale gives bounds that are exact when every run-out was
stopped at a failure. Stopped at a set time they are approximate, and take a correction.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.core.roots import solve_increasing
from relcore.estimation.pivots import Pivot, normalised, ratio_grid, ratio_span, time_stop_terms
from relcore.probability.normal_and_extreme import Standard

_MOST_DISTINCT = 120
_STRETCH = np.linspace(-2.8, 2.8, 121)
_OFFSETS = 3 * np.sinh(_STRETCH)  # in widths from the peak: close near it, far into the tails


def _log_terms(z: Array, sides: Array, standard: Standard) -> Array:
    terms = standard.log_pdf(z)
    terms[..., sides > 0] = standard.log_sf(z[..., sides > 0])
    terms[..., sides < 0] = standard.log_cdf(z[..., sides < 0])
    return np.maximum(terms, -1e250)


def _density_slopes(z: Array, standard: Standard) -> tuple[Array, Array]:
    second = -np.exp(-standard.skew * z)
    return -standard.skew * (1 + second) if standard.skew else -z, second


def _survival_slopes(z: Array, standard: Standard) -> tuple[Array, Array]:
    if standard.skew < 0:
        return -np.exp(z), -np.exp(z)
    hazard = np.exp(standard.log_pdf(z) - standard.log_sf(z))
    return -hazard, -hazard * np.maximum(hazard + _density_slopes(z, standard)[0], 0)


def _slopes(z: Array, sides: Array, standard: Standard) -> tuple[Array, Array]:
    """The first and second derivative of each term. A value under its number is a run-out in the mirror."""
    z = np.clip(z, -200, 200)
    first, second = _density_slopes(z, standard)
    for side, form in ((1, standard), (-1, standard.mirrored)):
        own = sides == side
        slope, second[..., own] = _survival_slopes(side * z[..., own], form)
        first[..., own] = side * slope
    return first, second


def censored_fits(rows: Array, sides: Array, standard: Standard) -> tuple[Array, Array]:
    """Location and scale, each shaped (samples,), for `rows` shaped (samples, n) that share `sides`, shaped (n,). It
    takes two different failures. The likelihood is concave in z = a x + b, so damped Newton finds it."""
    count = np.sum(sides == 0)
    a = 1 / np.ptp(rows, axis=1)
    b = -a * rows.mean(axis=1)

    def likelihood(a: Array, b: Array) -> Array:
        return count * np.log(np.maximum(a, 1e-300)) + _log_terms(a[:, None] * rows + b[:, None], sides, standard).sum(
            axis=1
        )

    best = likelihood(a, b)
    for _ in range(100):
        first, second = _slopes(a[:, None] * rows + b[:, None], sides, standard)
        bb = second.sum(axis=1)
        ab = (second * rows).sum(axis=1)
        aa = (second * rows**2).sum(axis=1) - count / a**2
        along_a = (first * rows).sum(axis=1) + count / a
        along_b = first.sum(axis=1)
        da, db = np.array([ab * along_b - bb * along_a, ab * along_a - aa * along_b]) / (aa * bb - ab**2)
        if np.max(da * along_a + db * along_b) < 1e-13 * count:
            break
        share = np.ones(len(a))
        for _ in range(40):
            trial = likelihood(a + share * da, b + share * db)
            worse = (trial < best - 1e-11 * count) | (a + share * da <= 0)
            if not worse.any():
                break
            share[worse] /= 2
        a = a + share * da
        b = b + share * db
        best = trial
    return -b / a, 1 / a


def _condensed(values: Array) -> tuple[Array, Array]:
    """Distinct values with counts; too many become two a bin, which keep its mean and variance."""
    distinct, counts = np.unique(values, return_counts=True)
    if len(distinct) <= _MOST_DISTINCT:
        return distinct, counts
    bins = np.unique(
        ((values - distinct[0]) / np.ptp(distinct) * (_MOST_DISTINCT / 2 - 1)).astype(int), return_inverse=True
    )[1]
    counts = np.bincount(bins)
    means = np.bincount(bins, values) / counts
    spread = np.sqrt(np.bincount(bins, (values - means[bins]) ** 2) / counts)
    return np.concatenate([means - spread, means + spread]), np.tile(counts / 2, 2)


@dataclass(frozen=True)
class TabulatedPivot(Pivot):
    """For each ratio: the offset's peak and width, and the normal score of its CDF at every other of _OFFSETS."""

    peak: Array
    width: Array
    scores: Array

    def offset_cdf(self, offset: Array) -> Array:
        knots = _OFFSETS[::2]
        nodes = np.arange(len(self.peak))
        at = np.clip((offset - self.peak) / self.width, knots[0], knots[-1])
        cell = np.clip(np.searchsorted(knots, at) - 1, 0, len(knots) - 2)
        low = self.scores[nodes, cell]
        high = self.scores[nodes, cell + 1]
        return special.ndtr(low + (high - low) * (at - knots[cell]) / (knots[cell + 1] - knots[cell]))

    def offset_quantile(self, node: Array, p: Array) -> Array:
        knots = _OFFSETS[::2]
        goal = special.ndtri(p)
        cell = np.clip((self.scores[node] < goal[:, None]).sum(axis=1) - 1, 0, len(knots) - 2)
        low = self.scores[node, cell]
        high = self.scores[node, cell + 1]
        return self.peak[node] + self.width[node] * (
            knots[cell] + (knots[cell + 1] - knots[cell]) * (goal - low) / (high - low)
        )


def _weighted(standardised: Array, sides: Array, repeat: float) -> tuple[Array, Array, Array, float]:
    """Points, their counts and their sides, with the correction for a set stop at each end; and the degrees of freedom
    that it adds."""
    parts = []
    for side in (0, 1, -1):
        points, counts = _condensed(standardised[sides == side])
        parts.append((points, repeat * counts, np.full(len(points), side)))
    freedom = 0.0
    for side in (1, -1):
        own = side * standardised[sides != -side]
        half, added = time_stop_terms(own, sides[sides != -side] == 0, repeat)
        freedom += added
        if half:
            parts.append((np.full(2, side * own.max()), np.array([half, -half]), np.array([0, side])))
    x, counts, kinds = (np.concatenate(each) for each in zip(*parts, strict=True))
    return x, counts, kinds, freedom


def censored_pivot(standardised: Array, sides: Array, standard: Standard, repeat: float) -> TabulatedPivot:
    """From values in their own fit's standard units and their `sides`, as a Sample has them, both shaped (n,). `repeat`
    counts every value that many times."""
    x, counts, kinds, freedom = _weighted(standardised, sides, repeat)
    size = float(counts[kinds == 0].sum())

    def across(log_ratio: Array, offsets: Array) -> tuple[Array, Array, Array]:
        z = np.exp(log_ratio)[:, None] * x
        peak = solve_increasing(
            lambda t: -np.arcsinh(_slopes(z + t[:, None], kinds, standard)[0] @ counts / size),
            0 * log_ratio,
            1.0,
            1e-3 / size**0.5,
        )
        width = 1 / np.sqrt(np.maximum(-_slopes(z + peak[:, None], kinds, standard)[1] @ counts, 1e-6))
        logs = _log_terms(z[:, None] + (peak[:, None] + width[:, None] * offsets)[..., None], kinds, standard) @ counts
        return peak, width, logs + ((size - 1 + freedom) * log_ratio + np.log(width))[:, None]

    grid = ratio_grid(ratio_span(lambda u: across(u, np.zeros(1))[2][:, 0], size), size)[::4]
    peak, width, logs = across(grid, _OFFSETS)
    top = logs.max(axis=1)
    density = np.exp(logs - top[:, None]) * np.cosh(_STRETCH)
    cumulative = np.cumsum(density[:, :-2:2] + 4 * density[:, 1::2] + density[:, 2::2], axis=1)
    scores = np.clip(special.ndtri(np.hstack([0 * top[:, None], cumulative / cumulative[:, -1:]])), -12, 8.5)
    return TabulatedPivot(np.exp(grid), normalised(top + np.log(cumulative[:, -1])), size, peak, width, scores)
