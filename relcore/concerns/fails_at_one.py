"""Finding limit states that cannot fail at zero as they stand: safety factors, utilisations and sums of them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from relcore.core import work
from relcore.core.arrays import Array
from relcore.models.formula import Formula
from relcore.models.functions import Function
from relcore.models.model import Model
from relcore.models.sides import written_out

_ORDER_OF_ONE = (0.02, 50)
_STRETCHES = np.geomspace(1, 1e6, 49)
_MOST_PROBED = 8
_WIDE_DRAWS, _WIDER = 1000, 3


def own_formula(model: Model, name: str) -> Formula | None:
    program = model.programs[f"limit_states.{name}"]
    if not isinstance(program, Formula):
        return None
    own = written_out(model, program)
    return None if len(own.steps) == 1 and own.steps[0] in model.formulas else own


def _parts(model: Model, formula: Formula) -> list[Formula | Function]:
    return [formula, *(model.programs[key] for key in model.programs.order(formula.names) if key in model.programs)]


def _keeps_positive(model: Model, formula: Formula, medians: dict[str, Any]) -> bool:
    """Adding a negative load subtracts it. A solver's output is taken to be positive."""
    inputs = [key for key in model.programs.order(formula.names) if key not in model.programs]
    positive = all(medians.get(key, 1) > 0 for key in inputs)
    return positive and all(isinstance(part, Formula) and part.keeps_positive for part in _parts(model, formula))


def is_bare_ratio(model: Model, own: Formula, medians: dict[str, Any]) -> bool:
    """By its spelling, which also serves where a solver gives the values."""
    if own.is_ratio:  # (strength - load) / load is a margin, also when its difference has a name
        return _keeps_positive(model, own.last_operands()[0], medians)
    divides = any(isinstance(part, Formula) and part.divides for part in _parts(model, own))
    return divides and _keeps_positive(model, own, medians)


def is_never_negative(model: Model, own: Formula, medians: dict[str, Any]) -> bool:
    """As strength + load, where neither can get near zero."""
    needed = model.programs.order(own.names)
    laws = [model.variables[key].law for key in needed if key in model.variables]
    far_from_zero = len(laws) > 1 and all(law.from_normal(-6.0) > 0 for law in laws)
    return far_from_zero and not set(needed) & set(model.outputs) and _keeps_positive(model, own, medians)


class _Probe:
    """One limit state, with its variables moved away from their medians."""

    def __init__(self, model: Model, mode: str, medians: dict[str, Any]) -> None:
        self.model = model
        self.key = f"limit_states.{mode}"
        self.medians = medians
        self.centre = float(medians[self.key])
        needed = model.programs.order([self.key])
        self.laws = {name: model.variables[name].law for name in needed if name in model.variables}
        self.near = {name: law.from_normal(np.array([-2.0, 2.0])) for name, law in self.laws.items()}
        count = len(self.laws)
        moved = {name: np.full((count, 2), medians[name]) for name in self.laws}
        for place, name in enumerate(self.laws):
            moved[name][place] = self.near[name]
        self.changes = dict(zip(self.laws, np.nan_to_num(self.margins(moved, (count, 2)) - self.centre), strict=True))

    def margins(self, moved: dict[str, Array], shape: tuple[int, ...]) -> Array:
        return np.broadcast_to(self.model.programs.run(self.medians | moved, [self.key])[self.key], shape)

    def keeps_its_sign(self, name: str) -> bool:
        return bool(np.prod(np.sign(self.near[name])) > 0)

    def worse(self, name: str) -> float:
        return self.near[name][np.argmin(self.changes[name])]

    def path(self, name: str) -> Array:
        """On toward a lower margin: to nearly zero, or to a million times as far."""
        median = self.medians[name]
        worse = self.worse(name)
        if not self.keeps_its_sign(name):
            return median + (worse - median) * (_STRETCHES - 1)
        return median * _STRETCHES if abs(worse) > abs(median) else median / _STRETCHES

    def along(self, names: list[str]) -> Array:
        """The others stand a little on their worse side, since a term can vanish at a median of zero."""
        others = {name: np.asarray(self.worse(name)) for name in self.laws}
        return self.margins(others | {name: self.path(name) for name in names}, _STRETCHES.shape)

    def is_linear(self) -> bool:
        """A plain sum of variables is a margin that fails when they change sign."""
        shares = work.stream(0, 63).random((len(self.laws), 6))
        moved = {
            name: self.medians[name] + share * np.ptp(self.near[name])
            for name, share in zip(self.laws, shares, strict=True)
        }
        slopes = [np.diff(self.changes[name])[0] for name in self.laws]
        linear = self.centre + np.array(slopes) @ shares
        return bool(np.allclose(self.margins(moved, (6,)), linear, rtol=1e-7, atol=0))

    def fails_in_wide_draws(self) -> bool:
        """Among those in which no variable changes its sign."""
        rng = work.stream(0, 64)
        moved = {}
        for name, law in self.laws.items():
            values = law.from_normal(_WIDER * rng.standard_normal(_WIDE_DRAWS))
            flipped = (values * self.medians[name] <= 0) & self.keeps_its_sign(name)
            moved[name] = np.where(flipped, self.medians[name], values)
        return bool(np.any(self.margins(moved, (_WIDE_DRAWS,)) <= 0))

    def groups(self) -> Iterator[list[str]]:
        """Each variable that matters, and then all that shrink toward zero together."""
        falls = {name: -min(*change, 0) for name, change in self.changes.items()}
        ranked = [name for name in sorted(falls, key=lambda name: -falls[name]) if falls[name] > 0]
        yield from ([name] for name in ranked[:_MOST_PROBED] if falls[name] > falls[ranked[0]] / 10)
        yield [name for name in ranked if abs(self.path(name)[-1]) < abs(self.medians[name])]


def behaves_as_a_factor(model: Model, mode: str, medians: dict[str, Any]) -> bool:
    """Whether it is of the order of one, and either only tends to zero as some variables get worse without end, or
    stays positive whatever they do. R/S - 1 and ln(R/S) do neither."""
    centre = medians.get(f"limit_states.{mode}")
    if centre is None or not _ORDER_OF_ONE[0] < centre < _ORDER_OF_ONE[1]:
        return False
    probe = _Probe(model, mode, medians)
    if not probe.laws or probe.is_linear():
        return False
    groups = list(probe.groups())
    paths = [probe.along(names) for names in groups]
    if any(np.all(path > 0) and path[-1] < centre / 100 for path in paths):
        return True
    # A margin that is flat at the medians shows no way to go.
    paths.append(probe.along(list(probe.laws)))
    return len(groups) > 1 and all(np.all(path > 0) for path in paths) and not probe.fails_in_wide_draws()
