import tracemalloc

import numpy as np
import pytest
from scipy import special, stats

import relcore
from relcore import Model
from relcore.examples.problems import problems
from relcore.simulation.dispatch import estimate
from tests.samples import normal, strength_less_load


@pytest.mark.parametrize("beta", [-2.0, 0.5, 7.0])
def test_form_gives_the_signed_beta_and_the_shares_of_variance(beta):
    result = relcore.simulate(strength_less_load(beta), method="form")
    assert result.beta == pytest.approx(beta, abs=1e-5)
    assert result.importance == pytest.approx({"strength": 0.64, "load": 0.36}, abs=1e-4)
    assert result.design_points[0].values["load"] == pytest.approx(100 + 9 * beta, abs=1e-3)


def test_sorm_recovers_what_form_misses_on_a_parabola():
    model, pf = problems()["curved away"]
    assert relcore.simulate(model, method="form").pf > 2 * pf
    assert relcore.simulate(model, method="sorm").pf == pytest.approx(pf, rel=0.05)


def test_form_gives_no_number_on_a_step_and_warns_of_two_regions():
    blind = relcore.simulate(problems()["pass or fail only"].model, method="form", target_pf=0.1)
    assert (blind.status, blind.pf, blind.verdict) == ("not_converged", None, "not_shown")
    halved = relcore.simulate(problems()["curved toward"].model, method="form")
    assert halved.diagnostics["design_point"].status == "failed"


@pytest.mark.parametrize("name", problems())
def test_auto_finds_the_closed_form(name):
    model, pf = problems()[name]
    result = relcore.simulate(model, seed=3)
    assert result.status == "converged"
    assert result.pf == pytest.approx(pf, rel=4 * result.cov)
    assert result.cov <= 0.05


@pytest.mark.slow
@pytest.mark.parametrize("method", ["importance", "subset"])
def test_intervals_hold_nine_times_in_ten(method):
    model, pf = problems()["curved toward"]
    ends = np.array([estimate(model, method, None, None, 0.15, seed).bounds(0.975) for seed in range(50)])
    assert np.mean((ends[:, 0] <= pf) & (pf <= ends[:, 1])) >= 0.86  # three standard errors under 95%


def test_a_model_that_cannot_fail_gets_a_bound_and_no_zero():
    result = relcore.simulate(Model(variables={"x": normal(0, 1)}, limit_states={"g": "1 + x^2"}))
    assert (result.status, result.pf) == ("no_failures", None)
    assert 0 < result.upper_pf < 1e-4


def test_unused_variables_and_the_name_change_nothing():
    plain = strength_less_load(5)
    padded = strength_less_load(5, name="RP14", variables={**plain.variables, "spare": normal(0, 1)})
    assert relcore.simulate(padded).pf == relcore.simulate(plain).pf == pytest.approx(special.ndtr(-5), rel=0.15)


def test_sorm_on_many_variables_keeps_its_budget_and_its_memory():
    variables = {f"x{i}": {"family": "normal", "mean": 0, "std": 1} for i in range(200)}
    model = relcore.Model(
        variables=variables, limit_states={"g": f"3 - x0 - 0.001*({'^2 + '.join(list(variables)[1:])}^2)"}
    )
    tracemalloc.start()
    found, short = estimate(model, "sorm"), estimate(model, "sorm", 20_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    hazard = stats.norm.pdf(3) / stats.norm.sf(3)
    assert found.pf == pytest.approx(stats.norm.sf(3) * (1 - 0.002 * hazard) ** -99.5, rel=0.01)
    assert (short.status, peak < 8 * 200**3) == ("not_converged", True)
