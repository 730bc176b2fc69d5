import pytest
from scipy import stats

import relcore
from relcore.analyses.sample_bounds.generated import generated_sample


@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
def test_the_papers_ordered_sample_in_any_units(scale):
    values = scale * generated_sample("normal", 128, stats.norm.sf(4.265), "printed").array
    found = relcore.sample_bounds(values, fails_below=0, max_cov=0.3)
    assert found.moments.order == 54
    assert (found.moments.pf, found.direct.pf) == pytest.approx((1.416e-4, 1.700e-4), rel=1e-3)
    assert found.binomial == pytest.approx(1 - 0.05 ** (1 / 128))


def test_a_failing_mean_gives_one():
    found = relcore.sample_bounds([1, 2, 3, 4], fails_below=3)
    assert (found.direct.pf, found.moments.pf, found.tchebychev) == (1, 1, 1)


def test_the_safety_factor_stands_beside_the_bounds():
    values = [580, 590, 600, 610, 620]
    assert "Safety factor 1.50 on the mean" in str(relcore.sample_bounds(values, fails_below=400))
    assert "Safety factor 1.25 on the mean" in str(relcore.sample_bounds(values, fails_above=750))
    assert "Safety factor" not in str(relcore.sample_bounds(values, fails_below=0))
