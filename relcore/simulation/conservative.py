"""Carrying the uncertainty of tested variables through the limit states.

Parameters are drawn from each variable's pivotal distribution. A quick ranking gives each draw a rough Pf. Sampling
corrects it at the draws next to the wanted quantile, and checks that it misses no way of failing.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.simulation.auto import automatic
from relcore.simulation.dispatch import DEFAULT_BUDGET
from relcore.simulation.outcome import Outcome
from relcore.simulation.possible_laws import Laws, has_correlated_tests, picked, possible_laws, tested_in
from relcore.simulation.quantile_shift import overshoot
from relcore.simulation.rough_ranking import ByForm, Ranking, by_form, by_weights

MORE_TESTS = 10
FEW_DRAWS = 1024
MOST_COMPARED = 8
_ANCHORS, _ANCHOR_COV = 3, 0.04
_STRESS_COV = 0.2


def draw_count(confidence: float) -> int:
    """Enough draws to place the quantile at this confidence."""
    return 8192 if confidence <= 0.99 else 65_536


def _fitted(space: Space) -> Laws:
    return {name: each.inference().curve.law for name, each in tested_in(space).items()}


@memoised
def _index(
    model: Model, ranking: Ranking, count: int, seed: int, extra: Mapping[str, int] = {}, paired: bool = False
) -> Array | None:
    """A rough Pf for each draw of the laws; None if FORM fails on too many."""
    pfs = ranking.pfs(model, possible_laws(Space(model), count, seed, extra, paired))
    return np.nan_to_num(pfs, nan=1.0) if np.isnan(pfs).mean() < 0.01 else None


@memoised
def _overshoot(model: Model, ranking: Ranking, seed: int, extra: Mapping[str, int]) -> float:
    space = Space(model)
    if not isinstance(ranking, ByForm) or len(tested_in(space)) < 2 or has_correlated_tests(space):
        return 0.0
    drawn = possible_laws(space, FEW_DRAWS, seed, extra)
    return overshoot(_fitted(space), drawn, lambda laws: ranking.pfs(model, laws))


@memoised
def _each_alone(model: Model, ranking: Ranking, count: int, seed: int, extra: Mapping[str, int]) -> list[Array]:
    """For each tested variable, the Pfs with its own uncertainty and the others as fitted."""
    space = Space(model)
    drawn = possible_laws(space, count, seed, extra)
    fitted = _fitted(space)
    held = _repeated(fitted, count)
    return [np.nan_to_num(ranking.pfs(model, held | {name: drawn[name]}), nan=1.0) for name in drawn]


def _repeated(laws: Laws, count: int) -> Laws:
    return {
        name: replace(law, location=np.full(count, law.location), scale=np.full(count, law.scale))
        for name, law in laws.items()
    }


@dataclass(frozen=True)
class Rough:
    """The bounds by a ranking alone. `paired` says which draws `pfs` are of."""

    lower: float
    upper: float
    pfs: Array
    paired: bool


def rough(
    model: Model,
    ranking: Ranking,
    confidence: float,
    seed: int,
    count: int,
    extra: Mapping[str, int] = {},
    shifted: bool = True,
) -> Rough | None:
    """From `count` draws, with no sampling. `extra` pretends more tests of each variable that it names. None if the
    ranking fails on one draw in a hundred or more."""
    space = Space(model)
    found = []
    shift = _overshoot(model, ranking, seed, extra) if shifted else 0.0
    z = special.ndtri(confidence)
    # Correlated tests may or may not come from the same specimens, so the worse of the two counts.
    for paired in (False, True) if has_correlated_tests(space) else (False,):
        if (pfs := _index(model, ranking, count, seed, extra, paired)) is None:
            return None
        lower, upper = np.quantile(pfs, special.ndtr([-z - shift, z - shift])).tolist()
        found.append(Rough(lower, upper, pfs, paired))
    worst = max(found, key=lambda each: each.upper)
    upper = worst.upper
    # The shift is worked out at the fits, where a variable whose few tests happen to agree hides behind the others.
    # Without this floor, adding a mode could lower the bound.
    for alone in _each_alone(model, ranking, max(count // 2, FEW_DRAWS), seed, extra) if shift else ():
        upper = max(upper, float(min(np.quantile(alone, confidence), np.quantile(worst.pfs, confidence))))
    return replace(worst, lower=min(each.lower for each in found), upper=upper)


def level(model: Model, confidence: float, seed: int, extra: Mapping[str, int] = {}) -> float:
    """The quantile of the draws at which the conservative Pf stands."""
    ranking = by_form(model)
    found = rough(model, ranking, confidence, seed, draw_count(confidence), extra) if ranking else None
    return confidence if found is None else float(np.clip(np.mean(found.pfs <= found.upper), 0.15, confidence))


def _sampled(model: Model, laws: Laws, seed: int, cov: float) -> Outcome:
    space = Space(model, DEFAULT_BUDGET)
    space.laws |= laws
    return automatic(space, seed, cov)


@memoised
def _stressed(model: Model, count: int, seed: int) -> list[tuple[Laws, Outcome]]:
    """Sampling with each tested variable in turn as wide as its tests allow."""
    space = Space(model)
    drawn = possible_laws(space, count, seed)
    fitted = _fitted(space)
    groups = min(len(fitted), MOST_COMPARED)
    runs = []
    for place in range(groups):
        wide = {
            name: replace(fitted[name], scale=float(np.quantile(drawn[name].scale, 1 - 160 / count)))
            for name in list(fitted)[place::groups]
        }
        with work.stage(place / groups, (place + 1) / groups, "Looking for other ways of failing"):
            runs.append((fitted | wide, _sampled(model, fitted | wide, seed + place, _STRESS_COV)))
    return runs


@dataclass(frozen=True)
class Spread:
    """`pf` and `lower` are the conservative and the optimistic bound, and `pfs` holds a Pf for each draw.
    `factor` is what sampling corrects the `ranking` by, and `scatter` how far the corrections differ."""

    pf: float
    lower: float
    pfs: Array
    ranking: Ranking | None = None
    factor: float = 1.0
    scatter: float = 1.0

    def like(
        self, model: Model, confidence: float, seed: int, extra: Mapping[str, int] = {}, quick: bool = False
    ) -> "Spread | None":
        """For a model that differs only in its tests: corrected like this one, with no sampling of its own.
        A `quick` one serves only to compare such models."""
        ranking = by_form(model) if isinstance(self.ranking, ByForm) else self.ranking
        count = FEW_DRAWS if quick else draw_count(confidence)
        found = rough(model, ranking, confidence, seed, count, extra, not quick) if ranking else None
        return _scaled(found, ranking, self.factor, self.scatter) if found else None


def _scaled(found: Rough, ranking: Ranking | None, factor: float, scatter: float) -> Spread:
    pfs = np.minimum(factor * found.pfs, 1)
    return Spread(min(factor * found.upper, 1.0), min(factor * found.lower, 1.0), pfs, ranking, factor, scatter)


@memoised
def _anchor(model: Model, count: int, seed: int, paired: bool, place: int, stream: int) -> Outcome:
    laws = picked(possible_laws(Space(model), count, seed, {}, paired), place)
    return replace(_sampled(model, laws, seed + stream, _ANCHOR_COV), failures=None)


def _corrected(model: Model, ranking: Ranking | None, confidence: float, seed: int) -> Spread | None:
    count = draw_count(confidence)
    found = rough(model, ranking, confidence, seed, count) if ranking else None
    if found is None:
        return None
    order = np.argsort(found.pfs)
    first = int(np.clip(np.searchsorted(found.pfs[order], found.upper) - _ANCHORS // 2, 0, count - _ANCHORS))
    logs = []
    variances = []
    unseen = 0.0
    for done, place in enumerate(order[first : first + _ANCHORS].tolist()):
        with work.stage(done / _ANCHORS, (done + 1) / _ANCHORS, "Checking the conservative Pf by sampling"):
            anchor = _anchor(model, count, seed, found.paired, place, done + 1)
        if anchor.pf and anchor.cov is not None:
            logs.append(math.log(anchor.pf / found.pfs[place]))
            variances.append(anchor.cov**2)
        else:
            unseen = max(unseen, anchor.bounds(confidence)[1] or 1.0)
    if not logs:
        return Spread(max(unseen, found.upper), 0.0, found.pfs)
    shift = float(np.mean(logs))
    error = math.sqrt(sum(variances)) / len(logs)
    # A correction within its own noise would only blur a ranking that is right.
    return _scaled(found, ranking, math.exp(shift) if abs(shift) > 2.5 * error else 1.0, math.exp(np.ptp(logs)))


def _misses_a_failure(model: Model, found: Spread, runs: list[tuple[Laws, Outcome]]) -> bool:
    """Whether sampling finds a Pf that matters, and that is well over the ranking's."""
    for laws, outcome in runs:
        if outcome.pf and outcome.pf > found.pf / 4:
            ranked = found.factor * found.ranking.pfs(model, _repeated(laws, 1))[0] if found.ranking else 0.0
            if not (outcome.bounds(0.999)[0] or 0) < 1.3 * ranked:
                return True
    return False


@memoised
def spread(model: Model, confidence: float, seed: int) -> Spread:
    """The conservative Pf. Where FORM fails or misses a way of failing, sampled failures are reweighted instead. Where
    none can be found, the result has no ranking, and is the bound from counting."""
    found = _corrected(model, by_form(model), confidence, seed)
    runs = _stressed(model, draw_count(confidence), seed)
    if found is not None and found.scatter <= 2 and not _misses_a_failure(model, found, runs):
        return found
    space = Space(model)
    runs = [*runs, (_fitted(space), _sampled(model, _fitted(space), seed, _STRESS_COV))]
    reweighted = _corrected(model, by_weights(space.names, runs), confidence, seed)
    if reweighted is not None:
        return reweighted
    # No failure is known, however wide the laws: what is left is the bound from counting.
    counted = max(outcome.bounds(confidence)[1] or 1.0 for _, outcome in runs)
    return found or Spread(counted, 0.0, np.zeros(0))
