"""Example test data. All of it is generated from a known distribution; none was measured."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.estimation.sample import Limit


@dataclass(frozen=True)
class Dataset:
    label: str
    limit: Limit
    header: str
    rows: Callable[[np.random.Generator], list[str]]

    def text(self) -> str:
        return "\n".join([self.header, *self.rows(np.random.default_rng(7))])


def _numbered(values: np.ndarray, decimals: int) -> list[str]:
    return [f"{i},{value:.{decimals}f}" for i, value in enumerate(values, 1)]


DATASETS = {
    "strengths": Dataset(
        "12 tensile strengths", Limit(440), "specimen,Strength (MPa)",
        lambda rng: _numbered(rng.normal(510, 22, 12), 1),
    ),
    "ceramic": Dataset(
        "100 ceramic bend strengths", Limit(180), "specimen,Strength (MPa)",
        lambda rng: _numbered(420 * rng.weibull(14, 100), 1),
    ),
    "wind": Dataset(
        "40 yearly peak wind speeds", Limit(60, "above"), "year,Speed (m/s)",
        lambda rng: _numbered(rng.gumbel(24, 3, 40), 1),
    ),
    "fatigue": Dataset(
        "20 fatigue lives with run-outs", Limit(30), "Life (kcycles),Outcome",
        lambda rng: [f"{v:.0f},failed" if v < 200 else "200,runout" for v in rng.lognormal(5.3, 0.5, 20)],
    ),
    "batches": Dataset(
        "30 strengths in 5 batches", Limit(650), "Strength (MPa),Batch",
        lambda rng: [f"{v:.0f},{b}" for b in "ABCDE" for v in rng.normal(rng.normal(900, 35), 20, 6)],
    ),
}  # fmt: skip


def paired_text() -> str:
    """Two strengths of the same 200 parts, from a Clayton copula."""
    rng = np.random.default_rng(7)
    scores = special.ndtri((1 + rng.exponential(size=(2, 200)) / rng.gamma(0.5, size=200)) ** -0.5)
    return "\n".join(["Tension (MPa),Shear (MPa)", *(f"{510 + 22 * a:.1f},{300 + 15 * b:.1f}" for a, b in scores.T)])
