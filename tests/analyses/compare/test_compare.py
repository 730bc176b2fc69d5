import numpy as np
import pytest
from scipy import special

import relcore
from relcore.examples.models import examples


def test_descriptive_mean_is_the_share_of_its_grid_and_the_others_are_unbiased():
    x = 6 + 0.8 * special.ndtri((np.arange(100) + 0.5) / 100)
    on_grid = np.mean(9 - np.exp(x[:, None] - 7) - x <= 0)
    study = relcore.compare_sampling(examples()["convex"], 1000, runs=10, repetitions=1500)
    own = study.methods["descriptive"]
    assert own.mean == pytest.approx(on_grid, abs=4 * own.mean_error)
    assert [name for name, each in study.methods.items() if each.biased] == ["descriptive"]
    assert "unsafe side" in study.headline
    assert study.methods["crude"].variance == pytest.approx(9.22e-3 * (1 - 9.22e-3) / 1000, rel=0.15)
