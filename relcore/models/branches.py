"""Splitting min, max and abs inside a limit state into modes, since FORM follows only one branch."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from relcore.core import work
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.models.altered import without_targets
from relcore.models.formula import Formula
from relcore.models.model import Model
from relcore.models.space import Space

MOST_MODES = 16
_BRANCH = ", branch "
_MOST_STEPS = 2000
_MOST_TRIES = 64
_FORKS = (np.minimum, np.maximum, np.abs)


def _forks(formula: Formula) -> list[int]:
    """The places of min, max and abs, the outermost first."""
    return formula.places_of(*_FORKS)[::-1]


def _written_out(formula: Formula, known: dict[str, Formula]) -> Formula:
    """With every named formula that holds a fork put in its place."""
    steps: list[Any] = []
    for step in formula.steps:
        steps += known[step].steps if isinstance(step, str) and step in known else [step]
        if len(steps) > _MOST_STEPS:
            return formula
    return Formula(tuple(steps))


def _branches(formula: Formula, place: int) -> tuple[Formula, Formula]:
    operands = formula.operands(place)
    start = place - sum(len(each.steps) for each in operands)
    first = operands[0].steps
    second = operands[-1].steps
    if len(operands) == 1:
        second += ((np.negative, 1),)
    before = formula.steps[:start]
    after = formula.steps[place + 1 :]
    return Formula(before + first + after), Formula(before + second + after)


def _probes(model: Model) -> dict[str, Any]:
    """Every name's value at widely scattered draws and designs."""
    space = Space(model)
    rng = work.stream(0, 60)
    known: dict[str, Any] = {**model.fixed_values}
    known |= {name: rng.uniform(each.lower, each.upper, 400) for name, each in model.design_variables.items()}
    known |= zip(space.names, space.values(2 * rng.standard_normal((space.size, 400))), strict=True)
    return model.programs.run(known, (f"limit_states.{name}" for name in model.limit_states))


def _modes(formula: Formula, system: str, probes: dict[str, Any], tries: Iterator[int]) -> list[Formula]:
    """A fork is split where the whole is the least (in series) or the greatest of its two branches."""
    combine = np.minimum if system == "series" else np.maximum
    for place, _ in zip(_forks(formula), tries, strict=False):
        first, second = _branches(formula, place)
        same = np.isclose(combine(first(probes), second(probes)), formula(probes), rtol=1e-9, atol=0, equal_nan=True)
        random = all(np.ptp(np.nan_to_num(each(probes))) > 0 for each in (first, second))
        if random and np.mean(same) > 0.97:  # the wildest probes may flip the sign of a divisor
            return _modes(first, system, probes, tries) + _modes(second, system, probes, tries)
    return [formula]


@memoised
def split(model: Model) -> Model:
    """The same system with more modes, or else the model itself. It serves searches; sampling keeps the original."""
    programs = model.programs
    if model.outputs or not any(isinstance(each, Formula) and _forks(each) for each in programs.values()):
        return model
    forked: dict[str, Formula] = {}
    for key in model.programs.order(f"limit_states.{name}" for name in model.limit_states):
        if isinstance(program := programs.get(key), Formula) and _forks(whole := _written_out(program, forked)):
            forked[key] = whole
    probes = _probes(model)
    for system in ("series", "parallel") if len(model.limit_states) == 1 else (model.system,):
        states: dict[str, Any] = {}
        tries = iter(range(_MOST_TRIES))
        for name, given in model.limit_states.items():
            own = forked.get(f"limit_states.{name}")
            modes = [] if own is None else _modes(own, system, probes, tries)
            if len(modes) > 1:
                states |= {f"{name}{_BRANCH}{i}": str(mode) for i, mode in enumerate(modes, 1)}
            else:
                states[name] = given
        if len(model.limit_states) < len(states) <= max(MOST_MODES, 2 * len(model.limit_states)):
            try:
                return replace(without_targets(model), limit_states=states, system=system)
            except InputError:  # written out, it is past a formula's limits
                return model
    return model


def branches_of(model: Model) -> dict[str, list[int]]:
    """For each limit state, the places of its modes in the split model."""
    found: dict[str, list[int]] = {name: [] for name in model.limit_states}
    for place, mode in enumerate(split(model).limit_states):
        found[mode if mode in found else mode.rpartition(_BRANCH)[0]].append(place)
    return found
