import numpy as np
import pytest
from scipy import stats

import relcore
from relcore.analyses.validate import coverage_trials
from relcore.estimation.sample import Sample, plotting_positions
from tests.samples import POPULATIONS, coverage


@pytest.mark.parametrize(
    ("family", "fixed"), [("normal", {}), ("lognormal", {"floc": 0}), ("weibull", {"floc": 0}), ("gumbel", {})]
)
def test_censored_fit_is_scipys(family, fixed):
    population = POPULATIONS[family]
    lives, ends = population.rvs((2, 40), random_state=3)
    fitted = population.dist.fit(stats.CensoredData.right_censored(np.minimum(lives, ends), lives > ends), **fixed)
    limit = population.ppf(0.02)
    result = relcore.assess(np.minimum(lives, ends), fails_below=limit, family=family, runouts=lives > ends)
    assert result.estimates["classical"].pf == pytest.approx(population.dist.cdf(limit, *fitted), rel=2e-3)
    assert "run-outs" in result.estimates["csp"].note


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "n", "failing", "pf", "count"),
    [("weibull", 8, 0.5, 1e-3, 700), ("weibull", 50, 0.1, 0.1, 700), ("lognormal", 10, 0.3, 0.01, 250)],
)
def test_coverage_under_heavy_censoring(family, n, failing, pf, count):
    chance = 3 * np.sqrt(0.05 * 0.95 / count)
    assert coverage(coverage_trials.stopped(family, n, failing, pf), count) == pytest.approx(0.96, abs=0.01 + chance)


def test_plotting_positions_are_midway_up_scipys_kaplan_meier_steps():
    x, stopped = np.array([1.0, 2, 3, 4, 4, 6]), np.array([0, 1, 0, 0, 1, 0], dtype=bool)
    curve = stats.ecdf(stats.CensoredData.right_censored(x, stopped)).cdf
    values, positions = plotting_positions(Sample.of(x, stopped))
    assert positions == pytest.approx((curve.evaluate(values) + curve.evaluate(values - 0.5)) / 2)
