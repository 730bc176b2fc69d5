import pytest

import relcore
from relcore.examples.problems import problems
from tests.samples import strength_less_load


@pytest.mark.parametrize(
    ("problem", "method", "samples"),
    [("ring", "importance", 600), ("parallel corner", "auto", 4000), ("flat, 1e-9", "form", None)],
)
def test_a_run_that_cannot_be_trusted_is_never_met_and_its_way_out_works(problem, method, samples):
    model, pf = problems()[problem]
    short = relcore.simulate(model, method=method, samples=samples, target_pf=100 * pf, seed=2)
    assert (short.verdict, [doubt.name for doubt in short.doubts]) == ("not_shown", ["method"])
    assert "--method auto" in short.doubts[0].message
    assert relcore.simulate(model, target_pf=100 * pf, seed=2).verdict == "meets"


def test_subset_simulation_is_not_met_behind_a_ridge():
    model, pf = problems()["region behind a ridge"]
    verdicts = {
        relcore.simulate(model, method="subset", target_cov=0.3, target_pf=pf / 3, seed=seed).verdict
        for seed in range(6)
    }
    assert "meets" not in verdicts


def test_a_count_of_failures_needs_no_more_budget():
    result = relcore.simulate(strength_less_load(2), method="crude", samples=3000, target_cov=0.01, target_pf=0.1)
    assert (result.status, result.verdict) == ("budget_reached", "meets")
