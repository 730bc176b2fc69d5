import pytest

import relcore
from relcore import Model
from relcore.simulation.conservative import spread
from tests.samples import LOADS, STRENGTHS, normal


def test_a_named_family_says_what_another_would_give():
    model = Model(variables={"strength": {"family": "normal", "data": STRENGTHS}}, limit_states={"g": "strength - 400"})
    result = relcore.simulate(model, target_pf=1e-4)
    assert (result.verdict, result.diagnostics["families"].status) == ("meets", "failed")
    assert "also allow Weibull for strength" in str(result).replace("\n", " ")


@pytest.mark.parametrize(
    ("margin", "limit"),
    [("x - 430", {"fails_below": 430}), ("600 - x", {"fails_above": 600}), ("x / 430 - 1", {"fails_below": 430})],
)
@pytest.mark.parametrize("batches", [None, list("abc" * 4)], ids=["single", "batches"])
def test_with_no_family_a_model_agrees_with_the_test_data_page(margin, limit, batches):
    given = {"data": STRENGTHS, **({"batches": batches} if batches else {})}
    found = relcore.simulate(Model(variables={"x": given}, limit_states={"g": margin}))
    direct = relcore.assess(STRENGTHS, batches=batches, **limit)
    assert found.governing_families == {"x": direct.governing_family}
    assert found.conservative_pf == pytest.approx(direct.governing_pf, rel=0.06)


def test_a_margin_that_fails_at_zero_is_not_saved_by_a_family_on_logarithms():
    gaps = [x - 440 for x in STRENGTHS]
    found = relcore.simulate(Model(variables={"gap": {"data": gaps}}, limit_states={"g": "gap"}))
    assert found.conservative_pf == pytest.approx(relcore.assess(gaps, fails_below=0).governing_pf, rel=0.06)


@pytest.mark.parametrize("family", [None, "normal"])
def test_a_correlation_that_another_family_cannot_reach_still_gets_an_answer(family):
    variables = {"r": {"family": family, "data": STRENGTHS}, "s": {"family": family, "data": LOADS}}
    model = Model(variables=variables, limit_states={"g": "r - s"}, correlations=[{"between": ["r", "s"], "rho": 0.99}])
    result = relcore.simulate(model)
    assert result.conservative_pf > result.pf


def test_a_family_under_which_nothing_can_fail_is_not_the_worst():
    model = Model(variables={"r": {"data": STRENGTHS}, "s": normal(10, 1)}, limit_states={"g": "r - s"})
    assert relcore.simulate(model, target_pf=1e-9).verdict == "meets"


@pytest.mark.slow
def test_no_choice_of_plausible_families_gives_more_than_naming_none():
    def bound(strength, load):
        variables = {"r": {"family": strength, "data": STRENGTHS[:3]}, "s": {"family": load, "data": [100, 110, 95]}}
        return spread(Model(variables=variables, limit_states={"g": "r - s"}), 0.95, 1).pf

    named = [bound(r, s) for r in ("normal", "weibull") for s in ("normal", "lognormal", "gumbel")]
    variables = {"r": {"data": STRENGTHS[:3]}, "s": {"data": [100, 110, 95]}}
    assert relcore.simulate(Model(variables=variables, limit_states={"g": "r - s"})).conservative_pf > 0.8 * max(named)
