"""Margins of safety, two limits, and the ways of giving a target."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relcore
from relcore import InputError
from relcore.analyses.assess import charts, margins, ruling
from relcore.analyses.assess.request import AssessRequest
from relcore.core import wording
from relcore.estimation.sample import Limit, Sample
from tests.samples import STRENGTHS, strength_less_load

MEAN, STD = np.mean(STRENGTHS), np.std(STRENGTHS, ddof=1)


def factor(n, content):
    return stats.nct.ppf(0.95, n - 1, stats.norm.ppf(content) * math.sqrt(n)) / math.sqrt(n)


def test_the_margins_follow_from_the_noncentral_t_on_either_side():
    asked = {"family": "normal", "factor": 1.5, "content": 0.99, "target_pf": 1e-6}
    below = relcore.assess(STRENGTHS, fails_below=290, **asked).margin
    assert below.central_factor == pytest.approx(MEAN / 290)
    assert below.margin_of_safety == pytest.approx((MEAN - factor(12, 0.99) * STD) / (1.5 * 290) - 1, abs=1e-6)
    assert below.factor_at_target == pytest.approx((MEAN - factor(12, 1 - 1e-6) * STD) / 290, rel=1e-5)
    above = relcore.assess(STRENGTHS, fails_above=900, **asked).margin
    assert above.margin_of_safety == pytest.approx(900 / (1.5 * (MEAN + factor(12, 0.99) * STD)) - 1, abs=1e-6)


def test_the_chart_gives_the_factor_that_more_tests_would_need():
    result = relcore.assess(STRENGTHS, fails_below=440, family="normal", target_pf=1e-4)
    assert margins.demanded_with(result.margin, 22) == pytest.approx(MEAN / (MEAN - factor(22, 1 - 1e-4) * STD), 1e-5)
    assert "less weight" in charts.what_tests_buy(result)[1]


def test_a_disagreement_is_said_either_way():
    passes = relcore.assess(STRENGTHS, fails_below=440, family="normal", target_pf=1e-6)
    assert passes.disagreement() == "The margin is +0.08 at a factor of 1, but 1×10⁻⁶ is not shown."
    misses = relcore.assess(STRENGTHS, fails_below=400, family="normal", target_pf=1e-3, factor=1.5)
    assert misses.disagreement() == "1×10⁻³ is met, but the margin is −0.21 at a factor of 1.5."


def test_a_limit_that_is_not_positive_has_no_ratio():
    margin = relcore.assess(STRENGTHS, fails_below=0, target_pf=1e-3).margin
    assert (margin.central_factor, margin.margin_of_safety, margin.factor_at_target) == (None, None, None)


@given(st.floats(-0.999, 50).filter(lambda margin: abs(margin) > 1e-8))
def test_a_printed_margin_is_never_over_the_true_one_and_keeps_its_sign(margin):
    text = wording.plus_or_minus(margin)
    assert float(text.replace("−", "-")) <= margin + 1e-10
    assert text.startswith("+") == (margin > 0)


def test_two_limits_add_their_bounds():
    both = relcore.assess(STRENGTHS, fails_below=450, fails_above=570, family="normal")
    alone = [
        relcore.assess(STRENGTHS, family="normal", **limit) for limit in ({"fails_below": 450}, {"fails_above": 570})
    ]
    assert both.upper_pf == pytest.approx(sum(each.upper_pf for each in alone))
    with pytest.raises(InputError, match="check their order"):
        relcore.assess(STRENGTHS, fails_below=570, fails_above=450)


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.sampled_from([5, 60]), st.sampled_from([0, 0.3, 0.7]), st.sampled_from([2, 5, 40]))
def test_a_second_limit_never_lowers_the_bound_or_hides_an_outlier(seed, n, lower, upper):
    rng = np.random.default_rng(seed)
    skewed = rng.gumbel(size=n) if seed % 2 else rng.standard_exponential(n)
    sample = Sample.of(np.exp(0.1 * skewed) if seed % 3 else np.exp(0.4 * rng.standard_normal(n)))
    limits = Limit(lower), Limit(upper, "above")
    both = ruling.rule(AssessRequest(sample, limits[0], target_pf=1e-3, upper_limit=limits[1]))
    outlying = []
    for limit in limits:
        alone = ruling.rule(AssessRequest(sample, limit, target_pf=1e-3))
        assert both.findings["all"].upper >= alone.findings["all"].upper * (1 - 1e-9)
        outlying.extend(each for each in alone.findings["all"].concerns if each.name == "outlier")
    assert outlying == [each for each in both.findings["all"].concerns if each.name == "outlier"]


@pytest.mark.parametrize("given", [{"target_beta": 3.8}, {"target": "en1990-rc2-50y"}])
def test_a_target_is_the_same_however_it_is_given(given):
    assert relcore.assess(STRENGTHS, fails_below=440, **given).target_pf == pytest.approx(stats.norm.sf(3.8))
    assert relcore.simulate(strength_less_load(), method="form", **given).target_pf == pytest.approx(stats.norm.sf(3.8))


def test_a_code_is_named_with_its_period():
    assert "β 4.7: EN 1990 RC2, 1 year" in relcore.assess(STRENGTHS, fails_below=440, target="en1990-rc2-1y").headline


@pytest.mark.parametrize(
    ("given", "mend"),
    [
        ({"target_beta": 1e-4}, "give a probability as the target Pf"),
        ({"target": "en1990-rc2"}, "en1990-rc2-1y, "),
        ({"target_beta": 3, "target_pf": 1e-3}, "more than once"),
        ({"factor": 0.67}, "at least 1"),
    ],
)
def test_a_slip_in_the_target_or_the_factor_gets_its_mend(given, mend):
    with pytest.raises(InputError, match=mend):
        relcore.assess(STRENGTHS, fails_below=440, **given)
