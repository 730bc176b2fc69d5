import numpy as np
import pytest
from scipy import stats

from relcore import InputError
from relcore.probability.law_from_moments import FAMILY_LABELS, Distribution


@pytest.mark.parametrize("family", FAMILY_LABELS)
def test_each_family_has_the_mean_and_deviation_it_was_given(family):
    std = 0.4 if family == "exponential" else 0.1
    law = Distribution(family, 0.4, std).law
    draws = law.draw(np.random.default_rng(1), 200_000)
    assert law.moments == pytest.approx((0.4, std), rel=1e-3)
    assert (draws.mean(), draws.std()) == pytest.approx((0.4, std), rel=0.01)


@pytest.mark.parametrize(
    ("given", "oracle"),
    [
        ({"family": "gumbel", "mean": np.euler_gamma, "std": np.pi / 6**0.5}, stats.gumbel_r()),
        ({"family": "weibull", "mean": np.pi**0.5 / 2, "std": (1 - np.pi / 4) ** 0.5}, stats.weibull_min(2)),
        ({"family": "gamma", "mean": 8, "std": 4}, stats.gamma(4, scale=2)),
        ({"family": "beta", "mean": 0.4, "std": 0.2}, stats.beta(2, 3)),
        ({"family": "triangular", "lower": 0, "mode": 1, "upper": 4}, stats.triang(0.25, 0, 4)),
        ({"family": "normal", "mean": 0, "std": 1, "lower": 9}, stats.truncnorm(9, np.inf)),
        ({"family": "normal", "mean": 0, "std": 1, "lower": -1, "upper": 2}, stats.truncnorm(-1, 2)),
    ],
)
def test_both_tails_match_scipy(given, oracle):
    law, u = Distribution.of(given).law, np.array([0.3, 2.0, 5.0])
    assert law.from_normal(-u) == pytest.approx(oracle.ppf(stats.norm.sf(u)), rel=1e-8)
    assert law.from_normal(u) == pytest.approx(oracle.isf(stats.norm.sf(u)), rel=1e-8)
    assert law.to_normal(law.from_normal(u)) == pytest.approx(u, rel=1e-6)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"family": "normal", "mean": 1, "std": -1}, "positive"),
        ({"family": "normal", "mean": 1, "sd": 1}, "never of its logarithm"),
        ({"family": "normal", "mean": 1, "std": 1, "cov": 1}, "one of std and cov"),
        ({"family": "uniform", "lower": 2, "upper": 1}, "less than"),
        ({"family": "beta", "mean": 0.5, "std": 0.6}, "under 0.5"),
    ],
)
def test_mistakes_are_named(given, cause):
    with pytest.raises(InputError, match=cause):
        Distribution.of(given)
