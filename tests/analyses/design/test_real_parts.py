"""Sizes that are means, a target for each mode, and constraints."""

import math

import pytest
from scipy import stats

import relcore
from relcore import InputError, Model
from tests.samples import normal


def pair(modes=None, system="series", **design):
    """Each size has the beta size - 5 in its own mode."""
    return Model(
        variables={"a": normal("a0", 1), "b": normal("b0", 1)},
        limit_states=modes or {"first": "a - 5", "second": "b - 5"},
        system=system,
        design={
            "minimise": "a + b",
            "variables": {name: {"value": 9, "lower": 5, "upper": 20} for name in ("a0", "b0")},
        }
        | design,
    )


def test_each_mode_gets_its_own_target_and_the_rest_the_one_given():
    found = relcore.design(pair(targets={"first": 3.8}), 1.5)
    assert found.dependent.variables == pytest.approx({"a0": 8.8, "b0": 6.5}, abs=1e-3)
    assert found.verdict == "meets"
    assert 8.8 < found.confirmed.variables["a0"] < 8.95
    assert 6.5 < found.confirmed.variables["b0"] < 6.75


def test_the_branches_of_a_min_share_their_modes_target():
    found = relcore.design(pair({"both": "min(a, b) - 5", "idle": "a"}), 3, each_mode=True)
    each = stats.norm.isf(1 - math.sqrt(stats.norm.cdf(3)))
    assert found.dependent.objective == pytest.approx(2 * (5 + each), abs=0.005)


@pytest.mark.parametrize("constraint", ["b0 - 1.37*a0", "1.37*a0 <= b0", "b/a >= 1.37"])
def test_the_rounded_sizes_keep_a_constraint_that_binds(constraint):
    found = relcore.design(pair(constraints=[constraint]), 3, each_mode=True)
    assert found.dependent.variables == pytest.approx({"a0": 8, "b0": 10.96}, abs=1e-3)
    assert found.confirmed.variables["b0"] >= 1.37 * found.confirmed.variables["a0"] - 1e-12


@pytest.mark.parametrize("constraint", ["a0 <= 7", "a0 + b0 <= 1"])
def test_a_target_that_the_constraints_put_out_of_reach_is_never_met(constraint):
    found = relcore.design(pair(constraints=[constraint]), 3, each_mode=True)
    assert (found.verdict, found.confirmed, found.status) == ("not_shown", None, "out_of_reach")


def test_a_size_with_a_cov_gives_the_lognormal_closed_form():
    model = Model(
        variables={"t": {"family": "lognormal", "mean": "t0", "cov": 0.1}, "limit": normal(4, 0)},
        limit_states={"g": "t - limit"},
        design={"minimise": "t0", "variables": {"t0": {"value": 8, "lower": 0, "upper": 10}}},
    )
    spread = math.sqrt(math.log(1.01))
    assert relcore.design(model, 3).dependent.objective == pytest.approx(4 * math.exp(3 * spread + spread**2 / 2), 1e-4)


@pytest.mark.slow
def test_youn_and_chois_published_optimum():
    model = Model(
        variables={"x1": normal("d1", 0.3), "x2": normal("d2", 0.3)},
        limit_states={
            "g1": "x1^2*x2/20 - 1",
            "g2": "(x1 + x2 - 5)^2/30 + (x1 - x2 - 12)^2/120 - 1",
            "g3": "80/(x1^2 + 8*x2 + 5) - 1",
        },
        design={"minimise": "d1 + d2", "variables": {d: {"value": 5, "lower": 0, "upper": 10} for d in ("d1", "d2")}},
    )
    assert relcore.design(model, 3, each_mode=True).dependent.objective == pytest.approx(6.7257, abs=1e-3)


@pytest.mark.parametrize(
    ("given", "target", "cause"),
    [
        ({"targets": {"first": 3.8}}, None, "needs a target for second"),
        ({"targets": {"first": 3.8, "second": 3}}, 4, "would not be used"),
        ({"targets": {"first": 1e-4}}, 3, "not a Pf"),
        ({"targets": {"first": 3}, "system": "parallel"}, 3, "one target for them all"),
        ({"constraints": ["a0 = b0"]}, 3, "inequality"),
    ],
)
def test_a_target_or_constraint_that_would_be_ignored_is_refused(given, target, cause):
    with pytest.raises(InputError, match=cause):
        relcore.design(pair(**given), target)
