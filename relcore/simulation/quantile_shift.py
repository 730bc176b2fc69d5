"""How far the quantile of the pivotal draws overshoots its confidence, after Welch and Peers.

Each tested variable has two parameters: its location's distance from the fit, in fitted scales, and the logarithm of
its scale over the fitted one. With Sigma their covariance and eta = Sigma grad(beta) / sqrt(grad(beta)' Sigma
grad(beta)), the overshoot is -div(eta). It is written out here, so that it needs only nine betas for each variable.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.simulation.possible_laws import Laws

_STEP = 0.04
_AROUND = _STEP * np.array([(a, b) for a in (-1, 0, 1) for b in (-1, 0, 1)]).T


def _covariances(fitted: Laws, drawn: Laws) -> Array:
    pivots = [
        [(law.location - fitted[name].location) / law.scale, np.log(law.scale / fitted[name].scale)]
        for name, law in drawn.items()
    ]
    return np.array([np.cov(pair) for pair in pivots])


def overshoot(fitted: Laws, drawn: Laws, pfs: Callable[[Laws], Array]) -> float:
    """In normal scores, from 0 to 1. It is 0 for one variable against a constant, where the draws are exact, and
    wherever `pfs` fails near the fits."""
    count = len(fitted)

    def betas(parameters: Array) -> Array:
        laws = {
            name: replace(law, location=law.location + law.scale * move, scale=law.scale * np.exp(growth))
            for (name, law), (move, growth) in zip(fitted.items(), parameters, strict=True)
        }
        return -special.ndtri(pfs(laws))

    # One variable moves at a time, over a grid of three by three.
    grid = betas(np.einsum("vw,pg->vpwg", np.eye(count), _AROUND).reshape(count, 2, -1)).reshape(count, 3, 3)
    if not np.all(np.abs(grid) < 30):
        return 0.0
    centre = grid[0, 1, 1]
    by_move = grid[:, :, 1]
    by_growth = grid[:, 1, :]
    slopes = np.stack([by_move[:, 2] - by_move[:, 0], by_growth[:, 2] - by_growth[:, 0]], axis=1) / (2 * _STEP)
    sigma = _covariances(fitted, drawn)
    pull = np.einsum("vij,vj->vi", sigma, slopes)
    deviation = float(np.sqrt(np.sum(pull * slopes)))
    if deviation < 1e-3:
        return 0.0
    eta = pull / deviation
    twist = (grid[:, 2, 2] - grid[:, 2, 0] - grid[:, 0, 2] + grid[:, 0, 0]) / 4
    bends = sigma[:, 0, 0] @ (by_move @ [1, -2, 1]) + sigma[:, 1, 1] @ (by_growth @ [1, -2, 1])
    trace = (bends + 2 * sigma[:, 0, 1] @ twist) / _STEP**2
    reach = _STEP / np.linalg.norm(eta)
    along = (betas(eta[:, :, None] * [reach, -reach]).sum() - 2 * centre) / reach**2
    # Sigma itself grows with each scale.
    growth = sigma[:, 0, 1] @ slopes[:, 0] - np.sum(eta[:, 1] * eta[:, 0] * slopes[:, 0])
    return float(np.clip(np.nan_to_num((along - trace - growth) / deviation), 0, 1))
