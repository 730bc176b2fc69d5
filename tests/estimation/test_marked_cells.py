"""Counts, >x, x+ and <x, from the file to the bound."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relcore
from relcore.estimation.inference import fitted_curve
from relcore.estimation.pf_bounds import beta_bounds, count_failures
from relcore.estimation.sample import Limit, Sample
from relcore.reading.choices import Choices
from relcore.reading.reader import read_content

TEXT = "Life,Count\n<400,3\n412,2\n431,1\n455,4\n470,1\n>480,2\n500+,3"
EXACT = [412] * 2 + [431] + [455] * 4 + [470]
PEERS = {
    "normal": (stats.norm, {}),
    "lognormal": (stats.lognorm, {"floc": 0}),
    "weibull": (stats.weibull_min, {"floc": 0}),
    "gumbel": (stats.gumbel_r, {}),
}


def counted():
    return read_content(TEXT, Choices(column="Life", count="Count")).sample


@pytest.mark.parametrize("family", PEERS)
def test_the_fit_agrees_with_scipy(family):
    peer, fixed = PEERS[family]
    law = peer(*peer.fit(stats.CensoredData(EXACT, left=[400] * 3, right=[480] * 2 + [500] * 3), **fixed))
    curve = fitted_curve(counted(), family)
    for share in (0.01, 0.5, 0.9):
        own = curve.value_at(curve.family.standard.from_score(stats.norm.ppf(share)))
        assert own == pytest.approx(law.ppf(share), rel=1e-4)


def test_counts_give_what_the_rows_written_out_give():
    rows = ["<400"] * 3 + list(map(str, EXACT)) + [">480"] * 2 + [">500"] * 3
    written_out = read_content("\n".join(["Life", *rows]), Choices())
    bounds = [relcore.assess(each, fails_below=250).upper_pf for each in (counted(), written_out)]
    assert bounds[0] == pytest.approx(bounds[1])


def test_counts_that_are_not_used_are_doubted():
    assert "--count" in read_content(TEXT, Choices(column="Life")).doubts[0]


@settings(max_examples=15)
@given(st.integers(0, 10_000), st.integers(1, 4))
def test_under_a_number_is_a_run_out_in_the_mirror(seed, marked):
    values = np.sort(np.random.default_rng(seed).normal(100, 10, 10))
    values[:marked] = values[marked] - 1
    marks = tuple((np.arange(10) < marked).tolist())
    under = beta_bounds(Sample(tuple(values), under=marks), "normal", Limit(50), 0.95)
    mirrored = beta_bounds(Sample.of(-values, marks), "normal", Limit(-50, "above"), 0.95)
    assert under[0] == pytest.approx(mirrored[0], rel=1e-6)


def test_the_weakest_specimens_are_not_thrown_away():
    sound = "Strength\n502\n498\n505\n495\n501\n499"
    verdicts = [
        relcore.assess(read_content(text, Choices()), fails_below=380, target_pf=1e-3, family="normal").verdict
        for text in (sound, f"{sound}\n<400\n<400")
    ]
    assert verdicts[0] == "meets" != verdicts[1]


def test_a_specimen_that_may_be_under_the_limit_is_never_counted_as_safe():
    found = count_failures(counted(), Limit(390), 0.95)
    assert (found.failures, found.upper) == (0, pytest.approx(stats.beta.ppf(0.95, 4, 13)))
