"""Looking for every failure region, by slopes and without them."""

from dataclasses import dataclass

import numpy as np

from relcore.core import work
from relcore.core.arrays import Array
from relcore.models.space import UNDEFINED, Space
from relcore.simulation.design_point_search import nearest_joint_failure
from relcore.simulation.form import Tangent, difference_step, tangent_from
from relcore.simulation.subset import conditional_step

_SPREADS = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 6.0)
_MOST_STARTS = 10
_CHAINS, _CHAIN_STEPS = 80, 40


@dataclass(frozen=True)
class Regions:
    """`walked` holds failed draws from every region seen, whatever its probability, shaped (variables, draws)."""

    tangents: list[Tangent]
    walked: Array


def _scatter(space: Space, rng: np.random.Generator, effort: float) -> tuple[Array, Array]:
    """Failures among draws with their scatter blown up, nearest first. They owe nothing to the margin's slope."""
    each = max(int(300 * effort), 10)
    u = rng.standard_normal((space.size, each * len(_SPREADS))) * np.repeat(_SPREADS, each)
    modes = space.modes(u)
    space.balance(modes[:, each : 2 * each])
    failed = np.flatnonzero(space.combine(modes) <= 0)
    failed = failed[np.argsort(np.linalg.norm(u[:, failed], axis=0))]
    return u[:, failed], modes[:, failed]


def _varied(u: Array, count: int) -> list[int]:
    """The nearest half, and then those that point most unlike any taken."""
    unit = u / np.linalg.norm(u, axis=0)
    taken = list(range(min(count // 2, u.shape[1])))
    likeness = (unit[:, taken].T @ unit).max(axis=0)
    while len(taken) < min(count, u.shape[1]):
        taken.append(int(likeness.argmin()))
        likeness = np.maximum(likeness, unit[:, taken[-1]] @ unit)
    return taken


def _walk(space: Space, rng: np.random.Generator, u: Array, modes: Array, effort: float) -> tuple[Array, Array, Array]:
    """Chains that stay failed drift to the likeliest part of their own region. Gives their ends and late steps."""
    starts = np.resize(_varied(u, max(int(_CHAINS * effort), 4)), max(int(_CHAINS * effort), 4))
    u = u[:, starts]
    modes = modes[:, starts]
    stride = np.full((1, len(starts)), 0.6)
    late = []
    for step in range(_CHAIN_STEPS):
        u, modes, taken = conditional_step(space, rng, u, modes, 0.0, stride)
        stride = np.clip(stride * np.where(taken, 1.35, 0.85), 0.02, 0.9)
        if step >= _CHAIN_STEPS * 0.6 and step % 2 == 1:
            late.append(u)
    return u, modes, np.hstack(late)


def _beyond(tangents: list[Tangent], u: Array) -> Array:
    """Which points the design points found already account for."""
    reached = [tangent.direction @ u > tangent.beta - 0.1 * abs(tangent.beta) - 0.2 for tangent in tangents]
    return np.any(reached, axis=0) if reached else np.zeros(u.shape[1], dtype=bool)


def _design_points(space: Space, ends: Array, modes: Array, allowance: float) -> list[Tangent]:
    tangents: list[Tangent] = []
    stop = space.evaluations + allowance
    origin = np.zeros(space.size)

    def keep(tangent: Tangent | None) -> None:
        if tangent and all(np.linalg.norm(tangent.point - known.point) > 0.3 for known in tangents):
            tangents.append(tangent)

    if space.model.system == "parallel" and len(modes) > 1:
        if allowance > 70 * space.size and (
            joint := nearest_joint_failure(space.modes, origin + 0.01, difference_step(space))
        ):
            distance = float(np.linalg.norm(joint[0]))
            keep(Tangent(-1, joint[0], joint[0] / distance, distance) if distance > 1e-3 else None)
        return tangents
    iterations = int(min(25, allowance / (space.size + 6) / 2))
    for mode in range(len(modes) if iterations > 2 else 0):
        if space.evaluations < stop:
            keep(tangent_from(space, mode, origin, iterations))
    tried = np.any(modes == UNDEFINED, axis=0)
    for _ in range(_MOST_STARTS if iterations > 2 else 0):
        open_ends = np.flatnonzero(~(tried | _beyond(tangents, ends)))
        if not len(open_ends) or space.evaluations >= stop:
            break
        nearest = open_ends[np.linalg.norm(ends[:, open_ends], axis=0).argmin()]
        tried |= np.linalg.norm(ends - ends[:, [nearest]], axis=0) < 1
        keep(tangent_from(space, int(modes[:, nearest].argmin()), ends[:, nearest], iterations))
    return sorted(tangents, key=lambda tangent: tangent.beta)


def explore(space: Space, seed: int, effort: float) -> Regions:
    """`effort` scales the evaluations spent, which are about 6,000 at 1. Where nothing fails, both parts are empty.
    Raises BudgetReached if the budget ends first."""
    work.report(0.1, "Looking for failure regions")
    rng = work.stream(seed, 30)
    ends, modes = _scatter(space, rng, effort)
    walked = ends
    if ends.shape[1]:
        ends, modes, walked = _walk(space, rng, ends, modes, effort)
    allowance = min(space.left / 5, max(3000, 4 * space.size * len(modes) + 30 * space.size))
    return Regions(_design_points(space, ends, modes, allowance), walked)
