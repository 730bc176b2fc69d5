"""The laws of the variables whose parameters follow constants or design variables, for many of their values at once."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relcore.core.arrays import Array
from relcore.core.errors import InputError
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.models.stated import Stated
from relcore.probability.derived_laws import side_by_side
from relcore.probability.laws import Law
from relcore.probability.stated_laws import stated_law


def _law_or_none(variable: Stated, changed: Mapping[str, float]) -> Law | None:
    try:
        return stated_law(variable.family, variable.numbers(changed))
    except InputError:  # as for a lognormal at a size of zero
        return None


def _laws_at(model: Model, values: Mapping[str, Array]) -> dict[str, tuple[list[Law | None], Array]]:
    """For each follower its different laws, and which of them goes with each entry of the values."""
    found = {}
    for name, variable in model.stated.items():
        if followed := [key for key in variable.fixed if key in values]:
            rows, places = np.unique(np.column_stack([values[key] for key in followed]), axis=0, return_inverse=True)
            laws = [_law_or_none(variable, dict(zip(followed, row, strict=True))) for row in rows.tolist()]
            found[name] = laws, places.ravel()
    return found


def with_followers(space: Space, values: Mapping[str, Array]) -> dict[str, Any]:
    """`values`, each shaped (count,), as the changes that a Space takes. A law that they make impossible gives NaN."""
    changes: dict[str, Any] = dict(values)
    for name, (laws, places) in _laws_at(space.model, values).items():
        law = side_by_side(laws, places)
        changes[name] = law if name in space.laws else law.from_normal(np.zeros(len(places)))
    return changes


def means_of_followers(model: Model, values: Mapping[str, Array]) -> dict[str, Array]:
    return {
        name: np.array([np.nan if law is None else law.moments[0] for law in laws])[places]
        for name, (laws, places) in _laws_at(model, values).items()
    }
