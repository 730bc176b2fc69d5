import copy
import math

import pytest
from scipy import stats

import relcore
from relcore import Model
from tests.samples import normal, strength_less_load


def factors(variables, margin, method="form", **more):
    return relcore.simulate(Model(variables=variables, limit_states={"g": margin}, **more), method=method)


@pytest.mark.parametrize("method", ["form", "auto"])
def test_two_normals_give_the_textbook_factors(method):
    variables = {"R": normal(10, 1) | {"characteristic": 0.05}, "S": normal(5, 2) | {"characteristic": "98%"}}
    found = factors(variables, "R - S", method).factors["g"]
    assert [found["R"].alpha, found["S"].alpha] == pytest.approx([1 / 5**0.5, -2 / 5**0.5], rel=1e-4)
    assert [found["R"].design_value, found["S"].design_value] == pytest.approx([9, 9], rel=1e-4)
    assert found["R"].factor == pytest.approx(stats.norm.ppf(0.05, 10, 1) / 9, rel=1e-4)  # under 1, and not clipped
    assert found["S"].factor == pytest.approx(9 / stats.norm.ppf(0.98, 5, 2), rel=1e-4)


@pytest.mark.parametrize(("name", "key"), [(name, key) for name in "RS" for key in ("mean", "std")])
def test_the_slopes_are_those_of_form_run_again(name, key):
    variables = {
        "R": {"family": "weibull", "mean": 120, "std": 10, "location": 30},
        "S": {"family": "gumbel", "mean": 40, "std": 6, "largest_of": 20, "lower": 0},
    }

    def beta(step):
        return factors(variables | {name: variables[name] | {key: variables[name][key] + step}}, "R - S").beta

    slope = getattr(factors(variables, "R - S").factors["g"][name], f"slope_{key}")
    assert slope == pytest.approx((beta(0.05) - beta(-0.05)) / 0.1, rel=0.01)


def test_with_correlation_the_slopes_follow_the_closed_form():
    model = strength_less_load(correlations=[{"between": ["strength", "load"], "rho": 0.5}])
    found = relcore.simulate(model, method="form").factors["g"]["strength"]
    spread = math.sqrt(20**2 + 15**2 - 20 * 15)
    assert [found.slope_mean, found.slope_std] == pytest.approx([1 / spread, -50 * (20 - 7.5) / spread**3], rel=1e-3)


def test_several_design_points_give_no_factors_and_no_advice():
    found = factors({"u": normal(0, 1), "v": normal(0, 1)}, "3 - u*v", "auto")
    assert (found.factors, found.levers) == ({}, [])


def test_a_change_gains_little_where_another_mode_is_as_likely():
    variables = {name: normal(10, 1) for name in "ab"}
    both = relcore.simulate(Model(variables=variables, limit_states={"first": "a - 6", "second": "b - 6"}))
    gain = next(each.gain for each in both.levers if (each.variable, each.quantity) == ("a", "mean"))
    assert gain == pytest.approx(
        stats.norm.isf(stats.norm.sf(4) + stats.norm.sf(4.5)) - stats.norm.isf(2 * stats.norm.sf(4)), abs=0.002
    )


@pytest.mark.parametrize("margin", ["R - S", "R/S - 1", "1 - S/R", "ln(R/S)", "ln(R) - ln(S)", "(R - S)/S"])
@pytest.mark.parametrize(("family", "needed"), [("normal", 2.1028), ("lognormal", 2.2887)])
def test_the_safety_factor_is_the_same_however_the_margin_is_written(margin, family, needed):
    variables = {"R": {"family": family, "mean": 300, "cov": 0.1}, "S": {"family": family, "mean": 120, "cov": 0.2}}
    model = Model(variables=variables, limit_states={"g": margin})
    found = relcore.simulate(model, method="form", target_beta=3.8).safety_factors["g"]
    assert [found.central_factor, found.needed_factor] == pytest.approx([2.5, needed], abs=1e-4)


def test_advice_on_a_negative_mean_says_which_way_it_moves():
    found = factors({"stress": normal(-100, 10)}, "stress + 140")
    assert "A mean of stress 5% nearer to zero gains about 0.50" in found.review.best_change()


def test_tables_with_typeset_cells_can_be_copied():
    rows = factors({"R": normal(10, 1), "S": normal(5, 1)}, "R/S - 1").review.safety_table().rows
    copied = copy.deepcopy(rows)
    assert (copied, copied[0][1].html) == (rows, rows[0][1].html)
