"""A family fitted to a sample, with its confidence bounds on Pf and on quantiles."""

import math
from dataclasses import dataclass

import numpy as np

from relcore.core.arrays import Array, Numbers
from relcore.core.cache import memoised
from relcore.core.diagnostics import Kind
from relcore.core.errors import InputError
from relcore.estimation.censored_fits import censored_fits, censored_pivot
from relcore.estimation.classical_fits import classical_fits
from relcore.estimation.fitted_families import EVERY_FAMILY, Curve
from relcore.estimation.informed_fits import informed
from relcore.estimation.pivots import ExtremeConfiguration, Pivot, normal_pivot
from relcore.estimation.sample import Limit, Sample
from relcore.probability.pf_and_beta import beta_from_pf

MOST_TESTS_PLANNED = 1_000_000


@dataclass(frozen=True)
class Inference:
    """A fitted curve, and the pivot that says how far the truth may lie from it.

    `open_side` is 1 where the tests do not limit how high the values may lie, as when none failed; -1 is for how low.
    """

    curve: Curve
    pivot: Pivot
    kind: Kind = "exact"
    open_side: int = 0

    def require_bound(self, sign: int) -> None:
        """Raises InputError unless there is one for failure below (sign 1) or above (-1)."""
        if self.open_side == -sign:
            marked, end = ("Run-outs", "upper") if sign < 0 else ("Values under a number", "lower")
            raise InputError(
                f"{marked} have no {end} end, so with a scatter known beforehand there is no bound on that side. "
                "Check the failing side, or leave out what is known."
            )

    def beta_bounds(self, limit: Limit, confidence: float) -> tuple[float, float]:
        """The conservative and the optimistic beta, each a one-sided bound at this confidence."""
        self.require_bound(limit.sign)
        levels = np.array([confidence, 1 - confidence])[:: limit.sign]
        position = self.pivot.true_position(self.curve.standard_limit(limit), levels)
        safe, hopeful = -limit.sign * self.curve.family.standard.score(position)
        return float(safe), math.inf if self.open_side else float(hopeful)

    def shows(self, limit: Limit, pf: float, confidence: float) -> bool:
        """Whether the upper bound is at or under `pf`. It is quicker than finding the bound."""
        z = self.curve.family.standard.from_score(-limit.sign * beta_from_pf(pf))
        chance = float(self.pivot.chance(z, self.curve.standard_limit(limit)))
        return (chance if limit.sign > 0 else 1 - chance) >= confidence

    def quantile_bound(self, score: Numbers, level: Numbers) -> Array:
        """A value that lies under the quantile at this normal score, with confidence `level`."""
        z = self.curve.family.standard.from_score(score)
        return self.curve.value_at(self.pivot.tolerance_limit(z, level))

    def allowable(self, pf: float, sign: int, confidence: float) -> float:
        """The limit at which the upper bound equals `pf`; sign 1 is for failure below it."""
        self.require_bound(sign)
        return float(self.quantile_bound(-sign * beta_from_pf(pf), confidence if sign > 0 else 1 - confidence))


@memoised
def fitted_curve(sample: Sample, family: str) -> Curve:
    """The classical fit, of the tests alone. Raises InputError where there is no scatter, or a family on logarithms
    meets a value that is not positive."""
    if sample.summary:
        return infer(sample.unaided, family).curve
    rough = Curve.around(sample, EVERY_FAMILY[family])
    rows = rough.standardise(sample.array)[None]
    standard = rough.family.standard
    location, scale = censored_fits(rows, sample.sides, standard) if sample.censored else classical_fits(rows, standard)
    return rough.adjusted(float(location[0]), float(scale[0]))


@memoised
def infer(sample: Sample, family: str, size: float | None = None) -> Inference:
    """With `size`, what that many tests would give if they looked like these. It uses what is known beforehand,
    and otherwise raises as `fitted_curve` does."""
    if sample.known or sample.summary:
        return Inference(*informed(sample, EVERY_FAMILY[family], size or sample.n))
    curve = fitted_curve(sample, family)
    repeat = (size or sample.n) / sample.n
    standard = curve.family.standard
    standardised = curve.standardise(sample.array)
    stopped_at_failures = np.isin(sample.array[~sample.failed], sample.array[sample.failed]).all()
    kind: Kind = "exact" if stopped_at_failures else "approximate"
    if sample.under or (sample.runouts and standard.skew >= 0):
        return Inference(curve, censored_pivot(standardised, sample.sides, standard, repeat), kind)
    if standard.skew == 0:
        return Inference(curve, normal_pivot(size or sample.n))
    return Inference(curve, ExtremeConfiguration(standardised, sample.failed, standard.skew).pivot(repeat), kind)
