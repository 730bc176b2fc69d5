"""A quick, rough Pf for each of many laws of the tested variables."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.models.branches import split
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.probability.laws import LocationScale
from relcore.simulation.form_variants import design_point_starts, solve_variants
from relcore.simulation.outcome import Outcome
from relcore.simulation.possible_laws import Laws, count_of, picked

_POOLED_FAILURES = 600


@dataclass(frozen=True)
class ByForm:
    """FORM on each mode, from its design point under the fitted laws."""

    starts: Array

    def pfs(self, model: Model, laws: Laws) -> Array:
        """NaN where FORM did not converge."""
        space = Space(split(model))
        count = count_of(laws)
        parts = []
        size = max(64, 2**19 // space.size**2)
        for start in range(0, count, size):
            work.report(start / count, "Carrying the tests' uncertainty through the model")
            some = picked(laws, slice(start, start + size))
            with np.errstate(all="ignore"):  # the wildest draws of a tiny sample overflow
                found = solve_variants(space, some, count_of(some), self.starts, 20)
            parts.append(np.where(found.converged, found.pfs(space.model.system), np.nan))
        return np.concatenate(parts)


@memoised
def by_form(model: Model) -> ByForm | None:
    """None where a mode has no design point."""
    starts = design_point_starts(Space(split(model)))
    return None if starts is None else ByForm(starts)


def _log_density(law: LocationScale, x: Array) -> Array:
    """Of the value itself, so that families on logarithms compare with the others."""
    with np.errstate(all="ignore"):
        found = law.log_density(x) - (np.log(x) if law.on_logs else 0)
    return np.nan_to_num(found, nan=-1e30, neginf=-1e30)


@dataclass(frozen=True)
class ByWeights:
    """Without slopes: the failures that sampling found under a few laws, reweighted for each of the others."""

    values: dict[str, Array]
    log_weights: Array

    def pfs(self, model: Model, laws: Laws) -> Array:
        parts = []
        for start in range(0, count_of(laws), 2048):
            some = picked(laws, slice(start, start + 2048))
            logs = sum(_log_density(law, self.values[name][:, None]) for name, law in some.items())
            parts.append(special.logsumexp(logs + self.log_weights[:, None], axis=0))
        return np.exp(np.clip(np.concatenate(parts), -690, 0))


def by_weights(names: list[str], runs: list[tuple[Laws, Outcome]]) -> ByWeights | None:
    """Multiple importance sampling by the balance heuristic. None if no run saw a failure."""
    seen = [(laws, outcome.pf, outcome.failures) for laws, outcome in runs if outcome.pf and outcome.failures]
    if not seen:
        return None
    each = max(_POOLED_FAILURES // len(seen), 100)
    marks = (np.arange(each) + 0.5) / each
    points = np.hstack([found.values[:, np.searchsorted(np.cumsum(found.weights), marks)] for _, _, found in seen])
    values = {name: points[names.index(name)] for name in seen[0][0]}
    densities = [sum(_log_density(law, values[n]) for n, law in laws.items()) - np.log(pf) for laws, pf, _ in seen]
    return ByWeights(values, -np.log(each) - special.logsumexp(densities, axis=0))


Ranking = ByForm | ByWeights
