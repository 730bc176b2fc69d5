"""Example test data. All of it is generated from a known distribution; none was measured."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from relcore.estimation.sample import Limit


@dataclass(frozen=True)
class Dataset:
    label: str
    limit: Limit
    family: str
    header: str
    rows: Callable[[np.random.Generator], list[str]]

    def text(self) -> str:
        return "\n".join([self.header, *self.rows(np.random.default_rng(7))])


def _numbered(values: np.ndarray, decimals: int) -> list[str]:
    return [f"{i},{value:.{decimals}f}" for i, value in enumerate(values, 1)]


DATASETS = {
    "strengths": Dataset(
        "12 tensile strengths", Limit(440), "normal", "specimen,Strength (MPa)",
        lambda rng: _numbered(rng.normal(510, 22, 12), 1),
    ),
    "ceramic": Dataset(
        "100 ceramic bend strengths", Limit(180), "weibull", "specimen,Strength (MPa)",
        lambda rng: _numbered(420 * rng.weibull(14, 100), 1),
    ),
    "wind": Dataset(
        "40 yearly peak wind speeds", Limit(60, "above"), "gumbel", "year,Speed (m/s)",
        lambda rng: _numbered(rng.gumbel(24, 3, 40), 1),
    ),
}  # fmt: skip
