"""The values of CMH-17 and EN 1990, against their formulas and published factors."""

import math

import numpy as np
import pytest
from scipy import stats

import relcore
from relcore import InputError
from tests.samples import POPULATIONS, STRENGTHS

GROUPS = [np.array(STRENGTHS[:6]), 0.8 * np.array(STRENGTHS[6:]), 0.6 * np.array(STRENGTHS[2:10])]
VALUES = np.concatenate(GROUPS)
CONDITIONS = np.repeat(["cold", "dry", "wet"], [6, 6, 8])


def pooled(figures):
    return math.sqrt(sum((len(each) - 1) * figure**2 for each, figure in zip(GROUPS, figures, strict=True)) / 17)


def pooled_factor(content):
    return stats.nct.ppf(0.95, 17, stats.norm.ppf(content) * math.sqrt(8)) / math.sqrt(8)


@pytest.mark.parametrize(
    ("asked", "deviation"),
    [
        ({"pool": "std"}, pooled([each.std(ddof=1) for each in GROUPS])),
        ({"pool": "cov"}, pooled([stats.variation(each, ddof=1) for each in GROUPS]) * GROUPS[2].mean()),
        ({"pool": "cov", "modified_cv": True}, 0.06 * GROUPS[2].mean()),
    ],
)
def test_pooling_gives_the_handbooks_values(asked, deviation):
    wet = relcore.basis(VALUES, conditions=CONDITIONS, **asked).conditions["wet"]
    expected = [GROUPS[2].mean() - pooled_factor(content) * deviation for content in (0.99, 0.9)]
    assert [wet.a_basis, wet.b_basis] == pytest.approx(expected, rel=1e-6)


def test_conditions_that_scatter_differently_are_doubted_as_a_pool():
    scores = stats.norm.ppf((np.random.default_rng(3).permutation(15) + 0.5) / 15)
    found = relcore.basis([*(100 + scores), *(80 + 8 * scores)], conditions=["a"] * 15 + ["b"] * 15, pool="std")
    levene = stats.levene(scores, 8 * scores).pvalue
    assert found.diagnostics["equal_scatter"].p_value == pytest.approx(levene)
    assert [doubt.name for doubt in found.doubts] == ["fit"]


def test_the_table_names_the_value_that_failed_a_check():
    found = relcore.basis([*STRENGTHS, 401.5], method="normal", unit="MPa")
    table = found.conditions_table()
    assert "outliers: 401.5" in table.rows[0][-1]
    assert "A-basis (MPa)" in table.to_csv()


def test_a_strength_at_or_under_zero_is_explained_and_not_printed():
    found = relcore.basis([10, 30, 55], method="normal")
    assert (found.supported, found.value < 0) == (False, True)
    assert found.headline.startswith("There is no B-basis value")
    assert not any(sign + digit in str(found) for sign in (" -", " −") for digit in "123456789")


@pytest.mark.parametrize(
    ("n", "known", "tabled"), [(3, False, 3.37), (10, False, 1.92), (1, True, 2.31), (5, True, 1.8)]
)
def test_annex_d_gives_the_factors_of_table_d1(n, known, tabled):
    values = np.array(STRENGTHS[:n]) - 440
    found = relcore.basis(values, method="en1990-normal", known_cov=0.2 if known else None)
    deviation = 0.2 * values.mean() if known else max(values.std(ddof=1), 0.1 * values.mean())
    assert (values.mean() - found.value) / deviation == pytest.approx(tabled, abs=0.028)


def test_annex_d_says_its_confidence_its_floor_and_what_it_cannot_give():
    found = relcore.basis(STRENGTHS[:3], method="en1990-lognormal")
    assert (round(found.confidence, 2), found.design_value) == (0.78, None)
    assert "under 10%" in found.remedy()
    with pytest.raises(InputError, match="no entry under 3 tests"):
        relcore.basis(STRENGTHS[:2], method="en1990-normal")


def test_a_design_load_is_where_the_bound_on_passing_it_is_one_in_the_period():
    winds = POPULATIONS["gumbel"].rvs(30, random_state=2)
    found = relcore.basis(winds, return_period=50)
    assert found.method == "gumbel"
    assert relcore.assess(winds, fails_above=found.value, family="gumbel").upper_pf == pytest.approx(0.02, rel=1e-6)
    hundred = next(each for each in found.return_values if each.period == 100)
    assert hundred.estimate == pytest.approx(stats.gumbel_r.isf(0.01, *stats.gumbel_r.fit(winds)), rel=1e-6)
