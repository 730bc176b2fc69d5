import math

import pytest
from scipy import optimize, stats

import relcore
from relcore import InputError, Model
from relcore.models.varying import model_at
from tests.samples import STRENGTHS, normal


def model(margin="R - k*S", **variables):
    variables = variables or {"R": normal(300, 30), "S": normal(100, 40)}
    return Model(variables=variables, constants={"k": 1}, limit_states={"g": margin})


@pytest.mark.parametrize(
    ("vary", "beta"),
    [
        (("k", 0.5, 3), lambda k: (300 - 100 * k) / math.hypot(30, 40 * k)),
        (("S.std", 0, 100), lambda std: 200 / math.hypot(30, std)),
        (("R.mean", 400, 150), lambda mean: (mean - 100) / 50),
    ],
)
def test_the_curve_and_its_crossing_are_the_closed_forms(vary, beta):
    found = relcore.sweep(model(), vary, target_beta=3)
    assert [each.beta for each in found.points] == pytest.approx([beta(each.value) for each in found.points], abs=0.06)
    assert found.crossing == pytest.approx(optimize.brentq(lambda x: beta(x) - 3, *vary[1:]), rel=0.015)
    assert 3 < beta(found.met_at) < 3.2
    assert relcore.simulate(model_at(model(), vary[0], found.met_at), target_beta=3).verdict == "meets"


@pytest.mark.slow
def test_where_form_is_no_guide_every_value_is_sampled():
    ring = model("k^2 - a^2 - b^2 - c^2 - d^2", **{name: normal(0, 1) for name in "abcd"})
    found = relcore.sweep(ring, ("k", 3, 6), points=6, target_pf=1e-3)
    assert [each.pf for each in found.points] == pytest.approx(
        [stats.chi2.sf(each.value**2, 4) for each in found.points], rel=0.2
    )


def test_a_margin_that_fails_both_ways_is_crossed_twice():
    found = relcore.sweep(model("5 - abs(u - k)", u=normal(0, 1)), ("k", -4, 4), target_beta=3)
    assert found.crossings == pytest.approx([-2, 2], abs=0.05)


@pytest.mark.slow
def test_with_tests_the_crossing_is_the_exact_bounds_limit():
    found = relcore.sweep(model("R - k", R={"family": "normal", "data": STRENGTHS}), ("k", 380, 480), target_pf=1e-3)
    exact = relcore.assess(STRENGTHS, fails_below=400, family="normal", target_pf=1e-3).limit_for_target
    assert (found.conservative, found.crossing) == (True, pytest.approx(exact, abs=1))


def test_no_value_is_met_while_a_doubt_is_open():
    doubted = model("R - k*S*cos(30)")
    assert relcore.sweep(doubted, ("k", 1, 20), target_beta=3).met_at is None
    assert relcore.sweep(doubted, ("k", 1, 20), target_beta=3, accept={"formula": "It is in radians."}).met_at


@pytest.mark.parametrize(
    ("vary", "mend"),
    [
        (("R", 1, 2), "R.mean or R.std"),
        (("k", 1, 1), "no width"),
        (("S.std", -1, 5), "At S.std = -1"),
        ("k", "two ends"),
    ],
)
def test_a_bad_range_gets_its_mend(vary, mend):
    with pytest.raises(InputError, match=mend):
        relcore.sweep(model(), vary)
