"""A model seen from independent standard normal scores. Arrays hold one variable, or one mode, a row."""

import math
import threading
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from relcore.core import wording
from relcore.core.arrays import Array
from relcore.core.errors import InputError
from relcore.models import nataf
from relcore.models.formula import Formula
from relcore.models.model import Model
from relcore.probability.derived_laws import Fixed
from relcore.probability.laws import Law

# From the variables' values and the number of outputs wanted, to one row for each output; NaN for a failed run.
Solver = Callable[[dict[str, Array], int], Array]
UNDEFINED = -1e300  # the margin of a draw with no answer, which so counts as a failure
_LARGEST = 1e150


class BudgetReached(Exception):
    """The next evaluations would pass the budget."""


def _common_shape(values: list[Any]) -> tuple[int, ...]:
    shapes = {np.shape(each) for each in values}
    return shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)


class Space:
    """Counts evaluations and undefined draws. `changes` arguments replace laws or constants, and may hold
    arrays that run along the last axis."""

    def __init__(self, model: Model, budget: float = math.inf, solver: Solver | None = None) -> None:
        if solver is None and (model.outputs or not model.limit_states):
            raise InputError(
                "The model needs results from a solver: name one (--solver), or use a sampling plan."
                if model.outputs
                else "The model has no limit state. Add a margin that fails at or below zero, such as strength - load."
            )
        self.model = model
        self.budget = budget
        self.solver = solver
        self.solver_gives_margin = solver is not None and not (model.outputs and model.limit_states)
        self.mode_names = list(model.outputs or ["margin"]) if self.solver_gives_margin else list(model.limit_states)
        self._keys = [f"limit_states.{name}" for name in self.mode_names]
        self._order = [] if self.solver_gives_margin else model.programs.order(self._keys)
        self._fixed = model.fixed_values
        self.used = [name for name in model.variables if solver or name in self._order]
        laws = {name: model.variables[name].law for name in self.used}
        self.laws: dict[str, Law] = {name: law for name, law in laws.items() if not isinstance(law, Fixed)}
        if not self.laws:
            raise InputError("The limit states use no random variable, so nothing is uncertain. Check the formulas.")
        self.names, self.size = list(self.laws), len(self.laws)
        self.mixing = (
            nataf.square_root(nataf.score_matrix(self.laws, model.correlated_pairs)) if model.correlations else None
        )
        self.threads = solver is None and all(isinstance(p, Formula) for p in model.programs.values())
        self.block = max(512, min(2**15, 2**21 // (self.size + len(self._order))))
        self.scales = np.ones(len(self.mode_names))
        self.evaluations = self.undefined = 0
        self.first_undefined = ""
        self._lock = threading.Lock()

    @property
    def left(self) -> float:
        return self.budget - self.evaluations

    def values(self, u: Array, changes: Mapping[str, Any] = {}) -> list[Array]:
        scores = u if self.mixing is None else np.tensordot(self.mixing, u, 1)
        return [changes.get(name, law).from_normal(z) for (name, law), z in zip(self.laws.items(), scores, strict=True)]

    def draw(self, rng: np.random.Generator, count: int) -> list[Array]:
        if self.mixing is not None:
            return self.values(rng.standard_normal((self.size, count)))
        return [law.draw(rng, count) for law in self.laws.values()]

    def solver_inputs(self, known: Mapping[str, Any], shape: tuple[int, ...]) -> dict[str, Array]:
        """A column for each name, with the constants but not the built-in ones."""
        return {
            name: np.broadcast_to(x, shape).ravel()
            for name, x in {**self._fixed, **known}.items()
            if name not in ("pi", "π") or name in self.laws
        }

    def evaluate(self, values: list[Array], changes: Mapping[str, Any] = {}) -> Array:
        """Every mode's margin at these values of the variables."""
        shape = _common_shape([*values, *changes.values()])
        with self._lock:
            if math.prod(shape) > self.left:
                raise BudgetReached
            self.evaluations += math.prod(shape)
        drawn = dict(zip(self.names, values, strict=True))
        known = {**self._fixed, **changes, **drawn}
        if self.solver is not None:
            results = self.solver(self.solver_inputs(known, shape), len(self.model.outputs) or 1).reshape(-1, *shape)
            known |= zip(self._keys if self.solver_gives_margin else self.model.outputs, results, strict=True)
        for key in self._order:
            if key in self.model.programs:
                known[key] = self.model.programs[key](known)
        modes = np.empty((len(self._keys), *shape))
        for i, key in enumerate(self._keys):
            modes[i] = known[key]
        modes.clip(-_LARGEST, _LARGEST, out=modes)
        if math.isnan(modes.sum()):
            self._note_undefined(modes, drawn)
        return modes

    def _note_undefined(self, modes: Array, drawn: dict[str, Array]) -> None:
        missing = np.isnan(modes).any(axis=0)
        place = tuple(np.argwhere(missing)[0])
        mode = self.mode_names[int(np.argmax(np.isnan(modes[(slice(None), *place)])))]
        draw = [f"{name} = {np.broadcast_to(x, missing.shape)[place]:.6g}" for name, x in drawn.items()]
        with self._lock:
            self.undefined += int(missing.sum())
            self.first_undefined = self.first_undefined or f"{mode} at {wording.listing(draw)}"
        modes[..., missing] = UNDEFINED

    def undefined_account(self) -> str:
        what = "The solver gave no result" if self.solver else "A limit state is undefined (not a number)"
        return f"{what} for {self.undefined:,} of {self.evaluations:,} draws, such as {self.first_undefined}."

    def refuse_undefined(self) -> None:
        """A solver's failed runs are reported instead, since the finished ones were costly."""
        if self.undefined and self.solver is None:
            raise InputError(
                f"{self.undefined_account()} Mend the formula. Bound a variable with lower or upper only if it "
                "cannot truly take such values."
            )

    def modes(self, u: Array, changes: Mapping[str, Any] = {}) -> Array:
        return self.evaluate(self.values(u, changes), {k: v for k, v in changes.items() if k not in self.laws})

    def combine(self, modes: Array) -> Array:
        """The system's margin."""
        if len(modes) == 1:
            return modes[0]
        scaled = (
            modes
            if (self.scales == 1).all()
            else np.where(modes == UNDEFINED, modes, (np.maximum(modes, -_LARGEST).T / self.scales).T)
        )
        return scaled.min(axis=0) if self.model.system == "series" else scaled.max(axis=0)

    def balance(self, modes: Array) -> None:
        """Scale each mode by its scatter, so that a search is not led by whichever has the smallest units."""
        spread = np.diff(np.quantile(np.maximum(modes, -_LARGEST), [0.1, 0.9], axis=1), axis=0)[0]
        self.scales = np.where((spread > 1e-100) & (spread < 1e100), spread, 1.0)
