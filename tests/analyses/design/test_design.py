import re

import pytest
from scipy import stats

import relcore
from relcore import Model
from relcore.examples.models import examples, truss
from relcore.models.altered import at_sizes
from tests.samples import normal


@pytest.mark.parametrize(
    ("beta", "dependent", "independent"),
    [(1.5, (128.67, 88.03), (130.57, 90.01)), (3.5, (159.59, 116.59), (159.91, 116.92))],
)
def test_truss_optima_match_the_independent_recomputation(beta, dependent, independent):
    result = relcore.design(truss(), beta)
    assert list(result.dependent.variables.values()) == pytest.approx(dependent, abs=0.03)
    assert list(result.independent.variables.values()) == pytest.approx(independent, abs=0.03)
    assert result.simulated_beta == pytest.approx(beta, abs=0.05)


def bar(upper, margin="area - load"):
    design = {"minimise": "area", "variables": {"area": {"value": 11, "lower": 1, "upper": upper}}}
    return Model(variables={"load": normal(10, 2), "other": normal(0, 1)}, limit_states={"g": margin}, design=design)


def test_one_bar_is_the_closed_form_or_says_the_best_it_can():
    assert relcore.design(bar(30), 4).dependent.objective == pytest.approx(18, abs=1e-3)
    short = relcore.design(bar(14), 4)
    assert (short.status, short.dependent.beta) == ("out_of_reach", pytest.approx(2, abs=1e-3))


@pytest.mark.parametrize("bend", [0.28, 0, -0.5])
def test_the_confirmed_design_meets_the_target_by_quadrature_and_wastes_little(bend):
    result = relcore.design(bar(30, f"area - load - {bend}*other^2"), 3)
    area = result.confirmed.variables["area"]
    pf = stats.norm.expect(lambda u: stats.norm.sf(area - bend * u * u, 10, 2))
    assert 3 < stats.norm.isf(pf) < 3.12
    assert (result.verdict, result.diagnostics["simulation"].status == "failed") == ("meets", bend > 0)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_sizes_as_shown_are_met_on_the_model_page(seed):
    result = relcore.design(truss(), 3.5)
    typed = {name: float(value) for name, value in re.findall(r"(A\d) = ([\d.]*\d)", result.headline)}
    assert typed == result.confirmed.variables
    assert relcore.simulate(at_sizes(truss(), typed), target_pf=result.target_pf, seed=seed).verdict == "meets"


def test_a_branch_of_min_that_no_size_can_help_is_never_met():
    result = relcore.design(bar(30, "min(area - load, 1000 * (2 - other))"), 3)
    assert (result.verdict, result.confirmed) == ("fails", None)


def test_a_design_that_only_just_fits_its_bounds_is_confirmed_there():
    result = relcore.design(bar(16.03, "area - load + 0*other"), 3)
    assert (result.verdict, result.confirmed.variables) == ("meets", {"area": 16.03})


def test_fitted_distributions_alone_confirm_nothing():
    result = relcore.design(examples()["tested-truss"], 3)
    assert (result.verdict, result.confirmed, result.doubts[0].name) == ("not_shown", None, "method")


@pytest.mark.slow
def test_a_conservative_design_meets_the_conservative_pf_and_more_tests_save_weight():
    model = examples()["tested-truss"]
    result = relcore.design(model, 3, conservative=True)
    assert relcore.simulate(at_sizes(model, result.dependent.variables)).conservative_pf == pytest.approx(
        1.35e-3, rel=0.15
    )
    assert relcore.design(model, 3).dependent.objective < result.with_more_tests.objective < result.dependent.objective


def test_a_failed_fit_holds_back_a_design_until_it_is_accepted():
    coupons = {"family": "normal", "data": [258, 259, 260, 261, 259.5, 260.5, 258.5, 261.5, 260.2, 232]}
    model = truss({"s1": coupons, "s2": normal(250, 12.5)})
    result = relcore.design(model, 3, conservative=True)
    assert (result.verdict, [doubt.name for doubt in result.doubts]) == ("not_shown", ["fit", "outlier"])
    accepted = relcore.design(model, 3, conservative=True, accept={"fit": "A grip failure.", "outlier": "The same."})
    assert accepted.verdict == "meets"
