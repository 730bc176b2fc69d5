"""What a design point says of each variable: its alpha, its partial factor, and the slopes of beta."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.models.branches import split
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.models.stated import Stated
from relcore.models.variables import Tested, Variable
from relcore.probability.stated_laws import base_moments, stated_law, with_moments
from relcore.simulation.form import describe, mode_tangent, rival_of
from relcore.simulation.outcome import DesignPoint

_MOST_SEARCHED = 2000  # variables times modes
_STEP = 1e-4  # in deviations
_LEAST_BETA = 1e-3
_AS_LIKELY = 1.0  # in beta: a second design point further out than this does not matter


@dataclass(frozen=True)
class Factor:
    """`alpha` is positive for a resistance. `factor` is the characteristic over the design value for a resistance,
    and the inverse for a load; None unless both are positive. The slopes are those of beta, each with the other
    moment held, and for the variable as it is given: before truncation, and of one value rather than the largest."""

    alpha: float
    design_value: float
    characteristic: float | None
    factor: float | None
    slope_mean: float | None
    slope_std: float | None


@dataclass(frozen=True)
class ModeFactors:
    """`direction` is the unit normal toward failure, shaped (variables,)."""

    beta: float
    direction: Array
    factors: dict[str, Factor]


def as_stated(variable: Variable) -> tuple[str, dict[str, float]] | None:
    """Its family and parameters: for tests, those of the fit. None for a SciPy distribution."""
    if isinstance(variable, Stated):
        return variable.family, variable.numbers()
    if isinstance(variable, Tested):
        return variable.fitted_family, dict(zip(("mean", "std"), variable.law.moments, strict=True))
    return None


def _score_slopes(variable: Variable, value: float) -> list[float | None]:
    """Of this value's normal score, by the mean and by the deviation."""
    if (stated := as_stated(variable)) is None:
        return [None, None]
    family, given = stated
    mean, std = base_moments(family, given)
    step = _STEP * std

    def score(shift: float, widening: float) -> float:
        return float(stated_law(family, with_moments(family, given, mean + shift, std + widening)).to_normal(value))

    try:
        return [(score(*move) - score(-move[0], -move[1])) / (2 * step) for move in ((step, 0), (0, step))]
    except InputError:  # as for a GEV with no deviation
        return [None, None]


def characteristic_value(variable: Variable) -> float | None:
    """With largest_of, the fractile is that of one value, as a code's 98% is that of one year."""
    share = variable.labels.characteristic
    if share is None:
        return None
    law = variable.law
    if isinstance(variable, Stated) and "largest_of" in variable.parameters:
        law = stated_law(variable.family, {key: x for key, x in variable.numbers().items() if key != "largest_of"})
    return float(law.tail_quantile(min(share, 1 - share), share > 0.5))


def _factor(variable: Variable, value: float, alpha: float, pull: float) -> Factor:
    """`pull` is the slope of beta along the variable's own score."""
    characteristic = characteristic_value(variable)
    factor = None
    if characteristic is not None and min(characteristic, value) > 0:
        factor = characteristic / value if alpha > 0 else value / characteristic
    slopes = [None if slope is None else pull * slope for slope in _score_slopes(variable, value)]
    return Factor(alpha, value, characteristic, factor, *slopes)


def _at(space: Space, point: DesignPoint) -> ModeFactors:
    model = space.model
    scores = np.array([float(law.to_normal(point.values[name])) for name, law in space.laws.items()])
    unmixing = np.eye(space.size) if space.mixing is None else np.linalg.pinv(space.mixing, 1e-6)
    direction = unmixing @ scores / point.beta
    used = space.names if space.solver else model.programs.order([f"limit_states.{point.mode}"])
    factors = {
        name: _factor(model.variables[name], point.values[name], -float(score) / point.beta, float(pull))
        for name, score, pull in zip(space.names, scores, unmixing @ direction, strict=True)
        if name in used
    }
    return ModeFactors(point.beta, direction, factors)


@memoised
def _searched(model: Model) -> list[DesignPoint]:
    space = Space(model)
    points = []
    for mode in range(len(space.mode_names)):
        if tangent := mode_tangent(space, mode):
            points += [describe(space, each) for each in (tangent, rival_of(space, tangent)) if each]
    return points


def _only_one(points: Sequence[DesignPoint], mode: str) -> DesignPoint | None:
    own = sorted((each for each in points if each.mode == mode), key=lambda each: each.beta)
    return own[0] if own and not (len(own) > 1 and own[1].beta < own[0].beta + _AS_LIKELY) else None


def partial_factors(space: Space, found: Sequence[DesignPoint]) -> dict[str, ModeFactors | None]:
    """By mode, with min and max as modes of their own. None for one that has no design point, or several. `found`
    are those of a run; a solver or a Python function is not run again."""
    points = found
    if space.threads and space.size * len(space.mode_names) <= _MOST_SEARCHED:
        space = Space(split(space.model))
        with np.errstate(all="ignore"):
            points = _searched(space.model)
    factors: dict[str, ModeFactors | None] = dict.fromkeys(space.mode_names)
    for mode in space.mode_names if space.size * len(space.mode_names) <= 5 * _MOST_SEARCHED else ():
        point, seen = _only_one(points, mode), _only_one(found, mode)
        if point is None or abs(point.beta) < _LEAST_BETA:
            continue
        # The run's wide search may have met a region that a search from the medians did not.
        if any(each.mode == mode for each in found) and not (
            seen and math.isclose(seen.beta, point.beta, abs_tol=0.05)
        ):
            continue
        factors[mode] = _at(space, point)
    return factors
