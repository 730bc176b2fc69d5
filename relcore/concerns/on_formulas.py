"""Likely slips in a model's formulas: what computes well, and means something else than was meant."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from relcore.core import wording
from relcore.core.diagnostics import Diagnostic
from relcore.core.verdict import Concern
from relcore.models.branches import split
from relcore.models.formula import Formula
from relcore.models.functions import Function
from relcore.models.model import Model


def _at_medians(model: Model) -> dict[str, Any]:
    """The values of all names that need neither a solver nor a Python function."""
    known: dict[str, Any] = {**model.fixed_values, **{n: v.law.from_normal(0.0) for n, v in model.variables.items()}}
    for key in model.programs.order(model.programs):
        program = model.programs.get(key)
        if isinstance(program, Formula) and all(name in known for name in program.names):
            known[key] = program(known)
    return known


def _own_formula(model: Model, name: str) -> Formula | None:
    own = model.programs[f"limit_states.{name}"]
    while isinstance(own, Formula) and len(own.steps) == 1 and own.steps[0] in model.formulas:
        own = model.programs[own.steps[0]]
    return own if isinstance(own, Formula) else None


def _parts(model: Model, formula: Formula) -> list[Formula | Function]:
    return [formula, *(model.programs[key] for key in model.programs.order(formula.names) if key in model.programs)]


def _keeps_positive(model: Model, formula: Formula, medians: dict[str, Any]) -> bool:
    """Adding a negative load subtracts it. A solver's output is taken to be positive."""
    inputs = [key for key in model.programs.order(formula.names) if key not in model.programs]
    positive = all(medians.get(key, 1) > 0 for key in inputs)
    return positive and all(isinstance(part, Formula) and part.keeps_positive for part in _parts(model, formula))


def _is_bare_ratio(model: Model, own: Formula, medians: dict[str, Any]) -> bool:
    if own.is_ratio:  # (strength - load) / load is a margin, also when its difference has a name
        return _keeps_positive(model, own.operands(len(own.steps) - 1)[0], medians)
    divides = any(isinstance(part, Formula) and part.divides for part in _parts(model, own))
    return divides and _keeps_positive(model, own, medians)


def _is_never_negative(model: Model, own: Formula, medians: dict[str, Any]) -> bool:
    """As strength + load, where neither can get near zero."""
    needed = model.programs.order(own.names)
    laws = [model.variables[key].law for key in needed if key in model.variables]
    far_from_zero = len(laws) > 1 and all(law.from_normal(-6.0) > 0 for law in laws)
    return far_from_zero and not set(needed) & set(model.outputs) and _keeps_positive(model, own, medians)


def _angles(model: Model, medians: dict[str, Any]) -> Iterator[float]:
    """The arguments of sin, cos and tan that are past a full turn."""
    for program in model.programs.values():
        if not isinstance(program, Formula):
            continue
        for place, step in enumerate(program.steps):
            if isinstance(step, tuple) and step[0] in (np.sin, np.cos, np.tan):
                (angle,) = program.operands(place)
                if all(name in medians for name in angle.names) and 2.02 * math.pi < abs(angle(medians)) <= 360:
                    yield float(angle(medians))


def check_formulas(model: Model, used: Collection[str], formulas_count: bool = True) -> dict[str, Diagnostic]:
    """Only the checks that fail. `used` names the variables that something depends on. A solver
    that gives the margin itself takes the place of the formulas."""
    if not formulas_count:
        return {}
    found = {}
    if unused := [name for name in model.variables if name not in used]:
        found["unused"] = f"No limit state uses {wording.listing(unused, 'or')}."
    modes = split(model)
    medians = _at_medians(modes)
    own = {name: formula for name in modes.limit_states if (formula := _own_formula(modes, name))}
    if ratios := [name for name, formula in own.items() if _is_bare_ratio(modes, formula, medians)]:
        mend = "fails at zero, not at one. For a safety factor, subtract 1; take a utilisation from 1."
        found["ratio"] = f"The ratio in {wording.listing(ratios)} {mend}"
    positive = [name for name, each in own.items() if name not in ratios and _is_never_negative(modes, each, medians)]
    positive += [name for name in model.limit_states if (each := _own_formula(model, name)) and each.is_never_negative]
    if positive:
        names = wording.listing(list(dict.fromkeys(positive)))
        found["sign"] = f"The limit state {names} is never negative, and it fails only at or below zero."
    if angles := [wording.quantity(angle, 3) for angle in _angles(model, medians)]:
        found["angle"] = (
            f"An angle of {wording.listing(list(dict.fromkeys(angles)), most=3)} looks like degrees, "
            "but sin, cos and tan take radians. For degrees, write radians(x)."
        )
    return {name: Diagnostic("failed", message) for name, message in found.items()}


def of_formulas(checks: Mapping[str, Diagnostic]) -> Iterator[Concern]:
    for check in checks.values():
        yield Concern("formula", check.message, "Mend the model, or accept this if it is meant so.")
