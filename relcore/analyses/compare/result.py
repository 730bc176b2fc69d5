"""The four plain sampling methods on one model, each repeated many times."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import special

from relcore.analyses.common.result import Diagnostic, Result, Tone
from relcore.analyses.simulate.result import model_assumptions
from relcore.core import checks, wording, work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.tables import Table, Uncertain
from relcore.models.model import Model, require_model
from relcore.models.space import Space
from relcore.simulation import point_sets
from relcore.simulation.dispatch import cached_estimate
from relcore.simulation.outcome import METHOD_LABELS
from relcore.simulation.point_sets import DESIGNS

REFERENCE_COV = 0.003
_PAIRED_NUMBERS = 600_000


@dataclass(frozen=True)
class CompareRequest:
    model: Model
    samples: int
    runs: int = 1
    repetitions: int = 1000
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        require_model(self.model)
        checks.settle(
            self,
            samples=checks.count(self.samples, "The number of samples", 2, 1_000_000),
            runs=checks.count(self.runs, "The number of runs", 1, 10_000),
            repetitions=checks.count(self.repetitions, "The number of repetitions", 10, 100_000),
            seed=checks.seed(self.seed),
        )
        checks.equal_runs(self.samples, self.runs)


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
        root, mean = math.sqrt(len(pfs)), float(pfs.mean())
        variance, misses = float(pfs.var(ddof=1)), (pfs - reference) ** 2
        error, rmse = math.sqrt(variance) / root, math.sqrt(misses.mean())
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

    @property
    def biased(self) -> bool:
        return abs(self.bias) > 3 * self.bias_error


@memoised
def repeated(model: Model, design: str, samples: int, runs: int, repetitions: int, seed: int) -> Array:
    """The estimate of Pf in each repetition. Only descriptive sampling is split into runs."""
    space = Space(model)
    runs = runs if design == "descriptive" else 1

    def estimates(block: tuple[int, int]) -> Array:
        rng = work.stream(seed, DESIGNS.index(design), block[0])
        u = point_sets.scores(design, rng, space.size, block[1] * runs, samples // runs)
        return (space.combine(space.modes(u.reshape(space.size, -1))) <= 0).reshape(block[1], samples).mean(axis=1)

    blocks = work.blocks(repetitions, space.block // samples)
    pfs = np.concatenate(list(work.in_order(estimates, blocks, METHOD_LABELS[design], space.threads)))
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
    space, (levels, failed) = Space(model), _paired_draws(model, seed)
    values = special.ndtri((np.arange(per_run) + 0.5) / per_run)
    moved = space.combine(space.modes(values[np.minimum((levels * per_run).astype(int), per_run - 1)])) <= 0
    return Uncertain(float(moved.mean() - failed.mean()), math.sqrt(np.sum(moved != failed) + 1) / len(failed))


def reference_pf(model: Model) -> Uncertain:
    with work.stage(0, 1, "Computing the reference Pf"):
        outcome = cached_estimate(model, "auto", None, None, REFERENCE_COV, 0)
    if outcome.pf is None or outcome.cov is None:
        raise InputError("No failure of this model was found, so there is no Pf to compare the methods on.")
    return Uncertain(outcome.pf, outcome.pf * outcome.cov)


def _scatter_cells(each: Scatter) -> list[Uncertain]:
    return [
        Uncertain(each.mean, each.mean_error),
        Uncertain(each.variance, each.variance_error),
        Uncertain(each.rmse, each.rmse_error),
    ]


_SCATTER_COLUMNS = dict.fromkeys(["Mean Pf", "Variance", "RMSE"], lambda cell: wording.plus_minus(cell, cell.error))


@dataclass(frozen=True)
class SamplingStudy(Result):
    """`variance_ratio` is crude Monte Carlo's theoretical variance over descriptive sampling's measured one."""

    request: CompareRequest = field(repr=False, compare=False)
    estimates: dict[str, Array] = field(repr=False, compare=False)
    samples: int
    runs: int
    repetitions: int
    seed: int
    reference_pf: float
    reference_error: float
    variance_ratio: float | None
    methods: dict[str, Scatter]
    diagnostics: dict[str, Diagnostic]

    @property
    def crude_variance(self) -> float:
        return self.reference_pf * (1 - self.reference_pf) / self.samples

    @property
    def headline(self) -> str:
        own, sobol = self.methods["descriptive"], self.methods["sobol"]
        size = f"With {wording.plural(self.runs, 'run')} of {self.samples // self.runs:,} values"
        if own.mean == 0:
            return (
                f"{size}, descriptive sampling never saw a failure, though Pf is "
                f"{wording.probability(self.reference_pf)}. Take more values a run."
            )
        if self.variance_ratio is None:
            text = f"{size}, descriptive sampling gave the same answer every time."
        else:
            error = own.variance_error / own.variance * self.variance_ratio
            text = (
                f"{size}, crude Monte Carlo has {wording.factor(self.variance_ratio)} times the variance of "
                f"descriptive sampling (± {wording.quantity(error, 1)})."
            )
        if own.biased and abs(own.bias) > 0.005 * self.reference_pf:
            side = "low, which is the unsafe side" if own.bias < 0 else "high"
            text += (
                f" But descriptive sampling reads {wording.whole_percent(abs(own.bias) / self.reference_pf)} {side}."
            )
        if sobol.variance > 0:
            text += f" Sobol gains {wording.factor(self.crude_variance / sobol.variance)} times, with no bias."
        return text

    def _tone(self) -> Tone:
        return "caution" if self.methods["descriptive"].biased and self.methods["descriptive"].bias < 0 else "neutral"

    def _assumptions(self) -> list[str]:
        return model_assumptions(self.request.model)

    def _note(self) -> str:
        return (
            f"The headline's ratios are to crude Monte Carlo in theory. Reference Pf "
            f"{wording.plus_minus(self.reference_pf, self.reference_error)}, by a long run of the "
            f"automatic method. ± is one standard error over {self.repetitions:,} repetitions. Descriptive "
            "sampling's bias comes from paired draws where they measure it better."
        )

    def _tables(self) -> list[Table]:
        rows = [
            (
                METHOD_LABELS[name],
                *_scatter_cells(each),
                Uncertain(each.bias / self.reference_pf, each.bias_error / self.reference_pf),
            )
            for name, each in self.methods.items()
        ]
        exactly = [
            Uncertain(value, 0) for value in (self.reference_pf, self.crude_variance, self.crude_variance**0.5, 0)
        ]
        rows.insert(0, ("Crude, in theory", *exactly))
        columns = {
            "Method": str,
            **_SCATTER_COLUMNS,
            "Bias": lambda bias: f"{100 * bias:+.1f} ± {100 * bias.error:.1f}%",
        }
        return [Table(f"{self.samples:,} samples each", columns, rows, self._note())]


def run(request: CompareRequest) -> SamplingStudy:
    model, samples = request.model, request.samples
    size = Space(model).size
    work.allow(samples * size, 5e6, "Samples times variables")
    work.allow(samples * size * request.repetitions, 3e9, "Samples times variables times repetitions")
    reference, estimates = reference_pf(model), {}
    for done, design in enumerate(DESIGNS):
        with work.stage(done / 4, (done + 1) / 4, METHOD_LABELS[design]):
            estimates[design] = repeated(model, design, samples, request.runs, request.repetitions, request.seed)
    methods = {design: Scatter.of(pfs, reference) for design, pfs in estimates.items()}
    bias = paired_bias(model, samples // request.runs, request.seed)
    if bias.error < methods["descriptive"].bias_error:
        methods["descriptive"] = replace(methods["descriptive"], bias=float(bias), bias_error=bias.error)
    varies = np.ptp(estimates["descriptive"]) > 0
    ratio = reference * (1 - reference) / samples / methods["descriptive"].variance if varies else None
    diagnostics = {}
    if reference * samples * request.repetitions < 30:
        diagnostics["failures"] = Diagnostic(
            "failed", "So few failures are expected in all that these figures are mostly noise."
        )
    sizes = samples, request.runs, request.repetitions, request.seed
    return SamplingStudy(request, estimates, *sizes, float(reference), reference.error, ratio, methods, diagnostics)


def splits_table(model: Model, splits: Sequence[tuple[int, int]], repetitions: int, seed: int) -> Table:
    """Crude Monte Carlo, then descriptive sampling at each (values a run, runs) of the same total."""
    reference, total = reference_pf(model), math.prod(splits[0])
    cases = [
        ("Crude Monte Carlo", "crude", 1),
        *((f"Descriptive, {n:,} × {runs}", "descriptive", runs) for n, runs in splits),
    ]
    rows = []
    for label, design, runs in cases:
        each = Scatter.of(repeated(model, design, total, runs, repetitions, seed), reference)
        rows.append((label, *_scatter_cells(each), math.sqrt(each.variance) / each.mean if each.mean else None))
    note = f"Reference Pf {wording.plus_minus(reference, reference.error)}; {repetitions:,} repetitions."
    return Table(
        f"Splits of {total:,} samples", {"Method": str, **_SCATTER_COLUMNS, "c.o.v.": "{:.2f}".format}, rows, note
    )


def compare_sampling(
    model: Model, samples: int, *, runs: int = 1, repetitions: int = 1000, seed: int = checks.DEFAULT_SEED
) -> SamplingStudy:
    """Repeat crude, descriptive, Latin hypercube and Sobol sampling with `samples` draws each.

    Descriptive sampling splits them into `runs`. Gives each method's mean, variance, bias and RMSE.
    """
    return run(CompareRequest(model, samples, runs, repetitions, seed))
