"""The laws that a model's tests allow: draws from each tested variable's pivotal distribution."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array
from relcore.models import nataf
from relcore.models.space import Space
from relcore.models.variables import Tested
from relcore.probability.laws import LocationScale
from relcore.simulation.point_sets import sobol_uniforms

Laws = dict[str, LocationScale]


def tested_in(space: Space) -> dict[str, Tested]:
    """The tested variables that the limit states use."""
    return {name: each for name, each in space.model.tested.items() if name in space.laws}


def has_correlated_tests(space: Space) -> bool:
    """Whether any two tested variables are correlated."""
    tested = tested_in(space)
    return any(rho and a in tested and b in tested for a, b, rho in space.model.correlated_pairs)


def _as_from_the_same_specimens(space: Space, uniforms: Array) -> Array:
    """Means then err together by rho, and deviations by its square."""
    matrix = nataf.score_matrix({name: space.laws[name] for name in tested_in(space)}, space.model.correlated_pairs)
    scores = special.ndtri(uniforms)
    mixed = [nataf.square_root(matrix**2) @ scores[:, 0], nataf.square_root(matrix) @ scores[:, 1]]
    return np.clip(special.ndtr(np.stack(mixed, axis=1)), 1e-12, 1 - 1e-12)


def possible_laws(space: Space, count: int, seed: int, extra: Mapping[str, int] = {}, paired: bool = False) -> Laws:
    """A law for each tested variable, whose location and scale are shaped (count,). `extra` pretends more tests that
    look the same."""
    tested = tested_in(space)
    uniforms = sobol_uniforms(work.stream(seed, 40), 2 * len(tested), 1, count).reshape(len(tested), 2, count)
    if paired:
        uniforms = _as_from_the_same_specimens(space, uniforms)
    drawn = {}
    for (name, variable), pair in zip(tested.items(), uniforms, strict=True):
        inference = variable.inference(variable.sample.n + extra[name] if name in extra else None)
        ratio, offset = inference.pivot.draws(*pair)
        fitted = inference.curve.law
        drawn[name] = replace(
            fitted, location=fitted.location - offset * fitted.scale / ratio, scale=fitted.scale / ratio
        )
    return drawn


def picked(laws: Laws, places: int | slice) -> Laws:
    """One of the draws, or a slice of them."""
    return {
        name: replace(law, location=np.asarray(law.location)[places], scale=np.asarray(law.scale)[places])
        for name, law in laws.items()
    }


def count_of(laws: Laws) -> int:
    """How many draws they hold."""
    return len(next(iter(laws.values())).scale)
