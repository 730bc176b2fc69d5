"""Resizing FORM's optimum until sampling shows the target."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from scipy import special

from relcore.analyses.simulate.result import Simulation
from relcore.core import work
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.systems.sizing import Optimum, Sizing

_MOST_TRIES = 8
_ROOM = 3  # standard errors, so that the same sizes are met under another seed
_LEAST_COV = 0.02
_SHORTFALL, _WASTE = 0.01, 0.04  # in beta: how far from its aim a design may end


@dataclass(frozen=True)
class Confirmed:
    """Sizes rounded to the safe side. `simulated_beta` is by sampling, and conservative where the design is."""

    objective: float
    variables: dict[str, float]
    simulated_beta: float | None


@dataclass(frozen=True)
class Trial:
    """A design, and what the Model page says of it."""

    design: Confirmed
    simulation: Simulation = field(repr=False)

    def shows(self, target_pf: float) -> bool:
        return (self.simulation.governing_pf or 1.0) <= target_pf


def aim_for(target_pf: float, confidence: float, cov: float | None) -> float:
    """The true beta at which the upper bound stays under the target, whatever the seed."""
    return beta_from_pf(target_pf / math.exp((special.ndtri(confidence) + _ROOM) * max(cov or 0, _LEAST_COV)))


def confirm(
    sizing: Sizing, start: Optimum, beta: float | None, aim: float, target_pf: float, examine: Callable[[dict], Trial]
) -> tuple[Trial, bool]:
    """The last design tried or the lightest confirmed, and whether it is confirmed. `beta` is sampling's at `start`.

    FORM is asked for more or less than the aim, by as much as sampling found it to be off.
    """
    current = start
    gain = 1.0
    passed = list[Trial]()
    for done in range(_MOST_TRIES):
        with work.stage(done / _MOST_TRIES, (done + 1) / _MOST_TRIES, "Confirming the design by sampling"):
            moved = current if beta is None else sizing.resized(current, current.beta + (aim - beta) / gain)
            trial = examine(sizing.rounded(moved))
        found = trial.design.simulated_beta
        stuck = abs(moved.beta - current.beta) < 1e-4
        safe = trial.shows(target_pf) and (found is None or stuck or found >= aim - _SHORTFALL)
        if safe:
            passed.append(trial)
        if found is None or (stuck and done) or (safe and (stuck or found < aim + _WASTE)):
            break
        if beta is not None and abs(moved.beta - current.beta) > 0.1:
            gain = min(max((found - beta) / (moved.beta - current.beta), 0.3), 3)
        if not trial.shows(target_pf):  # a search that settles slowly has a wide interval
            bound = beta_from_pf(min(trial.simulation.governing_pf or 0.5, 0.9999))
            aim = max(aim, beta_from_pf(target_pf) + (found - bound) + _SHORTFALL)
        current, beta = moved, found
    if passed:
        return min(passed, key=lambda each: each.design.objective), True
    return trial, False
