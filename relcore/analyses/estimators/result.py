"""The result, and how it reads."""

import math
from dataclasses import dataclass, field

import numpy as np

from relcore.analyses.common.estimator_labels import ESTIMATOR_LABELS
from relcore.analyses.common.result import Checked, Tone
from relcore.analyses.estimators.laminate import panel_pf
from relcore.analyses.estimators.request import EstimatorsRequest
from relcore.core import wording
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table
from relcore.core.uncertain import Uncertain
from relcore.probability.pf_and_beta import beta_from_pf, pfs_from_betas, share_error
from relcore.probability.true_populations import POPULATIONS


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
class EstimatorStudy(Checked):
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
        bootstrap = self.estimators["bootstrap_percentile"]
        exact = self.estimators["exact"]
        promise = wording.percent(self.confidence)
        text = (
            f"With {self.n:,} tests, the “{promise}” bootstrap is safe {wording.odds(bootstrap.conservative)} "
            f"({wording.whole_percent(bootstrap.conservative)}), and the exact bound "
            f"{wording.whole_percent(exact.conservative)} of the time."
        )
        if self.population not in ("normal", "panel"):
            broken = "breaks the guarantee" if self.tone() == "bad" else "voids the guarantee"
            return f"Fitting a normal to a {POPULATIONS[self.population].label} {broken}. {text}"
        typical = float(np.median(pfs_from_betas(self.betas["exact"]))) / self.pf
        truth = wording.probability(self.pf) if self.request.panel else wording.chosen(self.pf)
        return f"{text} Its price: it typically reports {wording.factor(typical)} times the true Pf of {truth}."

    def unsafe_among(self, campaigns: int, estimator: str) -> int:
        """How many of the first campaigns this estimator put under the true Pf."""
        return int(np.sum(self.betas[estimator][:campaigns] > beta_from_pf(self.pf)))

    def tone(self) -> Tone:
        exact = self.estimators["exact"]
        short = exact.conservative < self.confidence - 3 * exact.conservative_error
        return "bad" if short and self.population != "normal" else "neutral"

    def assumptions(self) -> list[str]:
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

    def tables(self) -> list[Table]:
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
