"""The central safety factor of each mode that is a capacity less a demand."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relcore.models.at_means import values_at_means
from relcore.models.formula import Formula
from relcore.models.model import Model
from relcore.models.sides import Sides, sides_of
from relcore.probability.laws import LocationScale


@dataclass(frozen=True)
class SafetyFactor:
    """With every variable at its mean. `needed_factor` is the central factor at which this mode alone has the target's
    beta. It is given where each side is a multiple of one variable, and both are normal or both lognormal."""

    sides: Sides = field(repr=False, compare=False)
    capacity: float
    demand: float
    central_factor: float
    needed_factor: float | None


def needed_factor(beta: float, capacity_cov: float, demand_cov: float, on_logs: bool) -> float | None:
    """None where a normal capacity scatters too much for any factor."""
    if on_logs:
        a, b = math.log1p(capacity_cov**2), math.log1p(demand_cov**2)
        return math.exp(beta * math.sqrt(a + b) + (a - b) / 2)
    room = 1 - (beta * capacity_cov) ** 2
    return (1 + beta * math.sqrt(capacity_cov**2 + room * demand_cov**2)) / room if room > 0 else None


def _lone_variable(model: Model, side: Formula, means: dict[str, Any]) -> str | None:
    """The one that this side is a multiple of, if it is a plain normal or lognormal."""
    names = [name for name in model.programs.order(side.names) if name in model.variables]
    names = [name for name in names if name not in model.fixed_values]
    if len(names) != 1 or names[0] not in model.stated or means[names[0]] <= 0:
        return None
    law = model.variables[names[0]].law
    multiples = np.array([0.3, 1, 3])
    values = side(model.programs.run(means | {names[0]: multiples * means[names[0]]}, side.names))
    is_plain = isinstance(law, LocationScale) and law.standard.skew == 0
    return names[0] if is_plain and np.allclose(values / multiples, values[1], rtol=1e-9) else None


def _needed(model: Model, sides: Sides, means: dict[str, Any], beta: float | None) -> float | None:
    names = [_lone_variable(model, side, means) for side in (sides.capacity, sides.demand)]
    variables = [model.stated[name] for name in dict.fromkeys(names) if name]
    correlated = any({a, b} == set(names) for a, b, _ in model.correlated_pairs)
    if beta is None or beta <= 0 or correlated or len(variables) < 2 or variables[0].family != variables[1].family:
        return None
    covs = [std / mean for mean, std in (each.law.moments for each in variables)]
    return needed_factor(beta, covs[0], covs[1], variables[0].family == "lognormal")


def safety_factors(model: Model, target_beta: float | None) -> dict[str, SafetyFactor]:
    """For the modes whose two sides are positive at the means, and need no solver."""
    means = values_at_means(model)
    found = {}
    for mode in model.limit_states:
        margin = means.get(f"limit_states.{mode}")
        if margin is None or (sides := sides_of(model, mode)) is None:
            continue
        capacity, demand = float(sides.capacity(means)), float(sides.demand(means))
        if 0 < capacity < math.inf and 0 < demand < math.inf and (capacity > demand) == (margin > 0):
            found[mode] = SafetyFactor(
                sides, capacity, demand, capacity / demand, _needed(model, sides, means, target_beta)
            )
    return found
