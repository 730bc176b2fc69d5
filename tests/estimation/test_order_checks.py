import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from relcore.estimation.order_checks import repeated_block
from relcore.estimation.sample import Sample


@given(st.integers(0, 10**6), st.integers(8, 200), st.integers(0, 2), st.booleans())
def test_tests_pasted_twice_are_doubted_and_ties_are_not(seed, n, digits, in_order):
    values = np.random.default_rng(seed).normal(100, 5, n)
    values = np.sort(values) if in_order else values
    assert repeated_block(Sample.of(np.tile(values, 2)))[:2] == (1, n + 1)
    assert repeated_block(Sample.of(values.round(digits))) is None
