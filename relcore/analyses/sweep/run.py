"""From a range of one quantity to Pf along it, and the value at which the target is just met."""

import math
from collections.abc import Mapping
from typing import Any

from relcore.analyses.sweep.curve import Curve, estimate_of
from relcore.analyses.sweep.request import USUAL_POINTS, SweepRequest
from relcore.analyses.sweep.result import Point, Sweep
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.core.targets import target_from
from relcore.core.verdict import accepting, doubts_from
from relcore.models.model import Model
from relcore.models.varying import quantities
from relcore.probability.pf_and_beta import beta_from_pf, pf_from_beta
from relcore.simulation.aiming import aim_for, beta_or_nan

_MOST_TRIES = 6
_WASTE = 0.1  # in beta


def _nearest(crossings: list[tuple[float, bool]], value: float) -> tuple[float, bool] | None:
    return min(crossings, key=lambda each: abs(each[0] - value), default=None)


def _rounded(value: float, upward: bool, request: SweepRequest) -> float:
    size = abs(value) if request.is_logarithmic else request.stop - request.start
    step = 10.0 ** math.floor(math.log10(size / 1000))
    rounded = step * (math.ceil(value / step) if upward else math.floor(value / step))
    return min(max(float(f"{rounded:.12g}"), request.start), request.stop)


def _confirm(curve: Curve, target: float, near: float) -> float:
    """A value just on the safe side of the crossing, at which sampling shows the target; else the last one tried."""
    request = curve.request
    aim = aim_for(target, request.confidence, None if request.model.tested else 0.03)
    value = near
    for _ in range(_MOST_TRIES):
        if (crossing := _nearest(curve.crossings(aim), near)) is None:
            break
        value = _rounded(*crossing, request)
        was_run = value in curve.runs
        found = curve.check(value)
        beta = beta_or_nan(estimate_of(found))
        if (found.governing_pf or 1) > target:
            bound = beta_from_pf(min(found.governing_pf or 0.5, 0.9999))
            aim = max(aim + 0.01, beta_from_pf(target) + beta - bound + 0.01)
        elif was_run or not beta > aim + _WASTE:
            break
    return value


def _point(curve: Curve, value: float, beta: float) -> Point:
    if found := curve.runs.get(value):
        pf = estimate_of(found)
        return Point(value, pf, beta if pf else None, found.governing_pf)
    return Point(value, pf_from_beta(beta), beta, None)


def run(request: SweepRequest) -> Sweep:
    curve = Curve(request)
    target = request.target_pf
    present = quantities(request.model)[request.name]
    middle = curve.values[request.points // 2]

    def crossings() -> list[tuple[float, bool]]:
        return curve.crossings(beta_from_pf(target)) if target else []

    if not crossings():
        curve.check(middle)
    checked = middle
    if target and (first := _nearest(crossings(), present)):
        checked = _confirm(curve, target, first[0])
    decisive = curve.check(checked)
    every = crossings()
    crossing = _nearest(every, present)
    values = [*curve.values, checked]
    *points, at_checked = (_point(curve, *each) for each in zip(values, curve.betas(values).tolist(), strict=True))
    is_met = crossing is not None and decisive.verdict == "meets"
    return Sweep(
        request=request,
        name=request.name,
        present=present,
        conservative=decisive.tests is not None,
        confidence=request.confidence,
        target_pf=target,
        crossing=crossing[0] if crossing else None,
        crossings=[value for value, _ in every],
        safe_side=None if crossing is None else "above" if crossing[1] else "below",
        met_at=checked if is_met else None,
        points=points,
        checked=at_checked,
        runs=len(curve.runs),
        seed=request.seed,
        doubts=doubts_from(decisive.concerns, request),
        diagnostics=decisive.diagnostics,
    )


def sweep(
    model: Model,
    vary: tuple[str, float, float],
    *,
    points: int = USUAL_POINTS,
    confidence: float = 0.95,
    target_pf: float | None = None,
    target_beta: float | None = None,
    target: str | None = None,
    seed: int = checks.DEFAULT_SEED,
    accept: Mapping[str, str] | None = None,
) -> Sweep:
    """The model's Pf along a range of one quantity, and the value at which it crosses the target.

    `vary` is a name with the two ends, as in ("k", 0.5, 3). The name is a constant's, a design variable's, or X.mean or
    X.std for a variable X. With tested variables it is the conservative Pf. The target is as for `simulate`.
    `accept` gives a reason for each doubt to accept, by its name.
    """
    given: Any = vary
    if not isinstance(given, list | tuple) or len(given) != 3:
        raise InputError('vary is a name and the two ends of its range, as in ("k", 0.5, 3).')
    target_pf = target_from(target_pf, target_beta, target)
    return run(accepting(SweepRequest(model, *vary, points, confidence, target_pf, seed, target_name=target), accept))
