"""Classical fits for many samples at once: one sample a row."""

import numpy as np

from relcore.core.arrays import Array
from relcore.probability.normal_and_extreme import Standard


def classical_fits(rows: Array, standard: Standard) -> tuple[Array, Array]:
    """Location and scale, each shaped (samples,), for `rows` shaped (samples, n): mean and s for the normal, else
    maximum likelihood. No scatter gives scale 0."""
    mean = rows.mean(axis=1)
    centred = rows - mean[:, None]
    deviation = np.sqrt(np.einsum("ij,ij->i", centred, centred) / (rows.shape[1] - 1))
    flat = np.ptp(rows, axis=1) == 0
    location = np.where(flat, rows[:, 0], mean)
    scale = np.where(flat, 0.0, deviation)
    if standard.skew and not flat.all():
        live = ~flat
        shift, ratio = _smallest_extreme_fits(centred[live] * (-standard.skew / deviation[live, None]))
        location[live] -= standard.skew * shift * deviation[live]
        scale[live] *= ratio
    return location, scale


def _smallest_extreme_fits(rows: Array) -> tuple[Array, Array]:
    """Newton on the profile equation, for rows of mean 0 and deviation 1; it rises in t = 1/scale."""
    top = rows.max(axis=1)
    below = rows - top[:, None]
    low = 1 / top
    high = np.full(len(rows), np.inf)
    t = np.maximum(np.pi / np.sqrt(6), low)
    for _ in range(100):
        weights = np.exp(below * t[:, None])
        total = weights.sum(axis=1)
        weights *= below
        first = weights.sum(axis=1) / total
        second = np.einsum("ij,ij->i", weights, below) / total
        excess = first + top - 1 / t
        step = -excess / (second - first**2 + 1 / t**2)
        if np.max(np.abs(step) / t) < 1e-7:
            break
        low = np.where(excess < 0, t, low)
        high = np.where(excess > 0, t, high)
        inside = (t + step >= low) & (t + step <= high)
        t = np.where(inside, t + step, (low + np.minimum(high, 4 * t)) / 2)
    log_mean = np.log(total / rows.shape[1]) + first * step
    return top + log_mean / (t + step), 1 / (t + step)
