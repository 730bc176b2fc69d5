import numpy as np
import pytest
from scipy import special

import relcore
from relcore import Model
from relcore.validation import campaigns
from tests.samples import STRENGTHS


@pytest.mark.parametrize("family", ["normal", "lognormal", "weibull", "gumbel"])
@pytest.mark.parametrize("runouts", [None, [value > 515 for value in STRENGTHS]], ids=["complete", "run-outs"])
def test_one_variable_against_a_constant_is_the_exact_bound(family, runouts):
    given = {"family": family, "data": STRENGTHS, **({"runouts": runouts} if runouts else {})}
    model = Model(variables={"strength": given}, limit_states={"g": "strength - 470"})
    exact = relcore.assess(STRENGTHS, fails_below=470, family=family, runouts=runouts)
    assert relcore.simulate(model).conservative_pf == pytest.approx(exact.upper_pf, rel=0.03)


def test_strength_and_load_match_the_pivots_drawn_by_hand():
    rng = np.random.default_rng(4)
    loads = rng.normal(420, 18, 6)
    means, variances = [], []
    for x in (np.array(STRENGTHS), loads):
        variances.append(x.var(ddof=1) * (len(x) - 1) / rng.chisquare(len(x) - 1, 10**6))
        means.append(rng.normal(x.mean(), np.sqrt(variances[-1] / len(x))))
    expected = np.quantile(special.ndtr((means[1] - means[0]) / np.sqrt(sum(variances))), 0.95)
    variables = {"r": {"family": "normal", "data": STRENGTHS}, "s": {"family": "normal", "data": loads.tolist()}}
    result = relcore.simulate(Model(variables=variables, limit_states={"g": "r - s"}), target_pf=expected / 2)
    assert result.conservative_pf == pytest.approx(expected, rel=0.05)
    assert (result.pf < expected / 2, result.verdict) == (True, "not_shown")
    assert min(result.with_more_tests, key=result.with_more_tests.get) == "s"


def test_it_covers_simulated_campaigns():
    trial = campaigns.strength_and_load(8)
    assert sum(trial(np.random.default_rng(seed)) for seed in range(25)) >= 21


def test_another_allowed_family_that_overturns_the_verdict_is_named():
    model = Model(variables={"strength": {"family": "normal", "data": STRENGTHS}}, limit_states={"g": "strength - 400"})
    result = relcore.simulate(model, target_pf=1e-4)
    assert (result.verdict, "The family matters" in result.headline) == ("meets", True)
    assert result.spread.worst_families == {"strength": "weibull"}
    assert result.spread.worst_pf == pytest.approx(
        relcore.assess(STRENGTHS, fails_below=400, family="weibull").upper_pf, rel=0.05
    )


def test_without_slopes_it_is_still_near_the_exact_bound():
    given = {"family": "normal", "data": STRENGTHS}
    model = Model(variables={"strength": given}, limit_states={"g": "where(strength < 470, -1, 1)"})
    assert relcore.simulate(model).conservative_pf == pytest.approx(
        relcore.assess(STRENGTHS, fails_below=470).upper_pf, rel=0.15
    )
