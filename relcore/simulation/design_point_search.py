"""The search for design points: the failures nearest the origin in normal scores."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from relcore.core.arrays import Array
from relcore.models.space import UNDEFINED

# From scores shaped (variables, trials, problems) to margins shaped (trials, problems).
Margin = Callable[[Array], Array]
FARTHEST = 36.0
_MOST_AT_ONCE = 2**21  # scores


@dataclass(frozen=True)
class Found:
    """One problem a column. `direction` is the unit normal that points toward failure."""

    point: Array
    direction: Array
    slope: Array
    converged: Array

    @property
    def beta(self) -> Array:
        return (self.point * self.direction).sum(axis=0)


def _lengths(columns: Array) -> Array:
    return np.sqrt((columns * columns).sum(axis=0))


def search(margin: Margin, start: Array, step: float = 1e-6, iterations: int = 60) -> Found:
    """Hasofer-Lind and Rackwitz-Fiessler steps, halved until a merit function falls, from `start` shaped (variables,
    problems). `step` is that of the finite differences, and also sets the tolerance. A problem that is flat, undefined
    or stuck stays where it stopped, and is marked as not converged."""
    u = start.astype(float)
    parts = min(1 + start.size * len(start) // _MOST_AT_ONCE, len(start))
    nudges = step * np.eye(len(start))[:, :, None]
    probes = np.array_split(nudges, parts, axis=1) if parts > 1 else [nudges]
    value = margin(u[:, None])[0]
    converged = np.zeros(len(value), dtype=bool)
    stuck = value == UNDEFINED
    for _ in range(iterations):
        near = np.concatenate([margin(u[:, None] + part) for part in probes])
        stuck |= (near == UNDEFINED).any(axis=0)
        gradient = np.where(stuck, 0, (near - value).clip(-1e140, 1e140)) / step
        slope = _lengths(gradient)
        stuck |= slope < 1e-140
        slope = np.where(stuck, 1.0, slope)
        direction = -gradient / slope
        gap = np.where(stuck, 0, value) / slope
        along = (u * direction).sum(axis=0)
        move = (along + gap) * direction - u
        length, radius = _lengths(move), _lengths(u)
        converged = ~stuck & (np.abs(gap) < 10 * step) & (length < max(1e-3, 10 * step) * (1 + radius) / 4)
        waiting = ~(converged | stuck)
        if not waiting.any():
            break
        penalty = 2 * np.maximum(radius, np.minimum(np.abs(along + gap), FARTHEST)) + 1
        merit = radius**2 / 2 + penalty * np.abs(gap)
        share = np.minimum(1, 8 / np.maximum(length, 1e-9))
        for _ in range(12):
            trial = u + np.where(waiting, share, 0) * move
            found = margin(trial[:, None])[0]
            square = (trial * trial).sum(axis=0)
            fell = (
                waiting
                & (square / 2 + penalty * np.abs(np.maximum(found, -1e150)) / slope < merit)
                & (square < FARTHEST**2)
            )
            u, value = np.where(fell, trial, u), np.where(fell, found, value)
            waiting &= ~fell
            share /= 2
            if not waiting.any():
                break
        stuck |= waiting
    return Found(u + np.where(converged, gap, 0) * direction, direction, slope, converged)


def nearest_joint_failure(
    modes: Callable[[Array], Array], start: Array, step: float
) -> tuple[Array, Array, Array] | None:
    """By SLSQP, the nearest point at which every mode fails, shaped (variables,), with each mode's distance, (modes,),
    and direction, (modes, variables). None if none is found. `modes` takes one point a column. It also serves one mode
    whose curvature defeats `search`."""
    from scipy.optimize import minimize

    def linearised(u: Array) -> tuple[Array, Array]:
        values = np.maximum(modes(u[:, None] + step * np.eye(len(u), len(u) + 1, 1)), -1e140)
        return values[:, 0], (values[:, 1:] - values[:, :1]) / step

    scale = np.maximum(np.linalg.norm(linearised(start)[1], axis=1), 1e-100)
    rule = {
        "type": "ineq",
        "fun": lambda u: -np.maximum(modes(u[:, None])[:, 0], -1e140) / scale,
        "jac": lambda u: -linearised(u)[1] / scale[:, None],
    }
    bounds = [(-FARTHEST, FARTHEST)] * len(start)
    options = {"maxiter": 60, "ftol": step / 100}
    best = minimize(
        lambda u: (u @ u / 2, u), start, jac=True, method="SLSQP", bounds=bounds, constraints=rule, options=options
    )
    values, gradients = linearised(best.x)
    slopes = np.linalg.norm(gradients, axis=1)
    live = (slopes > 1e-100) & (slopes < 1e130)
    if not best.success or not live.any() or np.any(values[~live] > 0) or np.any(values[live] > 1e-3 * slopes[live]):
        return None
    directions = -gradients[live] / slopes[live, None]
    return best.x, directions @ best.x + values[live] / slopes[live], directions
