"""The whole test campaign, repeated many times at once, with every estimator fitted as a normal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Chebyshev
from scipy import special

from relcore.analyses.estimators.laminate import Panel
from relcore.core import work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.estimation.bootstrap import tail_counts
from relcore.estimation.cdf_fits import fit_cdfs
from relcore.estimation.pivots import normal_pivot
from relcore.probability.normal_and_extreme import NORMAL
from relcore.probability.true_populations import POPULATIONS

FARTHEST_BETA = 37.0  # Pf underflows past this; a resample with no scatter lands here
_STREAM = 100  # campaigns for each random stream, so that a change of n keeps the earlier specimens
_REFERENCE_PF = 0.01


@dataclass(frozen=True)
class Experiment:
    """Margins are drawn for one limit. Another Pf only shifts them, and so needs no refit."""

    n: int
    repetitions: int
    seed: int
    population: str | Panel = "normal"

    def shift(self, pf: float) -> float:
        if isinstance(self.population, Panel):
            return 0.0
        source = POPULATIONS[self.population]
        zero = np.zeros(())
        return float(source.margins(zero, pf) - source.margins(zero, _REFERENCE_PF))

    def batches(self, campaigns: int) -> list[range]:
        """The streams of each batch of about this many campaigns."""
        streams = -(-self.repetitions // _STREAM)
        each = max(1, campaigns // _STREAM)
        return [range(start, min(start + each, streams)) for start in range(0, streams, each)]

    def samples(self, batch: range) -> Array:
        """One campaign a row."""

        def draw(index: int) -> Array:
            rng = work.stream(self.seed, 0, index)
            shape = (self.n, _STREAM)
            if isinstance(self.population, Panel):
                return self.population.margins(rng, shape).T
            return POPULATIONS[self.population].draw(rng, shape, _REFERENCE_PF).T

        return np.vstack([draw(index) for index in batch])[: self.repetitions - batch.start * _STREAM]


@memoised
def first_specimens(experiment: Experiment, pf: float, campaigns: int) -> Array:
    """The margins that the first campaigns tested, one campaign a row. A specimen fails at or under zero."""
    return experiment.samples(range(-(-campaigns // _STREAM)))[:campaigns] + experiment.shift(pf)


@memoised
def fits(experiment: Experiment, criterion: str) -> dict[str, Array]:
    """Each curve's mean and deviation, as two rows."""

    def fit(batch: range) -> Array:
        rows = experiment.samples(batch)
        mean = rows.mean(axis=1)
        std = rows.std(axis=1, ddof=1)
        mirrored = np.sort((mean[:, None] - rows) / std[:, None])
        curves = [fit_cdfs(mirrored, NORMAL, constraint, criterion) for constraint in ("csp", "cec")]
        return np.array([(mean, std), *((mean - std * location, std * scale) for location, scale in curves)])

    parts = work.in_order(fit, experiment.batches(min(75_000 // experiment.n, 2000)), "Fitting")
    return dict(zip(("classical", "csp", "cec"), np.concatenate(list(parts), axis=2), strict=True))


def exact_betas(k: Array, n: int, confidence: float) -> Array:
    """The exact bound for many values of (mean - limit)/s, through a smooth interpolant."""
    pivot = normal_pivot(n)
    at = np.arcsinh(k)
    span = float(at.min()) - 1e-3, float(at.max()) + 1e-3
    degree = 6 + round(5 * (span[1] - span[0]))
    curve = Chebyshev.interpolate(lambda t: -pivot.true_position(-np.sinh(t), confidence) / np.cosh(t), degree, span)
    return curve(at) * np.cosh(at)


def _resampled_moments(rows: Array, resamples: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Each resample's change of mean, and one over its deviation. One set of picks serves every row."""
    n = rows.shape[1]
    picks = rng.integers(0, n, (n, resamples), dtype=np.int32) * resamples + np.arange(resamples, dtype=np.int32)
    counts = np.bincount(picks.ravel(), minlength=n * resamples).reshape(n, resamples).astype(np.float32)
    centred = (rows - rows.mean(axis=1, keepdims=True)).astype(np.float32)
    means = (centred / n) @ counts
    spread = (centred * centred / n) @ counts
    spread -= means * means
    np.maximum(spread, 1e-20, out=spread)
    return means, np.divide(np.float32(np.sqrt((n - 1) / n)), np.sqrt(spread, out=spread), out=spread)


def bootstrap_betas(
    experiment: Experiment, resamples: int, pfs: Sequence[float], levels: Sequence[float], cvar: bool = True
) -> Array:
    """Percentile and CVaR betas, shaped (2, Pfs, levels, campaigns)."""
    places, tails = np.array([tail_counts(resamples, level) for level in levels]).T
    kept = max(places.max() + 1, tails.max() if cvar else 0)
    shifts = [experiment.shift(pf) for pf in pfs]

    def summarise(batch: range) -> Array:
        rows = experiment.samples(batch)
        means, inverse = _resampled_moments(rows, resamples, work.stream(experiment.seed, 1, batch.start))
        out = np.zeros((2, len(pfs), len(levels), len(rows)))
        for i, shift in enumerate(shifts):
            betas = means + (rows.mean(axis=1, keepdims=True) + shift).astype(np.float32)
            betas *= inverse
            betas.partition(kept - 1, axis=1)
            worst = np.clip(np.sort(betas[:, :kept]), -FARTHEST_BETA, FARTHEST_BETA)
            out[0, i] = worst[:, places].T
            if cvar:
                total = np.cumsum(special.ndtr(-worst.astype(float)), axis=1)
                out[1, i] = -special.ndtri(np.minimum(total[:, tails - 1] / tails, 1 - 1e-16)).T
        return out

    batches = experiment.batches(max(500_000 // resamples, min(2 * experiment.n, 300)))
    return np.concatenate(list(work.in_order(summarise, batches, "Resampling")), axis=3)


def estimator_betas(
    experiment: Experiment, criterion: str, resamples: int, pf: float, levels: Sequence[float]
) -> dict[str, Array]:
    """Every estimator's beta, shaped (levels, campaigns); those with no level have one row."""
    with work.stage(0, 0.5, "Fitting"):
        curves = fits(experiment, criterion)
    betas = {name: ((mean + experiment.shift(pf)) / std)[None] for name, (mean, std) in curves.items()}
    with work.stage(0.5, 1, "Resampling"):
        betas["bootstrap_percentile"], betas["bootstrap_cvar"] = bootstrap_betas(experiment, resamples, [pf], levels)[
            :, 0
        ]
    betas["exact"] = np.array([exact_betas(betas["classical"][0], experiment.n, level) for level in levels])
    return {name: np.clip(values, -FARTHEST_BETA, FARTHEST_BETA) for name, values in betas.items()}


@memoised
def bootstrap_high_betas(n: int, pfs: tuple[float, ...], confidence: float, repetitions: int, seed: int) -> Array:
    """For each true Pf, the beta that the bootstrap percentile undercuts one time in twenty."""
    experiment = Experiment(n, repetitions, seed)
    resamples = max(500, round(2 / (1 - confidence)))
    return np.quantile(bootstrap_betas(experiment, resamples, pfs, [confidence], cvar=False)[0, :, 0], 0.05, axis=1)
