"""Resizing FORM's optimum until sampling shows the target. Arrays hold an entry for the system, or for each mode."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from relcore.analyses.simulate.result import Simulation
from relcore.core import work
from relcore.core.arrays import Array
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.simulation.aiming import beta_or_nan
from relcore.systems.rounded_sizes import rounded
from relcore.systems.sizing import Optimum, Sizing

FAR = 1.5  # in beta: a mode with this much room does not bind
_MOST_TRIES = 8
_SHORTFALL, _WASTE = 0.01, 0.04  # in beta: how far from its aim a design may end


@dataclass(frozen=True)
class Confirmed:
    """Sizes rounded to the safe side. `simulated_beta` is by sampling, and conservative where the design is. With a
    target for each mode, it is that of the mode with the least room."""

    objective: float
    variables: dict[str, float]
    simulated_beta: float | None


@dataclass(frozen=True)
class Trial:
    """A design, and what the Model page says of it."""

    objective: float
    sizes: dict[str, float]
    feasible: bool
    simulations: list[Simulation] = field(repr=False)

    @property
    def betas(self) -> Array:
        """NaN where no failure is seen."""
        return np.array([beta_or_nan(each.conservative_pf or each.pf) for each in self.simulations])

    @property
    def bounds(self) -> Array:
        return np.array([each.governing_pf or 1.0 for each in self.simulations])


def _asked_of_form(current: Optimum, sampled: Array, aims: Array, gains: Array) -> tuple[float, ...]:
    """More or less than the aim, by as much as sampling found FORM to be off."""
    by_form = np.array(current.betas)
    unbinding = np.isnan(sampled) | ((np.minimum(by_form, sampled) > aims + FAR) & (len(aims) > 1))
    return tuple(np.where(unbinding, aims, by_form + (aims - sampled) / gains).tolist())


def confirm(
    sizing: Sizing, start: Optimum, sampled: Array, aims: Array, target_pfs: Array, examine: Callable[[dict], Trial]
) -> tuple[Trial, bool]:
    """The last design tried or the lightest confirmed, and whether it is confirmed. `sampled` holds sampling's betas at
    `start`, or NaN."""
    current = start
    gains = np.ones(len(aims))
    targets = np.array([beta_from_pf(pf) for pf in target_pfs])
    passed = list[Trial]()
    for done in range(_MOST_TRIES):
        with work.stage(done / _MOST_TRIES, (done + 1) / _MOST_TRIES, "Confirming the design by sampling"):
            asked = _asked_of_form(current, sampled, aims, gains)
            moved = current if np.isnan(sampled).all() else sizing.resized(current, asked)
            trial = examine(rounded(sizing, moved, asked))
        found = trial.betas
        change = np.subtract(moved.betas, current.betas)
        stuck = bool(np.abs(change).max() < 1e-4)
        shown = trial.bounds <= target_pfs
        safe = trial.feasible and shown.all() and (stuck or not np.any(found < aims - _SHORTFALL))
        if safe:
            passed.append(trial)
        if np.isnan(found).all() or (stuck and done) or (safe and (stuck or np.any(found < aims + _WASTE))):
            break
        telling = (np.abs(change) > 0.1) & ~np.isnan(found - sampled)
        gains = np.where(telling, np.clip((found - sampled) / np.where(telling, change, 1), 0.3, 3), gains)
        # A search that settles slowly has a wide interval.
        bounds = np.array([beta_from_pf(min(pf, 0.9999)) for pf in trial.bounds])
        aims = np.where(shown, aims, np.fmax(aims, targets + (found - bounds) + _SHORTFALL))
        current, sampled = moved, found
    if passed:
        return min(passed, key=lambda each: each.objective), True
    return trial, False
