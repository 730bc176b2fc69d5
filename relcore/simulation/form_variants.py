"""FORM for many variants of one model at once: other laws for its variables, or other designs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.core.arrays import Array
from relcore.models.space import Space
from relcore.probability.joint_tails import system_pfs
from relcore.simulation.design_point_search import FARTHEST, search
from relcore.simulation.form import mode_tangent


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


def solve_variants(
    space: Space, changes: Mapping[str, Any], count: int, starts: Array | None = None, iterations: int = 30
) -> Variants:
    """`changes` replaces laws or constants by ones that hold `count` values. `starts` is shaped (modes, variables, 1 or
    count). A variant for which FORM fails is marked, not raised."""
    found = []
    for mode in range(len(space.mode_names)):
        start = np.broadcast_to(0.0 if starts is None else starts[mode], (space.size, count))
        found.append(search(lambda u, mode=mode: space.modes(u, changes)[mode], start, iterations=iterations))  # type: ignore[misc]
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
