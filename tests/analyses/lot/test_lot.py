from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import relcore
from relcore.estimation.lot_limits import lot_factors
from tests.samples import column

SCORES = stats.zscore(stats.norm.ppf((np.random.default_rng(1).permutation(18) + 0.5) / 18), ddof=1)
QUALIFICATION = 141.31 + 6.415 * SCORES
LOT = 140 + 5 * SCORES[:9]


def test_the_handbooks_example():
    found = relcore.lot(QUALIFICATION, LOT)
    assert [found.least_minimum, found.least_mean] == pytest.approx([123.727, 137.198], abs=0.003)
    assert found.mean_p_value == pytest.approx(stats.ttest_ind(QUALIFICATION, LOT).pvalue)


def test_the_share_of_good_lots_rejected_allows_for_the_size_of_the_qualification():
    k1, k2 = lot_factors(9, 0.05)
    qualifications, lots = np.split(np.random.default_rng(5).standard_normal((200_000, 27)), [18], axis=1)
    scores = (lots - qualifications.mean(axis=1, keepdims=True)) / qualifications.std(axis=1, ddof=1, keepdims=True)
    rejected = np.mean((scores.min(axis=1) < -k1) | (scores.mean(axis=1) < -k2))
    assert relcore.lot(QUALIFICATION, LOT).good_lots_rejected == pytest.approx(rejected, abs=0.0025)


@pytest.mark.parametrize(("n", "alpha"), [(1, 0.05), (2, 0.1), (5, 0.01), (40, 0.05)])
def test_the_limits_reject_the_share_alpha_of_simulated_lots(n, alpha):
    k1, k2 = lot_factors(n, alpha)
    lots = np.random.default_rng(5).standard_normal((100_000, n))
    rejected = np.mean((lots.min(axis=1) < -k1) | (lots.mean(axis=1) < -k2))
    assert rejected == pytest.approx(alpha, abs=4 * np.sqrt(alpha / len(lots)))


@pytest.mark.parametrize(
    ("values", "code"),
    [(LOT + 2, 0), ([*(LOT[1:] + 6), 123.0], 1), (np.full(9, 137.0), 1), (LOT * 6.895, 1)],
    ids=["good", "low minimum", "low mean", "other unit"],
)
def test_check_passes_only_a_lot_that_can_be_signed(values, code, command):
    Path("q.csv").write_text(column(QUALIFICATION))
    Path("l.csv").write_text(column(values))
    assert command("lot", "q.csv", "l.csv", "--check").exit_code == code
