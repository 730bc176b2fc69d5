"""A model like another, with other sizes or other tests."""

from collections.abc import Mapping
from dataclasses import replace

from relcore.models.model import Model
from relcore.models.variables import Tested


def at_sizes(model: Model, sizes: Mapping[str, float]) -> Model:
    """With these values for its design variables."""
    moved = {name: replace(each, value=sizes[name]) for name, each in model.design_variables.items()}
    return replace(model, design={**(model.design or {}), "variables": moved})


def with_tested(model: Model, changed: Mapping[str, Tested]) -> Model:
    return replace(model, variables={**model.variables, **changed}) if changed else model
