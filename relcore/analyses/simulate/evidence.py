"""What the tests behind a model's variables show: the bound that allows for them, and their doubts."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from relcore.concerns import on_tests
from relcore.concerns.on_tested_variables import checks_of, concerns_of
from relcore.core import wording, work
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError, located
from relcore.core.verdict import Concern
from relcore.estimation.batches import is_batched
from relcore.estimation.inference import infer
from relcore.estimation.sample import Sample
from relcore.models.altered import with_tested
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.probability.pf_and_beta import binomial_lower
from relcore.simulation import conservative, family_choice
from relcore.simulation.conservative import MORE_TESTS, MOST_COMPARED, Spread
from relcore.simulation.family_choice import greatest, with_families, worded
from relcore.simulation.worst_families import bound_like, unnamed_options, with_pooling, worst_families

_EXTREMES, _DRAWS_EACH = 100, 64
_FEW_TESTED = 2


@dataclass(frozen=True)
class Evidence:
    """`model` has the governing `families` in place. `upper` is the conservative Pf, and `lower` the lowest optimistic
    one under the families in play. `note` says what the choice of family costs or buys, where that is no doubt.
    `unaided` is the conservative Pf without what is known beforehand, if the tests alone give one."""

    model: Model
    families: dict[str, str]
    spread: Spread
    lower: float
    upper: float
    with_more_tests: dict[str, float]
    concerns: list[Concern]
    diagnostics: dict[str, Diagnostic]
    note: str
    unaided: float | None


@memoised
def _failing_specimens(model: Model, name: str) -> tuple[int, float]:
    """How many of a variable's tests would fail in at least half of all parts, and in what share at the least."""
    space = Space(model)
    sample = model.tested[name].sample
    tested = np.sort(sample.array[sample.failed])
    if len(tested) > 2 * _EXTREMES:
        tested = np.concatenate([tested[:_EXTREMES], tested[-_EXTREMES:]])
    # With a correlation, the others would not be drawn as they go with it.
    if not len(tested) or any(name in (a, b) for a, b, _ in model.correlated_pairs):
        return 0, 0.0
    values = space.values(work.stream(0, 62).standard_normal((space.size, 1, _DRAWS_EACH)))
    values[space.names.index(name)] = tested[:, None]
    with np.errstate(all="ignore"):
        shares = (space.combine(space.evaluate(values)) <= 0).mean(axis=1)
    failing = shares[shares >= 0.5]
    return len(failing), float(failing.min(initial=1.0))


def _observed(model: Model, names: Mapping[str, str], confidence: float) -> tuple[float, str]:
    """The highest lower bound from counting a variable's own tests, and where they failed."""
    found = [(0.0, "")]
    for name in names:
        failures, share = _failing_specimens(model, name)
        n = model.tested[name].sample.n
        found.append((share * binomial_lower(failures, n, confidence), f"{failures:,} of the {n:,} tests of {name}"))
    return max(found)


def _batch_concern(samples: Mapping[str, Sample], pooled: float, between: float, target: float | None) -> Concern:
    name = min(samples, key=lambda each: samples[each].batch_count)
    found = on_tests.of_batches(samples[name], wording.beside(pooled, target), wording.beside(between, target))
    return found.at(wording.listing(list(samples)))


def _other_families(
    model: Model, families: dict[str, str], spread: Spread, confidence: float, seed: int, tolerated: float
) -> dict[str, Diagnostic]:
    """What the named families buy. It fails if others that fit put the bound over `tolerated`."""
    named = {name: own for name, own in family_choice.in_play(model).items() if model.tested[name].family}
    options = dict(list(named.items())[:MOST_COMPARED])

    def bound(choice: dict[str, str], quick: bool = True) -> float:
        return (spread.like(with_families(model, choice), confidence, seed, quick=quick) or spread).pf

    worst = greatest(families, options, bound) if options else families
    if worst == families:
        return {}
    changed = {name: each for name, each in worst.items() if each != families[name]}
    pf = bound(worst, False)
    message = (
        f"The tests also allow {worded(changed)}, which gives a conservative Pf of about {wording.probability(pf)}."
    )
    return {"families": Diagnostic("failed" if spread.pf <= tolerated < pf else "passed", message)}


def _with_more_tests(spread: Spread, model: Model, name: str, confidence: float, seed: int) -> float:
    """With many tested variables, only the gain is worked out, and that quickly."""
    if len(model.tested) <= _FEW_TESTED:
        return (spread.like(model, confidence, seed, {name: MORE_TESTS}) or spread).pf
    now, then = (spread.like(model, confidence, seed, extra, quick=True) for extra in ({}, {name: MORE_TESTS}))
    return spread.pf * then.pf / now.pf if now and then else spread.pf


def _kindest(
    model: Model, worst: dict[str, str], spread: Spread, confidence: float, seed: int, may_fail: bool
) -> tuple[dict[str, str], float, float]:
    """The most favourable choice for the unnamed families, its upper bound, and the lowest lower bound."""

    def under(choice: dict[str, str], quick: bool = True) -> Spread:
        return bound_like(spread, with_families(model, choice), confidence, seed, quick)

    options = unnamed_options(model)
    best = greatest(worst, options, lambda choice: -under(choice).pf)
    lowest = greatest(worst, options, lambda choice: -under(choice).lower) if may_fail else best
    return best, under(best, False).pf, under(lowest, False).lower


def _is_open_ended(model: Model, sides: Mapping[str, tuple[str, ...]]) -> bool:
    """Whether some tests bound their variable on its failing side alone. Raises InputError if not even there."""
    found = False
    for name, own_sides in sides.items():
        variable = model.tested[name]
        if variable.sample.known is None:
            continue
        families = [variable.family] if variable.family else unnamed_options(model)[name]
        for inference in (infer(variable.sample, family) for family in families):
            found |= inference.open_side != 0
            with located(name):
                for side in own_sides:
                    inference.require_bound(1 if side == "below" else -1)
    return found


def _unaided(model: Model, names: Collection[str], confidence: float, seed: int) -> float | None:
    aided = {name: model.tested[name] for name in names if model.tested[name].sample.known}
    if not aided or not all(each.sample.has_scatter for each in aided.values()):
        return None
    alone = {name: replace(each, sample=each.sample.unaided) for name, each in aided.items()}
    try:
        with work.stage(0, 1, "Bounding Pf without what is known beforehand"):
            return conservative.spread(with_tested(model, alone), confidence, seed).pf
    except InputError:  # as for a correlation that the tests' own fit cannot reach
        return None


def weigh(model: Model, confidence: float, seed: int, target: float | None, pooled: bool) -> Evidence:
    """`pooled` says that the doubt on batches is accepted."""
    given = with_pooling(model) if pooled else model
    sides = family_choice.failing_sides(model)
    is_open_ended = _is_open_ended(model, sides)
    unnamed = worst_families(given, confidence, seed)
    families = {name: model.tested[name].fitted_family for name in sides} | unnamed
    governing = with_families(given, unnamed)
    spread = conservative.spread(governing, confidence, seed)
    lower = spread.lower
    upper = spread.pf
    note = ""
    found = list(concerns_of(model, families, sides))
    batched = {name: model.tested[name].sample for name in sides if is_batched(model.tested[name].sample)}
    if batched:
        other = bound_like(
            spread, with_families(model, unnamed) if pooled else with_pooling(governing), confidence, seed
        )
        together = spread.pf if pooled else other.pf
        apart = max(spread.pf, other.pf)
        if not pooled:
            lower = min(lower, other.lower)
            upper = apart
        if pooled or (target is not None and together <= target < apart):
            found.append(_batch_concern(batched, together, apart, target))
    if unnamed and target is not None and upper > target:
        best, least, lowest = _kindest(given, unnamed, spread, confidence, seed, lower > target)
        lower = min(lower, lowest)
        at_best = f"{wording.beside(least, target)} with {worded(best)}"
        if least <= target < spread.pf:
            at_worst = f"{wording.beside(upper, target)} with {worded(unnamed)}"
            found.append(on_tests.of_family(f"the bound is {at_worst}, and {at_best}"))
        elif least < upper / 2 and lower <= target:
            note = f"Naming the families, if you have grounds, would give at best {at_best}."
    if is_open_ended:
        lower = 0.0
    counted, where = _observed(model, families, confidence)
    if counted > upper:
        lower = counted
        found.append(on_tests.of_observed(where, counted, upper))
    tolerated = 10 * upper if target is None else target
    diagnostics = checks_of(model, families) | _other_families(given, families, spread, confidence, seed, tolerated)
    if "families" in diagnostics and diagnostics["families"].status == "failed":
        note = f"This rests on the families named. {diagnostics['families'].message}"
    more = {
        name: _with_more_tests(spread, governing, name, confidence, seed) for name in list(families)[:MOST_COMPARED]
    }
    return Evidence(
        governing,
        families,
        spread,
        lower,
        upper,
        more,
        found,
        diagnostics,
        note,
        _unaided(governing, families, confidence, seed),
    )
