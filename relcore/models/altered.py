"""A model like another, with other sizes or other tests."""

from collections.abc import Mapping
from dataclasses import replace

from relcore.models.model import Model
from relcore.models.variables import DesignVariable, Tested


def at_sizes(model: Model, sizes: Mapping[str, float]) -> Model:
    """With these values for its design variables."""
    moved = {name: replace(each, value=sizes[name]) for name, each in model.design_variables.items()}
    return replace(model, design={**(model.design or {}), "variables": moved})


def with_tested(model: Model, changed: Mapping[str, Tested]) -> Model:
    return replace(model, variables={**model.variables, **changed}) if changed else model


def with_fixed(model: Model, name: str, value: float) -> Model:
    """With this value for a constant or a design variable, whose bounds give way to it."""
    if name in model.constants:
        return replace(model, constants={**model.constants, name: value})
    own = model.design_variables[name]
    moved = DesignVariable(value, min(own.lower, value), max(own.upper, value))
    return replace(model, design={**(model.design or {}), "variables": {**model.design_variables, name: moved}})


def without_targets(model: Model) -> Model:
    """Whose limit states may then be replaced."""
    return replace(model, design={**(model.design or {}), "targets": {}}) if model.mode_targets else model


def one_mode(model: Model, name: str) -> Model:
    """With this limit state alone, and only the variables that it uses."""
    needed = model.programs.order([f"limit_states.{name}"])
    return replace(
        model,
        variables={key: each for key, each in model.variables.items() if key in needed} or model.variables,
        formulas={key: each for key, each in model.formulas.items() if key in needed},
        limit_states={name: model.limit_states[name]},
        correlations=[each for each in model.correlations if set(each["between"]) <= set(needed)],
        design={"variables": model.design_variables} if model.design else None,
    )
