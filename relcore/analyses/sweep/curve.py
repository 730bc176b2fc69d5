"""Beta along the range: by FORM, and corrected by sampling at as many values as that takes."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from relcore.analyses import simulate
from relcore.analyses.simulate.request import SimulateRequest
from relcore.analyses.simulate.result import Simulation
from relcore.analyses.sweep.request import SweepRequest
from relcore.core import wording, work
from relcore.core.arrays import Array
from relcore.core.errors import located
from relcore.core.verdict import accepting
from relcore.models.varying import model_at
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.simulation.aiming import beta_or_nan
from relcore.simulation.beta_along import beta_along
from relcore.simulation.family_choice import with_families

_COMPARED = (-3.0, 9.0)  # outside these betas, neither method's digits matter
_MOST_SURPRISE = 0.1  # in beta, between the curve and a new run
_MOST_CORRECTION = 0.4  # past this, FORM is no guide
_FINER = 7


def estimate_of(found: Simulation) -> float | None:
    return found.conservative_pf if found.tests and found.tests.spread.ranking else found.pf


class Curve:
    """`guide` holds FORM's betas, and `runs` the Model page's own answers, both by value."""

    def __init__(self, request: SweepRequest) -> None:
        self.request = request
        spacing = np.geomspace if request.is_logarithmic else np.linspace
        self.values = [float(f"{value:.14g}") for value in spacing(request.start, request.stop, request.points)]
        self.runs: dict[float, Simulation] = {}
        self.guide: dict[float, float] = {}
        ends = [self._run(self.values[end]) for end in (0, -1)]
        # From the middle, since a deviation may be zero at an end.
        middle = model_at(request.model, request.name, self.values[request.points // 2])
        self._guided = with_families(middle, min(ends, key=lambda each: each.governing_pf or 1).governing_families)
        self._follow(self.values)
        for value in self.values:
            if math.isnan(self.guide[value]):
                self._run(value)
        self._sample_all_if_misguided()

    def _run(self, value: float) -> Simulation:
        asked = self.request
        if value not in self.runs:
            with located(f"At {asked.name} = {wording.entered(value)}"):
                model = model_at(asked.model, asked.name, value)
                own = SimulateRequest(model, confidence=asked.confidence, target_pf=asked.target_pf, seed=asked.seed)
                done = len(self.runs)
                with work.stage(done / (done + 4), (done + 1) / (done + 5), "Sampling along the range"):
                    self.runs[value] = simulate.run.run(accepting(own, asked.reasons()), reviewed=False)
        return self.runs[value]

    def _follow(self, values: Iterable[float]) -> None:
        asked = self.request
        if new := [value for value in values if value not in self.guide]:
            betas = beta_along(self._guided, asked.name, np.array(new), asked.confidence, asked.seed)
            self.guide |= zip(new, betas.tolist(), strict=True)

    def _sampled(self, value: float) -> float:
        """Where no failure is seen, the bound; or FORM's beta, if that lies further out."""
        found = self.runs[value]
        if pf := estimate_of(found):
            return beta_from_pf(min(pf, 1 - 1e-9))
        return float(np.fmax(beta_or_nan(found.governing_pf), self.guide[value]))

    def _corrections(self) -> dict[float, float]:
        found = {
            x: float(np.subtract(*np.clip([self._sampled(x), self.guide[x]], *_COMPARED))) for x in sorted(self.runs)
        }
        return {value: correction for value, correction in found.items() if not math.isnan(correction)}

    def _sample_all_if_misguided(self) -> None:
        if any(abs(correction) > _MOST_CORRECTION for correction in self._corrections().values()):
            for value in self.values:
                self._run(value)

    def betas(self, values: list[float]) -> Array:
        """At values that it has followed. NaN where neither method gives one."""
        corrections = self._corrections() or {0.0: 0.0}
        guided = np.interp(values, list(corrections), list(corrections.values())) + [self.guide[x] for x in values]
        return np.array([self._sampled(x) if x in self.runs else own for x, own in zip(values, guided, strict=True)])

    def check(self, value: float) -> Simulation:
        """Sample at this value. If the curve was off there, do the same halfway to the runs on either side."""
        if value in self.runs:
            return self.runs[value]
        self._follow([value])
        (expected,) = self.betas([value])
        found = self._run(value)
        if abs(np.subtract(*np.clip([expected, self._sampled(value)], *_COMPARED))) > _MOST_SURPRISE:
            self._sample_all_if_misguided()
            for low, high in [pair for pair in pairwise(sorted(self.runs)) if value in pair]:
                if between := [x for x in self.values if low < x < high]:
                    self.check(between[len(between) // 2])
        return found

    def _brackets(self, beta: float) -> list[tuple[float, float, float]]:
        """Neighbouring values with this beta between theirs, and the value at which a straight line has it."""
        values = sorted(self.guide)
        known = [(x, own) for x, own in zip(values, self.betas(values).tolist(), strict=True) if not math.isnan(own)]
        return [
            (low, high, low + (high - low) * (beta - first) / (second - first))
            for (low, first), (high, second) in pairwise(known)
            if (first >= beta) != (second >= beta)
        ]

    def crossings(self, beta: float) -> list[tuple[float, bool]]:
        """Each value at which the curve has this beta, and whether it is safer above."""
        wide = [(low, high) for low, high, _ in self._brackets(beta) if low in self.values and high in self.values]
        self._follow(x for low, high in wide for x in np.linspace(low, high, _FINER + 2)[1:-1].tolist())
        return [(value, bool(self.betas([high])[0] >= beta)) for _, high, value in self._brackets(beta)]
