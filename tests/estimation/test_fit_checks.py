import numpy as np
import pytest

from relcore.estimation.fit_checks import check_fit
from relcore.estimation.sample import Sample
from tests.samples import POPULATIONS


@pytest.mark.parametrize("family", POPULATIONS)
def test_fit_check_rejects_a_true_family_one_time_in_twenty(family):
    rows = POPULATIONS[family].rvs((1000, 15), random_state=3)
    rejected = np.mean([check_fit(Sample(row), family).status == "failed" for row in rows])
    assert rejected == pytest.approx(0.05, abs=0.022)
