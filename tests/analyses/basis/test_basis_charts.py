import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import relcore
from relcore.analyses.basis import charts

ENDS = st.sampled_from([0.5, 0.9, 0.999])


def basis_of(seed, cov, content, confidence):
    values = np.random.default_rng(seed).lognormal(6, cov, 12)
    return relcore.basis(values, method="normal", content=content, confidence=confidence)


@settings(max_examples=25)
@given(st.integers(0, 3), st.sampled_from([0.03, 0.6]), ENDS, ENDS)
def test_the_value_and_its_rivals_are_drawn_clear_of_the_edges(seed, cov, content, confidence):
    result = basis_of(seed, cov, content, confidence)
    own = result.conditions[result.condition]
    low, high = charts.by_batch(result).layout.xaxis.range
    values = [own.methods[name].value for name in (own.method, *own.rivals) if name in own.methods]
    assert all(low < value < high for value in [*own.sample.values, *values] if value > 0)


def test_a_value_that_more_tests_do_not_move_lies_flat():
    figure, sentence = charts.what_more_would_buy(basis_of(0, 0.03, 0.5, 0.5))
    assert np.ptp(figure.layout.yaxis.range) > 1
    assert "would leave the Normal value at" in sentence


def test_where_no_number_of_tests_gives_a_value_there_is_no_empty_chart():
    figure, sentence = charts.what_more_would_buy(basis_of(0, 0.9, 0.999, 0.95))
    assert figure is None
    assert sentence.startswith("Even 120 tests")
