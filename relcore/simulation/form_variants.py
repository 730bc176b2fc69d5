"""FORM for many variants of one model at once: other laws for its variables, or other designs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.core.arrays import Array
from relcore.models.space import Space
from relcore.probability.joint_tails import system_pfs
from relcore.simulation.design_point_search import FARTHEST, Found, search
from relcore.simulation.form import mode_tangent

_FEW_SCORES = 5000  # under this, a search's time goes on its calls and not on their arithmetic


@dataclass(frozen=True)
class Variants:
    """`betas` is shaped (modes, variants), `directions` and `points` (modes, variables, variants), and `converged`
    (variants,). A mode too safe to reach has the farthest beta and counts as converged."""

    betas: Array
    directions: Array
    points: Array
    converged: Array

    def pfs(self, system: str) -> Array:
        return system_pfs(self.betas, self.directions, system)


def _search_in_turn(space: Space, changes: Mapping[str, Any], starts: Array, iterations: int) -> list[Found]:
    return [
        search(lambda u, mode=mode: space.modes(u, changes)[mode], start, iterations=iterations)  # type: ignore[misc]
        for mode, start in enumerate(starts)
    ]


def _search_together(space: Space, changes: Mapping[str, Any], starts: Array, iterations: int) -> list[Found]:
    """The same in one search, with the modes side by side."""
    modes, size, count = starts.shape

    def margin(u: Array) -> Array:
        every = space.modes(u.reshape(size, -1, modes, count), changes)
        return np.einsum("mtmc->tmc", every).reshape(-1, modes * count)

    found = search(margin, np.hstack(list(starts)), iterations=iterations)
    return [
        Found(found.point[:, own], found.direction[:, own], found.slope[own], found.converged[own])
        for own in (slice(mode * count, (mode + 1) * count) for mode in range(modes))
    ]


def solve_variants(
    space: Space, changes: Mapping[str, Any], count: int, starts: Array | None = None, iterations: int = 30
) -> Variants:
    """`changes` replaces laws or constants by ones that hold `count` values. `starts` is shaped (modes, variables, 1 or
    count). A variant for which FORM fails is marked, not raised."""
    modes = len(space.mode_names)
    starts = np.broadcast_to(0.0 if starts is None else starts, (modes, space.size, count))
    # Matrix products and sums of eight terms or more round by their layout, which would change a design's sampling.
    rounds_alike = space.threads and space.mixing is None and space.size < 8
    together = rounds_alike and modes > 1 and modes * starts.size * space.size <= _FEW_SCORES
    found = (_search_together if together else _search_in_turn)(space, changes, starts, iterations)
    betas = np.array([each.beta for each in found])
    converged = np.array([each.converged for each in found])
    far = ~converged & (np.array([np.linalg.norm(each.point, axis=0) for each in found]) > 0.8 * FARTHEST)
    if far.any():  # out there a slope can vanish, so the side comes from the margin at the medians
        betas = np.where(far, np.sign(space.modes(np.zeros((space.size, count)), changes)) * FARTHEST, betas)
    points = np.array([each.point for each in found])
    return Variants(betas, np.array([each.direction for each in found]), points, (converged | far).all(axis=0))


def design_point_starts(space: Space) -> Array | None:
    """Each mode's design point, shaped (modes, variables, 1). None if FORM finds none for some mode."""
    tangents = [mode_tangent(space, mode) for mode in range(len(space.mode_names))]
    if not all(tangents):
        return None
    return np.array([tangent.point[:, None] for tangent in tangents if tangent])
