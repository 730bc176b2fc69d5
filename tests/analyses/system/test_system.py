import pytest

import relcore
from relcore import InputError


def test_a_parallel_system_is_called_unsafe_and_a_range_is_named():
    result = relcore.system([1e-5, 1e-5], rho=0.8, parallel=True)
    assert result.pf == pytest.approx(1.36e-6, rel=0.01)
    assert "must not be ignored" in result.headline
    with pytest.raises(InputError, match="between 1 and"):
        relcore.system([0.1, 0.1], "gumbel", theta=0.5)
