"""FORM's beta along a range of one quantity of a model, at all its values at once."""

from dataclasses import replace

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array
from relcore.models.branches import split
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.models.varying import changes_at
from relcore.simulation.form_variants import design_point_starts, solve_variants
from relcore.simulation.possible_laws import possible_laws, tested_in

_DRAWS = 512
_MOST_AT_ONCE = 2**20  # scores


def beta_along(model: Model, name: str, values: Array, confidence: float, seed: int) -> Array:
    """Shaped like `values`, with NaN where FORM fails. With tested variables it is the beta that they allow at this
    confidence."""
    space = Space(split(model))
    drawn = possible_laws(space, _DRAWS, seed) if tested_in(space) else {}
    draws = _DRAWS if drawn else 1
    parts = []
    with np.errstate(all="ignore"):
        starts = design_point_starts(space)
        size = max(_MOST_AT_ONCE // (draws * space.size * len(space.mode_names)), 1)
        for first in range(0, len(values), size):
            work.report(first / len(values), "Following the design point")
            some = values[first : first + size]
            changes = changes_at(space, name, np.repeat(some, draws))
            for key, law in drawn.items():
                changes[key] = replace(
                    law, location=np.tile(law.location, len(some)), scale=np.tile(law.scale, len(some))
                )
            found = solve_variants(space, changes, len(some) * draws, starts)
            converged = found.converged.reshape(len(some), draws)
            pfs = np.where(converged, found.pfs(space.model.system).reshape(converged.shape), 1 - 1e-16)
            betas = -special.ndtri(np.quantile(pfs, confidence, axis=1))
            parts.append(np.where(converged.mean(axis=1) > 0.98, betas, np.nan))
    return np.concatenate(parts)
