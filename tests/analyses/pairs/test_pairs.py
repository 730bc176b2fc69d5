import numpy as np
import pytest
from scipy import stats

import relcore


def test_pairs_recover_their_copula_and_few_pairs_say_so():
    rng = np.random.default_rng(2)
    first, second = (1 + rng.exponential(size=(2, 1500)) / rng.gamma(0.5, size=1500)) ** -0.5
    name, fit = next(iter(relcore.fit_copulas(first, second).fits.items()))
    u, v = stats.rankdata([first, second], axis=1) / 1501
    t = np.linspace(1, 4, 601)[:, None]
    likelihood = (np.log1p(t) - (1 + t) * np.log(u * v) - (2 + 1 / t) * np.log(u**-t + v**-t - 1)).sum(axis=1)
    assert (name, fit.theta) == ("clayton", pytest.approx(t[likelihood.argmax(), 0], abs=0.005))
    assert next(iter(relcore.fit_copulas(-first, -second, sides=("above", "above")).fits)) == "clayton"
    assert "too few" in relcore.fit_copulas(first[:25], second[:25]).headline
