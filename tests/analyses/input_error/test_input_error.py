import pytest

import relcore
from relcore.examples.models import TRUSS_OPTIMUM, truss
from relcore.models.altered import at_sizes


def test_input_error_matches_the_independent_recomputation():
    errors = relcore.input_error(at_sizes(truss(), TRUSS_OPTIMUM), ["s1", "s2"], 50, draws=20_000).errors
    assert [errors[source].rmse_pf for source in ("mean", "std", "both")] == pytest.approx(
        [0.20, 0.28, 0.37], abs=0.015
    )
