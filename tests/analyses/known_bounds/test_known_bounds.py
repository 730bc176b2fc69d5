import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relcore
from relcore.analyses.known_bounds.request import FAMILIES
from relcore.analyses.sample_bounds.generated import generated_sample
from relcore.bounds.chernov_estimates import Series, direct_coverage


@pytest.mark.parametrize("pf", [0.1, 1e-5, 1e-15])
def test_closed_forms(pf):
    beta, normal = stats.norm.isf(pf), relcore.known_bounds("normal", pf)
    assert (normal.chernov, normal.cantelli) == pytest.approx(
        (math.exp(-(beta**2) / 2), 1 / (1 + beta**2)), rel=1e-6, abs=0
    )
    assert normal.margins_needed["chernov"] == pytest.approx(math.sqrt(-2 * math.log(pf)), rel=1e-6)
    load = relcore.known_bounds("exponential", pf, side="above")
    assert load.chernov == pytest.approx(-math.e * pf * math.log(pf), rel=1e-3, abs=0)


@given(st.sampled_from(list(FAMILIES)), st.sampled_from(["below", "above"]), st.floats(-10, -0.1))
def test_every_bound_bounds(family, side, power):
    found = relcore.known_bounds(family, 10**power, side=side)
    assert found.pf <= found.chernov <= 1
    assert found.pf <= found.cantelli <= found.tchebychev <= 1


def test_a_heavy_tail_has_no_generating_function():
    found = relcore.known_bounds("lognormal", 1e-4, side="above")
    assert (found.chernov, found.diagnostics["generating_function"].status) == (1, "failed")


def test_a_sum_of_gammas_is_a_gamma():
    loads = [{"family": "gamma", "mean": k, "std": k**0.5} for k in (2, 3, 5)]
    found = relcore.known_bounds(strengths=[{"family": "normal", "mean": 35, "std": 1e-6}], loads=loads)
    assert found.pf == pytest.approx(stats.gamma.sf(35, 10), rel=5e-3)
    assert found.chernov == pytest.approx(3.5**10 * math.exp(-25), rel=1e-5)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
def test_the_papers_ordered_sample_in_any_units(scale):
    values = scale * generated_sample("normal", 128, stats.norm.sf(4.265), "printed").array
    found = relcore.sample_bounds(values, fails_below=0, max_cov=0.3)
    assert found.moments.order == 54
    assert (found.moments.pf, found.direct.pf) == pytest.approx((1.416e-4, 1.700e-4), rel=1e-3)
    assert found.binomial == pytest.approx(1 - 0.05 ** (1 / 128))


@pytest.mark.parametrize(("order", "t"), [(2, 0.3), (54, 3.0), (300, 12.0)])
def test_series_matches_the_alternating_sum_in_mpmath(order, t):
    margins = np.array([-0.2, 1.5, 3.0, 4.4, 7.1])
    with mpmath.workdps(150):
        terms = (mpmath.mpf(-t * x) ** k / mpmath.factorial(k) for x in margins for k in range(order + 1))
        assert Series(margins, order).log_g(t) == pytest.approx(float(mpmath.log(mpmath.fsum(terms) / 5)))


def test_a_failing_mean_gives_one():
    found = relcore.sample_bounds([1, 2, 3, 4], fails_below=3)
    assert (found.direct.pf, found.moments.pf, found.tchebychev) == (1, 1, 1)


def test_sample_estimate_is_no_bound_for_a_gumbel_load():
    assert direct_coverage("gumbel", 128, 1e-5, 0.3, 2000, 1) == pytest.approx(0.70, abs=0.08)
