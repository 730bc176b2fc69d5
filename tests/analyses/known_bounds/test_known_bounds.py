import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relcore
from relcore.analyses.known_bounds.request import FAMILIES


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
