"""A model with every variable at its mean, as in a check by hand."""

import math
from typing import Any

from relcore.models.model import Model
from relcore.probability.laws import Law
from relcore.probability.stated_laws import moments_of


def centre_of(law: Law) -> float:
    """Its mean, or its median where it has none."""
    mean = moments_of(law)[0]
    return mean if math.isfinite(mean) else float(law.from_normal(0.0))


def values_at_means(model: Model) -> dict[str, Any]:
    """Of all names that need neither a solver nor a Python function."""
    means = {name: centre_of(each.law) for name, each in model.variables.items()}
    return model.programs.run_formulas(model.fixed_values | means)


def margins_at_means(model: Model) -> dict[str, float | None]:
    known = values_at_means(model)
    margins = {name: float(known.get(f"limit_states.{name}", math.nan)) for name in model.limit_states}
    return {name: margin if math.isfinite(margin) else None for name, margin in margins.items()}
