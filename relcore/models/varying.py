"""The quantities of a model that can be varied: constants, design variables, and each variable's mean and deviation."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from relcore.core.arrays import Array
from relcore.core.errors import InputError, suggestion
from relcore.models.altered import with_fixed
from relcore.models.followers import with_followers
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.models.stated import Stated
from relcore.probability.derived_laws import side_by_side
from relcore.probability.stated_laws import base_moments, with_moments


def quantities(model: Model) -> dict[str, float]:
    """Those that a limit state depends on, with their present values. A variable's are named as X.mean and X.std, and
    are those before any truncation or largest_of."""
    used = model.programs.order(f"limit_states.{name}" for name in model.limit_states)
    variables = {name: each for name, each in model.stated.items() if name in used}
    used += [name for each in variables.values() for name in each.fixed]
    fixed = model.fixed_values
    found = {name: fixed[name] for name in (*model.constants, *model.design_variables) if name in used}
    for name, variable in variables.items():
        mean, std = base_moments(variable.family, variable.numbers())
        if math.isfinite(std):
            found |= {f"{name}.mean": mean, f"{name}.std": std}
    return found


def require_quantity(model: Model, name: str) -> None:
    variable = name.partition(".")[0]
    if name in (known := quantities(model)):
        return
    if variable in model.tested:
        raise InputError(f"{variable} is given by its tests. To scale it, multiply it by a constant, and vary that.")
    if name in model.fixed_values and name not in model.variables:
        raise InputError(f"No limit state depends on {name}, so varying it changes nothing.")
    if f"{name}.mean" in known:
        raise InputError(f"{name} is a random variable. Vary {name}.mean or {name}.std.")
    raise InputError(f"{name} cannot be varied: {suggestion(name, known)}")


def _variable_at(variable: Stated, moment: str, value: float) -> Stated:
    """A mean that is given keeps its partner, also where that is a c.o.v."""
    given = variable.numbers()
    if moment == "mean" and "mean" in given:
        return Stated(variable.family, {**given, "mean": value}, variable.labels)
    mean, std = base_moments(variable.family, given)
    moments = (value, std) if moment == "mean" else (mean, value)
    return Stated(variable.family, {**with_moments(variable.family, given, *moments)}, variable.labels)


def model_at(model: Model, name: str, value: float) -> Model:
    """Raises InputError where that value gives no model."""
    variable, _, moment = name.partition(".")
    if not moment:
        return with_fixed(model, name, value)
    return replace(model, variables={**model.variables, variable: _variable_at(model.stated[variable], moment, value)})


def changes_at(space: Space, name: str, values: Array) -> dict[str, Any]:
    """The same for many values, as the changes that a Space takes."""
    variable, _, moment = name.partition(".")
    if not moment:
        return with_followers(space, {name: values})
    different, places = np.unique(values, return_inverse=True)
    law = side_by_side([_variable_at(space.model.stated[variable], moment, x).law for x in different.tolist()], places)
    return {variable: law if variable in space.laws else law.from_normal(np.zeros(len(values)))}
