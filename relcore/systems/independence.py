"""The error of taking modes as independent, and the bounds that need only pairs of them."""

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.probability.pf_and_beta import SMALLEST_PF
from relcore.systems.copulas import Copula, independent_pf


def ditlevsen_bounds(pfs: Array, copula: Copula) -> tuple[float, float]:
    """The lower and the upper bound on a series system, from the modes' `pfs`, shaped (modes,), and their pairs."""
    ordered = np.sort(pfs)[::-1]
    pairs = [
        np.array([copula.both(pf, other) for other in ordered[:i]]) if i < 8 else copula.both(pf, ordered[:i])
        for i, pf in enumerate(ordered)
    ]
    lower = sum(max(pf - row.sum(), 0) for pf, row in zip(ordered, pairs, strict=True))
    return float(lower), min(float(ordered.sum() - sum(row.max(initial=0) for row in pairs)), 1.0)


def errors(copula: Copula, first: Array, second: Array, system: str) -> tuple[Array, Array, Array]:
    """For pairs of modes, elementwise: the true system beta, and the error of independence in Pf and in beta."""
    true = np.clip(copula.pair_pf(first, second, system), SMALLEST_PF, 1 - 1e-16)
    independent = independent_pf(np.array([first, second]), system)
    beta = -special.ndtri(true)
    return (beta, independent / true - 1, np.abs(special.ndtri(independent) + beta) / np.maximum(np.abs(beta), 1e-12))


@memoised
def threshold(copula: Copula, in_beta: bool, size: float) -> float | None:
    """For two equal modes in series, the system beta past which the error stays under `size`; None for never."""
    grid = np.linspace(0.6, 20, 60)
    for _ in range(3):
        pfs = special.ndtr(-grid)
        beta, *both = errors(copula, pfs, pfs, "series")
        over = np.flatnonzero(np.abs(both[in_beta]) > size)
        if not len(over) or over[-1] == len(grid) - 1:
            return None if len(over) else float(beta[0])
        grid = np.linspace(grid[over[-1]], grid[over[-1] + 1], 40)
    return float(beta[over[-1] : over[-1] + 2].mean())
