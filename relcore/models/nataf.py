"""Nataf's model: the correlation of normal scores that gives the variables their own correlation."""

from collections.abc import Mapping, Sequence

import numpy as np

from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.roots import solve_increasing
from relcore.probability.laws import Law, normal_nodes


@memoised
def score_correlation(first: Law, second: Law, rho: float) -> float:
    u, weight = normal_nodes(9.0, 61)

    def standardised(law: Law, scores: Array) -> Array:
        own = law.from_normal(u)
        return (law.from_normal(scores) - weight @ own) / np.sqrt(weight @ (own - weight @ own) ** 2)

    left = weight * standardised(first, u)

    def correlation(r: float) -> float:
        return float(left @ standardised(second, r * u[:, None] + np.sqrt(1 - r * r) * u) @ weight)

    least = correlation(-1)
    most = correlation(1)
    if not least - 1e-9 <= rho <= most + 1e-9:
        raise InputError(f"These two distributions can only correlate from {least:.3f} to {most:.3f}, not {rho:g}.")
    if not least + 1e-9 < rho < most - 1e-9:
        return float(np.sign(rho))
    return float(
        np.tanh(solve_increasing(lambda t: np.array(correlation(float(np.tanh(t))) - rho), np.arctanh(rho), 0.1, 1e-9))
    )


def score_matrix(laws: Mapping[str, Law], pairs: Sequence[tuple[str, str, float]]) -> Array:
    places = {name: i for i, name in enumerate(laws)}
    matrix = np.eye(len(laws))
    for a, b, rho in pairs:
        if a in laws and b in laws:
            matrix[places[a], places[b]] = matrix[places[b], places[a]] = score_correlation(laws[a], laws[b], rho)
    sizes, directions = np.linalg.eigh(matrix)
    if sizes[0] < -1e-9:
        involved = [name for name, share in zip(laws, directions[:, 0], strict=True) if abs(share) > 0.05]
        raise InputError(
            f"The correlations among {', '.join(involved)} are impossible together (their matrix is not positive "
            "definite). Weaken one, or give the pairs left out, which count as 0."
        )
    return matrix


def square_root(matrix: Array) -> Array:
    """The symmetric root, which keeps each independent score closest to its own variable."""
    sizes, directions = np.linalg.eigh(matrix)
    return directions * np.sqrt(np.maximum(sizes, 0)) @ directions.T
