"""Laws by their own parameters, against SciPy and mpmath."""

import math

import mpmath
import numpy as np
import pytest
from scipy import stats

from relcore.probability.stated_laws import base_moments, moments_of, stated_law, with_moments

CASES = [
    ("weibull", {"shape": 12, "scale": 520, "location": 40}, stats.weibull_min(12, 40, 520)),
    ("lognormal", {"log_mean": 5, "log_std": 0.2, "location": -20}, stats.lognorm(0.2, -20, math.exp(5))),
    ("lognormal", {"median": 200, "cov": 0.75}, stats.lognorm(math.sqrt(math.log(1.5625)), 0, 200)),
    ("gumbel", {"location": 200, "scale": 18}, stats.gumbel_r(200, 18)),
    ("gumbel_min", {"location": 200, "scale": 18}, stats.gumbel_l(200, 18)),
    ("gev", {"shape": 0.3, "location": 150, "scale": 20}, stats.genextreme(-0.3, 150, 20)),
    ("gev", {"shape": -0.15, "location": 220, "scale": 30}, stats.genextreme(0.15, 220, 30)),
    ("gev", {"shape": 0, "location": 220, "scale": 30}, stats.gumbel_r(220, 30)),
    ("gamma", {"shape": 3, "scale": 2, "location": 1}, stats.gamma(3, 1, 2)),
    ("exponential", {"mean": 5, "location": 2}, stats.expon(2, 3)),
    ("triangular", {"lower": 1, "mode": 2, "upper": 5}, stats.triang(0.25, 1, 4)),
]


@pytest.mark.parametrize(("family", "given", "truth"), CASES)
def test_both_tails_and_the_moments_are_scipys(family, given, truth):
    law = stated_law(family, given)
    tails = np.array([1e-9, 1e-3, 0.4])
    assert law.tail_quantile(tails) == pytest.approx(truth.ppf(tails), rel=1e-7)
    assert law.tail(truth.isf(tails), True) == pytest.approx(tails, rel=1e-5)
    assert law.from_normal(np.array([5.0])) == pytest.approx(truth.isf(stats.norm.sf(5)), rel=1e-7)
    assert moments_of(law) == pytest.approx((truth.mean(), truth.std()), rel=1e-4)


@pytest.mark.parametrize(("family", "given", "truth"), CASES)
def test_other_moments_can_be_given_to_each(family, given, truth):
    wanted = 1.1 * truth.mean(), 0.9 * truth.std()
    assert stated_law(family, with_moments(family, given, *wanted)).moments == pytest.approx(wanted, rel=1e-4)
    assert base_moments(family, given) == pytest.approx((truth.mean(), truth.std()), rel=1e-4)


@pytest.mark.parametrize(("family", "given", "truth"), CASES[:8])
def test_the_largest_of_fifty_raises_the_cdf_to_that_power(family, given, truth):
    law = stated_law(family, {**given, "largest_of": 50})
    for one_year in (1e-14, 1e-3, 0.2):
        x = truth.isf(one_year)
        with mpmath.workdps(40):
            passed = float(1 - (1 - mpmath.mpf(float(truth.sf(x)))) ** 50)
        assert law.tail(x, True) == pytest.approx(passed, rel=1e-6)
        assert law.from_normal(np.array([stats.norm.isf(passed)])) == pytest.approx(x, rel=1e-6)


@pytest.mark.parametrize("more", [{}, {"lower": 0}, {"lower": 0, "largest_of": 5}])
def test_a_gev_has_no_deviation_from_a_shape_of_one_half(more):
    mean, std = moments_of(stated_law("gev", {"shape": 0.5, "location": 10, "scale": 1, **more}))
    assert (math.isfinite(mean), std) == (True, math.inf)
