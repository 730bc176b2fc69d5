"""A plain sampling method repeated many times, and the reference Pf that it is held against."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.core import work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.uncertain import Uncertain
from relcore.models.model import Model
from relcore.models.space import Space
from relcore.simulation import point_sets
from relcore.simulation.dispatch import cached_estimate
from relcore.simulation.outcome import METHOD_LABELS
from relcore.simulation.point_sets import POINT_SETS

REFERENCE_COV = 0.003
_PAIRED_NUMBERS = 600_000


@dataclass(frozen=True)
class Scatter:
    """One method's estimates over the repetitions. Errors are one standard error."""

    mean: float
    mean_error: float
    variance: float
    variance_error: float
    bias: float
    bias_error: float
    rmse: float
    rmse_error: float

    @classmethod
    def of(cls, pfs: Array, reference: Uncertain) -> "Scatter":
        root = math.sqrt(len(pfs))
        mean = float(pfs.mean())
        variance = float(pfs.var(ddof=1))
        misses = (pfs - reference) ** 2
        error = math.sqrt(variance) / root
        rmse = math.sqrt(misses.mean())
        variance_error = float(np.std((pfs - mean) ** 2)) / root
        rmse_error = float(misses.std()) / root / (2 * rmse) if rmse else 0.0
        return cls(
            mean,
            error,
            variance,
            variance_error,
            mean - reference,
            math.hypot(error, reference.error),
            rmse,
            rmse_error,
        )

    def measures(self) -> dict[str, Uncertain]:
        return {
            "mean": Uncertain(self.mean, self.mean_error),
            "variance": Uncertain(self.variance, self.variance_error),
            "bias": Uncertain(self.bias, self.bias_error),
            "rmse": Uncertain(self.rmse, self.rmse_error),
        }

    @property
    def biased(self) -> bool:
        return abs(self.bias) > 3 * self.bias_error


@memoised
def repeated(model: Model, point_set: str, samples: int, runs: int, repetitions: int, seed: int) -> Array:
    """The estimate of Pf in each repetition, shaped (repetitions,). Only descriptive sampling is split into runs.
    Raises InputError on an undefined draw."""
    space = Space(model)
    runs = runs if point_set == "descriptive" else 1

    def estimates(block: tuple[int, int]) -> Array:
        rng = work.stream(seed, POINT_SETS.index(point_set), block[0])
        u = point_sets.scores(point_set, rng, space.size, block[1] * runs, samples // runs)
        return (space.combine(space.modes(u.reshape(space.size, -1))) <= 0).reshape(block[1], samples).mean(axis=1)

    blocks = work.blocks(repetitions, space.block // samples)
    pfs = np.concatenate(list(work.in_order(estimates, blocks, METHOD_LABELS[point_set], space.threads)))
    space.refuse_undefined()
    return pfs


@memoised
def _paired_draws(model: Model, seed: int) -> tuple[Array, Array]:
    space = Space(model)
    u = work.stream(seed, 80).standard_normal((space.size, _PAIRED_NUMBERS // space.size))
    return special.ndtr(u), space.combine(space.modes(u)) <= 0


@memoised
def paired_bias(model: Model, per_run: int, seed: int) -> Uncertain:
    """Each draw against itself moved to the nearest set values. That shows a bias which repetitions would blur."""
    space = Space(model)
    levels, failed = _paired_draws(model, seed)
    values = special.ndtri((np.arange(per_run) + 0.5) / per_run)
    moved = space.combine(space.modes(values[np.minimum((levels * per_run).astype(int), per_run - 1)])) <= 0
    return Uncertain(float(moved.mean() - failed.mean()), math.sqrt(np.sum(moved != failed) + 1) / len(failed))


def reference_pf(model: Model) -> Uncertain:
    """By a long run of the automatic method. Raises InputError where it finds no failure."""
    with work.stage(0, 1, "Computing the reference Pf"):
        outcome = cached_estimate(model, "auto", None, None, REFERENCE_COV, 0)
    if outcome.pf is None or outcome.cov is None:
        raise InputError("No failure of this model was found, so there is no Pf to compare the methods on.")
    return Uncertain(outcome.pf, outcome.pf * outcome.cov)
