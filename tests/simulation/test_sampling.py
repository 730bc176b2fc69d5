import numpy as np
import pytest
from scipy import special

import relcore
from relcore.core import work
from relcore.core.cache import CACHE
from relcore.examples.models import examples
from relcore.simulation.dispatch import estimate
from tests.samples import strength_less_load


@pytest.mark.slow
@pytest.mark.parametrize("method", ["crude", "descriptive", "lhs", "sobol"])
@pytest.mark.parametrize("rho", [0, -0.5])
def test_each_interval_holds_the_closed_form_as_often_as_promised(method, rho):
    model = strength_less_load(correlations=[{"between": ["strength", "load"], "rho": rho}] if rho else [])
    truth = special.ndtr(-50 / np.sqrt(625 - 600 * rho))
    runs = 8 if method == "descriptive" else None
    low, high = np.transpose([estimate(model, method, 4096, runs, seed=seed).bounds(0.975) for seed in range(300)])
    assert np.mean((low <= truth) & (truth <= high)) > 0.91  # three standard errors under 95%
    assert np.median(high - low) < truth / 1.5


def test_no_failure_gives_the_binomial_bound():
    result = relcore.simulate(strength_less_load(7), method="crude", samples=1000)
    assert (result.status, result.pf) == ("no_failures", None)
    assert result.upper_pf == pytest.approx(1 - 0.05 ** (1 / 1000))


def test_a_target_cov_is_reached_or_the_budget_is_named():
    reached = relcore.simulate(strength_less_load(), method="lhs", target_cov=0.03)
    assert (reached.status, reached.cov <= 0.03) == ("converged", True)
    short = relcore.simulate(strength_less_load(), method="crude", target_cov=0.001, samples=5000)
    assert (short.status, short.evaluations) == ("budget_reached", 5000)


def test_the_three_stages_report_and_end_under_a_budget():
    assert [step[:7] for step in relcore.simulate(examples()["convex"], method="descriptive").steps] == [
        f"Stage {stage}" for stage in (1, 2, 3)
    ]
    unseen = estimate(strength_less_load(8), "descriptive", 20_000, target_cov=0.1)
    assert (unseen.status, unseen.evaluations <= 20_000) == ("no_failures", True)


def test_threads_do_not_change_the_result(monkeypatch):
    found = []
    for cores in (1, 3):
        monkeypatch.setattr(work, "cores", lambda cores=cores: cores)
        CACHE.clear()
        found.append(relcore.simulate(examples()["frame"], method="crude", samples=200_000).to_dict())
    assert found[0] == found[1]
