import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relcore
from relcore.concerns.on_split_numbers import looks_split
from relcore.estimation.sample import Sample
from relcore.models.model_file import parse_model


def load_of(data):
    return parse_model(
        f'format = 1\n[variables]\nS = {{ family = "normal", data = [{data}] }}\n[limit_states]\ng = "9000 - S"\n'
    )


@pytest.mark.parametrize(
    "data",
    ["241,5, 238,2, 250,1", "12,5,11,8,13,1", "0,5, 0,6, 0,55", "1,241, 1,238, 1,250", "241,5, 238, 250,1, 244"],
)
def test_a_split_list_is_not_met_and_says_why(data):
    result = relcore.simulate(load_of(data), target_pf=1e-2)
    assert result.verdict != "meets"
    assert any("split at a comma" in doubt.message for doubt in result.doubts)


@given(st.integers(30, 90_000), st.lists(st.floats(-0.08, 0.08), min_size=2, max_size=30), st.sampled_from([1, -1]))
def test_results_with_one_decimal_are_found(level, offsets, sign):
    data = ", ".join(f"{sign * level * (1 + offset):.1f}".replace(".", ",") for offset in offsets)
    assert looks_split(load_of(data).tested["S"].sample)


@pytest.mark.parametrize("n", [4, 5, 6, 10, 30])
@pytest.mark.parametrize("cov", [0.05, 0.15, 0.5])
def test_whole_results_are_seldom_doubted(n, cov):
    draws = np.random.default_rng(n).lognormal(np.log(300), cov, (400, n)).round()
    # Two pairs say little, so four scattered lives get a wider limit.
    assert np.mean([looks_split(Sample.of(values)) for values in draws]) <= (0.25 if n == 4 and cov > 0.25 else 0.05)
