"""The families that a model's tested variables may have, and the worst and the best choice among them."""

import itertools
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from relcore.core import wording, work
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.estimation import plausible_families
from relcore.estimation.fitted_families import EVERY_FAMILY
from relcore.models.altered import with_tested
from relcore.models.branches import split
from relcore.models.model import Model
from relcore.models.space import UNDEFINED, Space
from relcore.simulation.possible_laws import tested_in
from relcore.simulation.rough_ranking import by_form

BOTH_SIDES = ("below", "above")
_PROBES = 64
_MOST_CHOICES = 27


@memoised
def failing_sides(model: Model) -> dict[str, tuple[str, ...]]:
    """For each tested variable, the sides toward which a margin falls. Both, where none is seen to."""
    space = Space(split(model))
    values = space.values(work.stream(0, 61).standard_normal((space.size, 1, _PROBES)))
    sides = {}
    for name, variable in tested_in(space).items():
        moved = list(values)
        moved[space.names.index(name)] = variable.law.from_normal(np.array([[0.0], [-2], [-5], [2], [5]]))
        with np.errstate(all="ignore"):
            modes = space.evaluate(moved)
        falls = ((modes < modes[:, :1]) & (modes != UNDEFINED)).any(axis=(0, 2))
        seen = tuple(side for side, found in zip(BOTH_SIDES, (falls[1:3], falls[3:]), strict=True) if found.any())
        sides[name] = seen or BOTH_SIDES
    return sides


def failing_values(model: Model) -> dict[str, float]:
    """Each variable's least value at a design point. At or under zero, no family on logarithms can reach it."""
    space, ranking = Space(model), by_form(model)
    if ranking is None:
        return dict.fromkeys(space.names, 1.0)
    values = dict(zip(space.names, space.values(ranking.starts[:, :, 0].T), strict=True))
    # A search stops a little short of a limit of exactly zero.
    return {name: float(values[name].min()) - 1e-3 * each.sample.scatter for name, each in tested_in(space).items()}


@memoised
def candidates(model: Model) -> dict[str, list[str]]:
    """For each tested variable, the families that suit its failing sides; the heaviest tail last."""
    least = failing_values(model)
    return {
        name: list(
            dict.fromkeys(
                family
                for side in sides
                for family in plausible_families.candidates(model.tested[name].sample, side, least[name])
            )
        )
        for name, sides in failing_sides(model).items()
    }


def in_play(model: Model) -> dict[str, list[str]]:
    """The candidates that fit; if none does, all of them."""
    return {
        name: plausible_families.fitting(model.tested[name].sample, own) or own
        for name, own in candidates(model).items()
    }


def with_families(model: Model, families: Mapping[str, str]) -> Model:
    """With these families named for its tested variables. Raises InputError if a correlation is then out of reach."""
    return with_tested(model, {name: replace(model.tested[name], family=each) for name, each in families.items()})


def greatest(
    start: dict[str, str], options: Mapping[str, list[str]], measure: Callable[[dict[str, str]], float]
) -> dict[str, str]:
    """Every choice where there are few, else one variable at a time. A tie keeps what `start` has."""
    best = start
    top = measure(start)
    few = math.prod(map(len, options.values())) <= _MOST_CHOICES
    groups = [list(options)] if few else [[name] for name in options]
    for done, names in enumerate(groups):
        with work.stage(done / len(groups), (done + 1) / len(groups), "Comparing the plausible families"):
            for families in itertools.product(*(options[name] for name in names)):
                choice = best | dict(zip(names, families, strict=True))
                with suppress(InputError):  # as for a correlation that a family cannot reach
                    if choice != best and (value := measure(choice)) > top + 1e-6 * abs(top):
                        best, top = choice, value
    return best


def worded(families: Mapping[str, str]) -> str:
    """A choice of families as a list in words."""
    return wording.listing([f"{EVERY_FAMILY[family].label} for {name}" for name, family in families.items()], most=6)
