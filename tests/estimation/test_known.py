"""Bounds with a scatter known beforehand, against closed forms and measured coverage."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relcore
from relcore import InputError, Model
from relcore.analyses.validate import knowledge_trials
from relcore.models.draft import Draft
from tests.samples import STRENGTHS, coverage, normal

THREE = np.array([512.0, 498.0, 505.0])
Z = stats.norm.ppf(0.95)


def bound(values=THREE, limit=440, family="normal", **known):
    return relcore.assess(values, fails_below=limit, family=family, **known).upper_pf


@pytest.mark.parametrize("values", [THREE, THREE[:1]])
def test_a_known_deviation_or_cov_gives_the_closed_form(values):
    root = math.sqrt(len(values))
    assert bound(values, known_std=15) == pytest.approx(stats.norm.cdf(440, values.mean() - Z * 15 / root, 15))
    mean = values.mean() / (1 + Z * 0.03 / root)
    assert bound(values, known_cov=0.03) == pytest.approx(stats.norm.cdf(440, mean, 0.03 * mean))
    log_std = math.sqrt(math.log1p(0.03**2))
    on_logs = stats.norm.cdf(math.log(440), np.log(values).mean() - Z * log_std / root, log_std)
    assert bound(values, family="lognormal", known_cov=0.03) == pytest.approx(on_logs)


def test_earlier_tests_give_the_noncentral_t_on_the_pooled_variance():
    pooled = math.sqrt((2 * THREE.var(ddof=1) + 9 * 12**2) / 11)
    factor = stats.nct.ppf(0.95, 11, stats.norm.ppf(0.9) * math.sqrt(3)) / math.sqrt(3)
    found = relcore.basis(THREE, method="normal", earlier_std=12, earlier_tests=10)
    assert found.value == pytest.approx(505 - factor * pooled, rel=1e-6)


@pytest.mark.parametrize(("runouts", "freedom"), [([0, 0, 0], 6), ([1, 0, 0], 6), ([1, 1, 1], 2)])
def test_a_known_shape_gives_the_chi_squared_bound(runouts, freedom):
    rate = stats.chi2.ppf(0.95, freedom) / (2 * np.sum(THREE**8))
    assert bound(limit=300, family=None, known_shape=8, runouts=runouts) == pytest.approx(-math.expm1(-rate * 300**8))


def test_a_summary_gives_the_normal_bound_of_its_values_and_checks_nothing():
    summary = (12, np.mean(STRENGTHS), np.std(STRENGTHS, ddof=1))
    found = relcore.assess(summary=summary, fails_below=440, family="normal")
    assert found.upper_pf == pytest.approx(bound(STRENGTHS))
    assert {check.status for check in found.diagnostics.values()} == {"not_run"}


@pytest.mark.slow
@pytest.mark.parametrize(("family", "kind"), [("weibull", "known_std"), ("gumbel", "summary")])
def test_a_simulated_pivot_keeps_its_confidence(family, kind):
    assert coverage(knowledge_trials.informed(family, 3, kind), 600) == pytest.approx(0.95, abs=0.027)


def test_the_headline_states_the_assumption_and_the_bound_without_it():
    found = relcore.assess(THREE, fails_below=440, family="normal", known_std=9, target_pf=1e-4, unit="MPa")
    assert (found.verdict, found.unaided_pf) == ("meets", bound())
    assert "assuming a known deviation of 9 MPa. Without that assumption, the upper bound is" in found.headline


@pytest.mark.parametrize(("times", "doubted"), [(0.99, True), (1.01, False)])
def test_the_doubt_starts_at_the_chi_squared_point(times, doubted):
    least = math.sqrt(2 * THREE.var(ddof=1) / stats.chi2.ppf(0.95, 2))
    asked = {"fails_below": 440, "family": "normal", "known_std": times * least, "target_pf": 1e-4}
    found = relcore.assess(THREE, **asked)
    assert ([each.name for each in found.doubts], found.verdict) == (
        (["known"], "not_shown") if doubted else ([], "meets")
    )
    assert relcore.assess(THREE, **asked, accept={"known": "Twenty years of records."}).verdict == "meets"


@settings(max_examples=20)
@given(
    st.integers(1, 6),
    st.sampled_from(["known_std", "known_cov"]),
    st.sampled_from(["normal", "lognormal", "weibull", "gumbel"]),
    st.sampled_from([1e-3, 1e6]),
)
def test_more_scatter_raises_the_bound_and_the_unit_does_not_move_it(n, kind, family, unit):
    values = np.array(STRENGTHS[:n])
    scatter = 25 if kind == "known_std" else 0.05
    plain = bound(values, family=family, **{kind: scatter})
    assert bound(values, family=family, **{kind: 1.2 * scatter}) > plain
    converted = {kind: scatter * unit if kind == "known_std" else scatter}
    assert bound(values * unit, 440 * unit, family, **converted) == pytest.approx(plain, rel=1e-5)


@pytest.mark.parametrize(
    ("given", "mend"),
    [
        ({"known_cov": 10}, "for 10%, give 0.1"),
        ({"known_cov": 0.1, "known_std": 5}, "one way only"),
        ({"earlier_std": 5}, "both their deviation and their number"),
        ({"known_shape": 8, "family": "normal"}, "Choose weibull"),
        ({"summary": (3, 505, 7)}, "summary"),
        ({"known_std": 5, "runouts": [1, 0, 0], "fails_above": 600}, "no upper end"),
    ],
)
def test_bad_knowledge_gets_its_mend(given, mend):
    with pytest.raises(InputError, match=mend):
        relcore.assess(THREE, fails_below=440, **given)


def test_a_tested_variable_takes_the_same_knowledge():
    tested = {"family": "normal", "data": THREE.tolist(), "known_std": 15}
    model = Model(variables={"R": tested, "L": normal(400, 20)}, limit_states={"g": "R - L"})
    found = relcore.simulate(model)
    closed = stats.norm.cdf(400, 505 - Z * 15 / math.sqrt(3), 25)
    assert found.conservative_pf == pytest.approx(closed, rel=0.05)
    assert found.unaided_pf > found.conservative_pf
    assert Draft.of(model).model().to_dict() == model.to_dict()


def test_the_planner_with_a_known_deviation_gives_the_textbook_count():
    gap = stats.norm.ppf(1e-3) - stats.norm.ppf(1e-5)
    plan = relcore.plan_tests(1e-5, target_pf=1e-3, known_std=3)
    assert plan.for_target == math.ceil(((Z + stats.norm.ppf(0.9)) / gap) ** 2)
    assert plan.unaided_for_target == relcore.plan_tests(1e-5, target_pf=1e-3).for_target
