"""How often each estimator is safe, and at what price."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from relcore.analyses.assess.result import ESTIMATOR_LABELS
from relcore.analyses.common.result import Diagnostic, Result, Tone
from relcore.analyses.estimators.experiment import Experiment, estimator_betas
from relcore.analyses.estimators.laminate import Panel, panel_pf
from relcore.core import checks, wording, work
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.tables import Table, Uncertain
from relcore.estimation.cdf_fits import CRITERIA
from relcore.estimation.fit_checks import check_fit
from relcore.estimation.sample import Sample
from relcore.probability.pf_and_beta import beta_from_pf, pfs_from_betas, share_error
from relcore.probability.true_populations import POPULATIONS

LEVELS = (0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999)


@dataclass(frozen=True)
class EstimatorsRequest:
    n: int
    pf: float | None
    confidence: float = 0.95
    population: str = "normal"
    criterion: str = "rms"
    repetitions: int = 5000
    resamples: int = 5000
    seed: int = checks.DEFAULT_SEED
    panel: Panel | None = None

    def __post_init__(self) -> None:
        is_panel = checks.choice(self.population, "population", [*POPULATIONS, "panel"]) == "panel"
        if is_panel != (self.pf is None) or (self.panel is not None and not is_panel):
            raise InputError("Give the true Pf (--pf), or else the panel as population: its design sets its Pf.")
        checks.settle(
            self,
            n=checks.count(self.n, "The sample size", 3, 2000),
            pf=None if is_panel else checks.true_pf(self.pf),
            confidence=checks.confidence(self.confidence),
            criterion=checks.choice(self.criterion, "criterion", CRITERIA),
            repetitions=checks.count(self.repetitions, "The number of repetitions", 20, 100_000),
            resamples=checks.count(self.resamples, "The number of resamples", 20, 20_000),
            seed=checks.seed(self.seed),
            panel=(self.panel or Panel()) if is_panel else None,
        )

    @property
    def experiment(self) -> Experiment:
        return Experiment(self.n, self.repetitions, self.seed, self.panel or self.population)


@dataclass(frozen=True)
class Performance:
    """One estimator over all campaigns. Intervals run from 5% to 95%; errors are one standard error."""

    conservative: float
    conservative_error: float
    mean_pf: float
    mean_pf_error: float
    pf_interval: tuple[float, float]
    pf_interval_errors: tuple[float, float]
    mean_beta: float
    beta_interval: tuple[float, float]
    overestimate: float

    @classmethod
    def of(cls, betas: Array, pf: float) -> "Performance":
        count, pfs = len(betas), pfs_from_betas(betas)
        safe = int(np.sum(betas <= beta_from_pf(pf)))
        reach = math.sqrt(0.05 * 0.95 / count)
        ends = np.quantile(pfs, np.clip(np.add.outer([0.05, 0.95], [-reach, 0, reach]), 0, 1)).tolist()
        low_beta, high_beta = np.quantile(betas, [0.05, 0.95]).tolist()
        return cls(
            safe / count,
            share_error(safe, count),
            float(pfs.mean()),
            float(pfs.std(ddof=1)) / math.sqrt(count),
            (ends[0][1], ends[1][1]),
            ((ends[0][2] - ends[0][0]) / 2, (ends[1][2] - ends[1][0]) / 2),
            float(betas.mean()),
            (low_beta, high_beta),
            ends[1][1] / pf,
        )


@dataclass(frozen=True)
class EstimatorStudy(Result):
    """`overestimate` is the factor over the true Pf that an estimator passes one time in twenty."""

    request: EstimatorsRequest = field(repr=False, compare=False)
    betas: dict[str, Array] = field(repr=False, compare=False)
    n: int
    pf: float
    confidence: float
    population: str
    repetitions: int
    resamples: int
    seed: int
    estimators: dict[str, Performance]
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        bootstrap, exact = self.estimators["bootstrap_percentile"], self.estimators["exact"]
        promise = wording.percent(self.confidence)
        text = (
            f"With {self.n:,} tests, the “{promise}” bootstrap is safe {wording.odds(bootstrap.conservative)} "
            f"({wording.whole_percent(bootstrap.conservative)}), and the exact bound "
            f"{wording.whole_percent(exact.conservative)} of the time."
        )
        if self.population not in ("normal", "panel"):
            broken = "breaks the guarantee" if self._tone() == "bad" else "voids the guarantee"
            return f"Fitting a normal to a {POPULATIONS[self.population].label} {broken}. {text}"
        typical = float(np.median(pfs_from_betas(self.betas["exact"]))) / self.pf
        truth = wording.probability(self.pf) if self.request.panel else wording.chosen(self.pf)
        return f"{text} Its price: it typically reports {wording.factor(typical)} times the true Pf of {truth}."

    def _tone(self) -> Tone:
        exact = self.estimators["exact"]
        short = exact.conservative < self.confidence - 3 * exact.conservative_error
        return "bad" if short and self.population != "normal" else "neutral"

    def _assumptions(self) -> list[str]:
        lines = [
            f"{self.repetitions:,} simulated campaigns with {self.resamples:,} resamples each; a normal is fitted."
        ]
        if self.request.panel is not None:
            pf, error, strain = panel_pf(self.request.panel)
            source = (
                "Your curves are checked at 21 temperatures across their range, and held level above it."
                if self.request.panel.curves
                else "E2, G12 and the expansion coefficients are fitted to published results, not measured."
            )
            lines.append(
                f"The panel's Pf is {wording.plus_minus(pf, error)}, from the first ply's transverse strain alone "
                f"(mean {strain:.5f}). {source}"
            )
        return lines

    def _tables(self) -> list[Table]:
        rows = []
        for name, each in self.estimators.items():
            low, high = map(Uncertain, each.pf_interval, each.pf_interval_errors)
            rows.append((
                ESTIMATOR_LABELS[name], Uncertain(each.conservative, each.conservative_error),
                Uncertain(each.mean_pf, each.mean_pf_error), low, high, each.mean_beta, *each.beta_interval,
            ))  # fmt: skip
        columns = {
            "Estimator": str,
            "Safe": lambda share: f"{100 * share:.1f} ± {100 * share.error:.1f}%",
            **dict.fromkeys(["Mean Pf", "Pf, 5%", "Pf, 95%"], lambda pf: wording.plus_minus(pf, pf.error)),
            **dict.fromkeys(["Mean β", "β, 5%", "β, 95%"], wording.index),
        }
        note = (
            f"True Pf {wording.probability(self.pf)}, β {wording.index(beta_from_pf(self.pf))}. ± is one standard "
            f"error over {self.repetitions:,} campaigns. CSP and CEC use the "
            f"{'RMS' if self.request.criterion == 'rms' else 'K-S'} criterion."
        )
        return [Table("Each estimator over many campaigns", columns, rows, note)]


def panel_sample(panel: Panel, seed: int) -> Sample:
    """The study's first 1,000 panels, as many as the paper checks."""
    return Sample.of(Experiment(10, 100, seed, panel).samples(range(1)).ravel())


@memoised
def calibration(request: EstimatorsRequest, pf: float) -> dict[str, list[Performance]]:
    """Each estimator at every one of LEVELS; those that take no level have one entry."""
    betas = estimator_betas(request.experiment, request.criterion, request.resamples, pf, LEVELS)
    return {name: [Performance.of(row, pf) for row in rows] for name, rows in betas.items()}


def run(request: EstimatorsRequest) -> EstimatorStudy:
    work.allow(request.repetitions * request.n, 2e7, "Repetitions times sample size")
    work.allow(request.repetitions * request.resamples, 5e8, "Repetitions times resamples")
    pf, diagnostics = request.pf or 0.0, {}
    if request.panel is not None:
        pf, error, _ = panel_pf(request.panel)
        if not 1e-15 <= pf <= 0.999 or error > pf / 10:
            raise InputError(
                f"This panel's Pf is about {wording.probability(pf, 1)}, outside what can be studied "
                "(10⁻¹⁵ to 0.999). Change the ply angles or thicknesses."
            )
        diagnostics["normality"] = check_fit(panel_sample(request.panel, request.seed), "normal")
    found = estimator_betas(request.experiment, request.criterion, request.resamples, pf, [request.confidence])
    betas = {name: rows[0] for name, rows in found.items()}
    performance = {name: Performance.of(values, pf) for name, values in betas.items()}
    sizes = request.repetitions, request.resamples, request.seed
    return EstimatorStudy(
        request, betas, request.n, pf, request.confidence, request.population, *sizes, performance, diagnostics
    )


def compare_estimators(
    n: int,
    pf: float | None = None,
    *,
    confidence: float = 0.95,
    population: str = "normal",
    criterion: str = "rms",
    repetitions: int = 5000,
    resamples: int = 5000,
    seed: int = checks.DEFAULT_SEED,
    angles: tuple[float, float] | None = None,
    thicknesses: tuple[float, float] | None = None,
    curves: Sequence[Sequence[float]] | None = None,
) -> EstimatorStudy:
    """Repeat a campaign of `n` tests many times, and count how often each estimator of Pf is conservative.

    `population` is normal, lognormal, weibull, gumbel or student, with true `pf`; a normal is always fitted.
    Or it is "panel", whose ply `angles` (degrees), `thicknesses` (inches) and property `curves` (rows of °F,
    E2 and G12 in psi, and two expansion coefficients per °F) set the true Pf. `criterion` is rms or ks.
    """
    design = {"angles": angles, "thicknesses": thicknesses, "curves": curves}
    given: dict = {name: value for name, value in design.items() if value is not None}
    panel = Panel(**given) if given else None
    return run(EstimatorsRequest(n, pf, confidence, population, criterion, repetitions, resamples, seed, panel))
