"""What a small change to each variable gains in the system's beta, to first order."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.models.model import Model
from relcore.probability.joint_tails import system_pfs
from relcore.probability.stated_laws import base_moments
from relcore.simulation.partial_factors import ModeFactors, as_stated

LESS_SCATTER, MOVED_MEAN = 0.10, 0.05
_LEAST_GAIN = 0.005
_MOST_OFF = 0.35  # in beta, between FORM and the run
_MOST_MODES = 20


@dataclass(frozen=True)
class Lever:
    """`quantity` is mean or std, and `change` the share by which its size changes."""

    variable: str
    quantity: str
    change: float
    gain: float


def _changes(model: Model, name: str) -> Iterator[tuple[str, float, float]]:
    """The quantity, the share, and the change in the variable's own unit."""
    if (stated := as_stated(model.variables[name])) is None:
        return
    mean, std = base_moments(*stated)
    if math.isfinite(std):
        yield "std", -LESS_SCATTER, -LESS_SCATTER * std
        yield from (("mean", share, share * mean) for share in (MOVED_MEAN, -MOVED_MEAN))


def _slope(mode: ModeFactors, name: str, quantity: str) -> float:
    if name not in mode.factors:
        return 0.0
    own = mode.factors[name]
    return (own.slope_mean if quantity == "mean" else own.slope_std) or 0.0


def levers(model: Model, factors: Mapping[str, ModeFactors | None], beta: float | None) -> list[Lever]:
    """The greatest gain first. `model` has the modes of `factors`. Empty unless the modes that have factors account
    for the run's `beta`, since slopes of the wrong failure would mislead."""
    modes = sorted((each for each in factors.values() if each), key=lambda each: each.beta)[:_MOST_MODES]
    if not modes or beta is None or (model.system == "parallel" and len(modes) < len(factors)):
        return []
    names = dict.fromkeys(name for mode in modes for name in mode.factors)
    tried = [(name, *change) for name in names for change in _changes(model, name)]
    moves = [[0, *(_slope(mode, name, quantity) * size for name, quantity, _, size in tried)] for mode in modes]
    betas = np.array([mode.beta for mode in modes])[:, None] + np.array(moves)
    directions = np.array([mode.direction for mode in modes])[:, :, None]
    now, *after = -special.ndtri(system_pfs(betas, directions, model.system))
    if abs(now - beta) > _MOST_OFF:
        return []
    found = [Lever(*change[:3], float(then - now)) for change, then in zip(tried, after, strict=True)]
    return sorted((each for each in found if each.gain >= _LEAST_GAIN), key=lambda each: -each.gain)
