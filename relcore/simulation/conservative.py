"""Carrying the uncertainty of tested variables through the limit states.

Parameters are drawn from each variable's pivotal distribution. A quick index ranks the draws by Pf, and
sampling at the draws next to the wanted quantile corrects the index.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from relcore import work
from relcore.arrays import Array
from relcore.errors import InputError
from relcore.estimation.batches import bounding_inference
from relcore.estimation.diagnostics import check_fit
from relcore.estimation.families import FAMILIES
from relcore.laws import LocationScale
from relcore.memo import memoised
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.models.variables import Tested
from relcore.simulation.auto import automatic
from relcore.simulation.designs import sobol_uniforms
from relcore.simulation.form import mode_tangent
from relcore.simulation.methods import DEFAULT_BUDGET
from relcore.simulation.outcome import Failures
from relcore.simulation.varied import solve_variants

MORE_TESTS = 10
_FEW_DRAWS, _MOST_COMPARED = 1024, 8
_ANCHORS, _ANCHOR_COV = 3, 0.04


def draw_count(confidence: float) -> int:
    return 8192 if confidence <= 0.99 else 65_536


def possible_laws(
    space: Space, count: int, seed: int, extra: Mapping[str, int] = {}, families: Mapping[str, str] = {}
) -> dict[str, LocationScale]:
    """Laws that the tests allow, as arrays of parameters. `extra` pretends more tests that look the same."""
    tested = {name: each for name, each in space.model._tested.items() if name in space.laws}
    uniforms = sobol_uniforms(work.stream(seed, 40), 2 * len(tested), 1, count).reshape(len(tested), 2, count)
    drawn = {}
    for (name, variable), pair in zip(tested.items(), uniforms, strict=True):
        size = variable.sample.n + extra[name] if name in extra else None
        inference = bounding_inference(variable.sample, families.get(name, variable.family), size)
        ratio, offset = inference.pivot.draws(*pair)
        fitted = inference.curve.law
        drawn[name] = replace(
            fitted, location=fitted.location - offset * fitted.scale / ratio, scale=fitted.scale / ratio
        )
    return drawn


def picked(laws: Mapping[str, LocationScale], places: int | slice) -> dict[str, LocationScale]:
    return {
        name: replace(law, location=np.asarray(law.location)[places], scale=np.asarray(law.scale)[places])
        for name, law in laws.items()
    }


def _by_form(space: Space, laws: dict[str, LocationScale], count: int, starts: Array) -> Array:
    """NaN where FORM did not converge."""
    parts, size = [], max(64, 2**19 // space.size**2)
    for start in range(0, count, size):
        work.report(start / count, "Carrying the tests' uncertainty through the model")
        with np.errstate(all="ignore"):  # the wildest draws of a tiny sample overflow
            found = solve_variants(
                space, picked(laws, slice(start, start + size)), min(size, count - start), starts, 20
            )
        parts.append(np.where(found.converged, found.pfs(space.model.system), np.nan))
    return np.concatenate(parts)


def _by_weights(space: Space, laws: dict[str, LocationScale], count: int, pf: float, failures: Failures) -> Array:
    """Without slopes: the known failures, reweighted under each law."""
    logs = np.tile(np.log(failures.weights[:200, None] + 1e-300), count)
    for name, law in laws.items():
        x = failures.values[space.names.index(name), :200, None]
        logs += law.log_density(x) - space.model._tested[name].law.log_density(x)
    return np.exp(np.clip(math.log(pf / failures.weights[:200].sum()) + special.logsumexp(logs, axis=0), -690, 0))


@dataclass(frozen=True)
class Spread:
    """`pfs` holds a Pf for each draw. `with_more_tests` is the bound after MORE_TESTS more of each variable, and
    `worst_pf` the bound under `worst_families`, the least favourable that the tests also allow."""

    pf: float
    pfs: Array
    with_more_tests: dict[str, float]
    scatter: float  # how far the corrections at the anchors differ, as a factor
    worst_families: dict[str, str]
    worst_pf: float


@memoised
def _index(
    model: Model,
    count: int,
    seed: int,
    pf: float | None,
    failures: Failures | None,
    extra: Mapping[str, int] = {},
    families: Mapping[str, str] = {},
) -> Array | None:
    """A rough Pf for each draw of the laws."""
    space = Space(model)
    laws = possible_laws(space, count, seed, extra, families)
    tangents = [mode_tangent(space, mode) for mode in range(len(space.mode_names))]
    if all(tangents):
        pfs = _by_form(space, laws, count, np.array([tangent.point[:, None] for tangent in tangents if tangent]))
        if np.isnan(pfs).mean() < 0.01:
            return np.nan_to_num(pfs, nan=1.0)
    return None if pf is None or failures is None else _by_weights(space, laws, count, pf, failures)


def _other_families(variable: Tested) -> Iterator[str]:
    for family in FAMILIES:
        with suppress(InputError):  # as for a negative value under the lognormal
            if family != variable.family and check_fit(variable.sample, family).status == "passed":
                yield family


def _worst_families(tested: Mapping[str, Tested], bound: Callable[[dict[str, str]], float]) -> dict[str, str]:
    worst: dict[str, str] = {}
    for name, variable in tested.items():
        worst = max([worst, *(worst | {name: family} for family in _other_families(variable))], key=bound)
    return worst


@memoised
def spread(model: Model, confidence: float, seed: int, pf: float | None, failures: Failures | None) -> Spread | None:
    """None where no failure can be found to rank the draws by."""
    count = draw_count(confidence)
    index, laws = _index(model, count, seed, pf, failures), possible_laws(Space(model), count, seed)
    if index is None:
        return None
    first = min(round(confidence * count) - _ANCHORS // 2, count - _ANCHORS)
    logs, variances = [], []
    for done, place in enumerate(np.argsort(index)[first : first + _ANCHORS]):
        space = Space(model, DEFAULT_BUDGET)
        space.laws |= picked(laws, int(place))
        with work.stage(done / _ANCHORS, (done + 1) / _ANCHORS, "Checking the conservative Pf by sampling"):
            anchor = automatic(space, seed + done + 1, _ANCHOR_COV)
        if anchor.pf and anchor.cov is not None:
            logs.append(math.log(anchor.pf / index[place]))
            variances.append(anchor.cov**2)
    if not logs:
        return None
    shift, error = float(np.mean(logs)), math.sqrt(sum(variances)) / len(logs)
    # A correction within its own noise would only blur an index that is right.
    factor = math.exp(shift) if abs(shift) > 2.5 * error else 1.0

    own = min(factor * float(np.quantile(index, confidence)), 1.0)

    def bound(draws: int, extra: Mapping[str, int] = {}, families: Mapping[str, str] = {}) -> float:
        pfs = _index(model, draws, seed, pf, failures, extra, families)
        return own if pfs is None else min(factor * float(np.quantile(pfs, confidence)), 1.0)

    tested = {name: model._tested[name] for name in list(laws)[:_MOST_COMPARED]}
    more = {name: bound(count, {name: MORE_TESTS}) for name in tested}
    worst = _worst_families(tested, lambda families: bound(_FEW_DRAWS, {}, families))
    return Spread(
        own,
        np.minimum(factor * index, 1),
        more,
        math.exp(np.ptp(logs)),
        worst,
        bound(count, {}, worst) if worst else own,
    )
