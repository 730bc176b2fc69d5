"""Test campaigns on a known population, and the Pf that each would report."""

from dataclasses import dataclass

import numpy as np

from relcore.analyses.sample_bounds.request import SampleBoundsRequest
from relcore.analyses.sample_bounds.run import run
from relcore.core import work
from relcore.core.arrays import Array
from relcore.estimation.sample import Limit, Sample
from relcore.probability.true_populations import POPULATIONS

CAMPAIGNS = 300


@dataclass(frozen=True)
class Plan:
    population: str
    n: int
    pf: float
    max_cov: float
    confidence: float
    seed: int

    def margins(self, campaign: int) -> Array:
        """Campaign 0 draws the page's own random sample."""
        rng = work.stream(self.seed, campaign) if campaign else work.stream(self.seed)
        return POPULATIONS[self.population].draw(rng, self.n, self.pf)


@dataclass(frozen=True)
class Campaigns:
    """`pfs` holds each campaign's result by method, and NaN where the moment series gives none. `span` holds nearly
    every specimen's margin."""

    pfs: dict[str, Array]
    span: tuple[float, float]

    def without_series(self, count: int) -> int:
        return int(np.isnan(self.pfs["moments"][:count]).sum())


def run_campaigns(plan: Plan) -> Campaigns:
    samples = np.array([plan.margins(campaign) for campaign in range(CAMPAIGNS)])

    def reported(margins: Array) -> tuple[float, float, float]:
        result = run(SampleBoundsRequest(Sample(tuple(margins), "Margin"), Limit(0), plan.max_cov, plan.confidence))
        return result.binomial, result.direct.pf, result.moments.pf or np.nan

    found = np.array(list(work.in_order(reported, list(samples), "Running the campaigns", threaded=False)))
    low, high = np.quantile(samples, [0.0005, 0.9995])
    return Campaigns(dict(zip(("binomial", "direct", "moments"), found.T, strict=True)), (float(low), float(high)))
