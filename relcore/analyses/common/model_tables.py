"""A model shown back as it was read."""

import math

from relcore.core import wording
from relcore.core.tables import Table
from relcore.models.at_means import values_at_means
from relcore.models.formula import Formula
from relcore.models.model import Model
from relcore.models.typesetting import typeset
from relcore.probability.stated_laws import moments_of

_MOST_FORMULAS = 40


def formulas_table(model: Model) -> Table:
    """The limit states, and the formulas that they use."""
    means = values_at_means(model)
    modes = {f"limit_states.{name}": name for name in model.limit_states}
    steps = [key for key in model.programs.order(modes) if key in model.formulas][:_MOST_FORMULAS]
    rows = []
    for key in [*modes, *steps]:
        program = model.programs[key]
        value = float(means.get(key, math.nan))
        rows.append(
            (
                modes.get(key, key),
                typeset(program) if isinstance(program, Formula) else "a Python function",
                value if math.isfinite(value) else None,
                "" if key not in modes else "fails already" if value <= 0 else "fails at or below 0",
            )
        )
    columns = {"Name": str, "Read as": str, "At the means": wording.quantity, "Limit state": str}
    return Table("The limit states, as they are read", columns, rows)


def moments_table(model: Model) -> Table:
    """Without the columns of labels that no variable has."""
    variables = model.variables.values()
    moments = [[x if math.isfinite(x) else "none" for x in moments_of(each.law)] for each in variables]
    columns = {
        "Variable": (str, list(model.variables)),
        "Description": (str, [each.labels.description for each in variables]),
        "Given as": (str, [str(each) for each in variables]),
        "Mean": (lambda mean: wording.quantity(mean, 5), [_tidied(mean, std) for mean, std in moments]),
        "Deviation": (wording.quantity, [std for _, std in moments]),
        "Unit": (str, [each.labels.unit for each in variables]),
    }
    shown = {heading: column for heading, column in columns.items() if any(cell != "" for cell in column[1])}
    rows = list(zip(*(cells for _, cells in shown.values()), strict=True))
    note = "The mean and the deviation are those that are used: after any shift, cut-off or “largest of”."
    return Table("The variables, as they are read", {heading: form for heading, (form, _) in shown.items()}, rows, note)


def _tidied(mean: float | str, std: float | str) -> float | str:
    """Quadrature leaves a mean of zero a little off."""
    return 0.0 if isinstance(mean, float) and isinstance(std, float) and abs(mean) < 1e-9 * std else mean
