"""An optimum's sizes as they go on a drawing: rounded to the safe side, and within the constraints."""

import math
from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

import numpy as np

from relcore.core.arrays import Array
from relcore.models.variables import DesignVariable
from relcore.systems.sizing import Optimum, Sizing, Target

_ROUNDING = 0.01  # in beta: the most that rounding one size adds
_BINDING = 0.5  # in beta: a target with less room than this, over the least, binds
_FLOAT_ERROR = 1e-13


def _last_digit(value: float, ends: DesignVariable, slopes: Array, finer: int) -> Decimal:
    steepest = max(float(np.abs(slopes).max()), 1e-300)
    step = min(max(abs(value), 1e-6 * (ends.upper - ends.lower)) / 1000, _ROUNDING / steepest) / 10**finer
    return Decimal(1).scaleb(math.floor(math.log10(max(step, abs(value) * 1e-10))))


def _to_digit(value: float, ends: DesignVariable, digit: Decimal, slope: float) -> float:
    mode = ROUND_CEILING if slope > 0 else ROUND_FLOOR if slope < 0 else ROUND_HALF_EVEN
    near = Decimal(value).quantize(digit / 1000)  # 49.9999999 is the bound of 50
    return min(max(float(near.quantize(digit, mode)), ends.lower), ends.upper)


def keeps_constraints(sizing: Sizing, sizes: Mapping[str, float]) -> bool:
    """But for the error of floating point."""
    return bool(np.all(sizing.inside_constraints(sizing.shares_of(sizes))[0] >= -_FLOAT_ERROR))


def _nudged(sizing: Sizing, sizes: dict[str, float], digits: dict[str, Decimal]) -> dict[str, float]:
    """One last digit at a time, on the size that best mends the most broken constraint."""
    sizes = dict(sizes)
    ends = sizing.model.design_variables
    steps = np.array([float(digit) / (ends[name].upper - ends[name].lower) for name, digit in digits.items()])
    for _ in range(3 * len(sizes)):
        if keeps_constraints(sizing, sizes):
            break
        shares = sizing.shares_of(sizes)
        distances, directions = sizing.inside_constraints(shares)
        inward = np.nan_to_num(directions[distances.argmin()])
        is_free = np.where(inward > 0, shares < 1, shares > 0)
        place = int(np.argmax(np.abs(inward) * steps * is_free))
        name = sizing.names[place]
        sizes[name] = _to_digit(sizes[name] + np.sign(inward[place]) * float(digits[name]), ends[name], digits[name], 0)
    return sizes


def rounded(sizing: Sizing, optimum: Optimum, target: Target) -> dict[str, float]:
    """To four digits, or more where beta is sensitive or a constraint takes it; each in the direction in which beta
    grows. Where no rounding keeps the constraints, the sizes are the optimum's own."""
    ends = sizing.model.design_variables
    room = np.subtract(optimum.betas, target)
    of_betas = sizing.with_slopes(sizing.shares_of(optimum.variables))[1][-len(room) :]
    binding = np.nan_to_num(of_betas[room <= room.min() + _BINDING] / (sizing.high - sizing.low)[:, 0])
    slopes = dict(zip(sizing.names, binding.T, strict=True))
    for finer in range(4):
        digits = {name: _last_digit(x, ends[name], slopes[name], finer) for name, x in optimum.variables.items()}
        sizes = {
            name: _to_digit(x, ends[name], digits[name], slopes[name].sum()) for name, x in optimum.variables.items()
        }
        if keeps_constraints(sizing, sizes := _nudged(sizing, sizes, digits)):
            return sizes
    return optimum.variables
