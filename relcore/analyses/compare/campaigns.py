"""Single repetitions of every method, apart from the study's own, for a room to watch."""

import numpy as np

from relcore.analyses.compare.request import CompareRequest
from relcore.core import work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.models.space import Space
from relcore.simulation import point_sets
from relcore.simulation.point_sets import POINT_SETS

_STREAM = 81


def margins(request: CompareRequest, point_set: str, campaign: int) -> Array:
    """Of every sample in one campaign, counted from 0. Raises InputError on an undefined draw."""
    space = Space(request.model)
    runs = request.runs if point_set == "descriptive" else 1
    rng = work.stream(request.seed, _STREAM, POINT_SETS.index(point_set), campaign)
    scores = point_sets.scores(point_set, rng, space.size, runs, request.samples // runs)
    found = space.combine(space.modes(scores.reshape(space.size, -1)))
    space.refuse_undefined()
    return found


@memoised
def _estimates(request: CompareRequest, count: int) -> tuple[tuple[float, ...], ...]:
    """Built on the campaigns before it, so that each click finds them in the cache and draws only one more."""
    earlier = _estimates(request, count - 1) if count > 1 else ()
    return *earlier, tuple(float(np.mean(margins(request, name, count - 1) <= 0)) for name in POINT_SETS)


def first_estimates(request: CompareRequest, count: int) -> dict[str, Array]:
    """Each method's Pf in the first campaigns."""
    return dict(zip(POINT_SETS, np.array(_estimates(request, count)).T, strict=True))
