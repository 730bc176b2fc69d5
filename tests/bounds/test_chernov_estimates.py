import mpmath
import numpy as np
import pytest

from relcore.bounds.chernov_estimates import Series, direct_coverage


@pytest.mark.parametrize(("order", "t"), [(2, 0.3), (54, 3.0), (300, 12.0)])
def test_series_matches_the_alternating_sum_in_mpmath(order, t):
    margins = np.array([-0.2, 1.5, 3.0, 4.4, 7.1])
    with mpmath.workdps(150):
        terms = (mpmath.mpf(-t * x) ** k / mpmath.factorial(k) for x in margins for k in range(order + 1))
        assert Series(margins, order).log_g(t) == pytest.approx(float(mpmath.log(mpmath.fsum(terms) / 5)))


def test_sample_estimate_is_no_bound_for_a_gumbel_load():
    assert direct_coverage("gumbel", 128, 1e-5, 0.3, 2000, 1) == pytest.approx(0.70, abs=0.08)
