"""The units of a model's sizes and of its objective, where the model tells them."""

from relcore.core import wording
from relcore.models.formula import Formula
from relcore.models.model import Model


def unit_of(model: Model, size: str) -> str:
    """That of the variables whose mean it is, if they agree."""
    units = {each.labels.unit for each in model.stated.values() if each.parameters.get("mean") == size} - {""}
    return units.pop() if len(units) == 1 else ""


def size_title(model: Model, size: str) -> str:
    return wording.titled(size, unit_of(model, size))


def minimised_size(model: Model) -> str | None:
    """The design variable that is itself the objective, if one is."""
    objective = model.programs.get("design.minimise")
    if isinstance(objective, Formula) and len(objective.steps) == 1 and objective.steps[0] in model.design_variables:
        return objective.steps[0]
    return None


def objective_unit(model: Model) -> str:
    size = minimised_size(model)
    return unit_of(model, size) if size else ""
