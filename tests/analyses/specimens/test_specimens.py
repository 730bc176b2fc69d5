import numpy as np
import pytest
from scipy import stats

import relcore
from relcore.estimation.specimen_counts import chance_to_show


def test_planned_specimens_deliver_in_simulation():
    plan = relcore.plan_tests(1e-5, target_pf=1e-3, factor=100, chance=0.8)
    assert chance_to_show(plan.for_target - 1, 1e-5, 1e-3, 0.95) < 0.8
    for n, chance, tolerance in ((plan.for_target, 0.8, 0.025), (plan.for_factor, 0.95, 0.012)):
        betas = relcore.compare_estimators(n, 1e-5, repetitions=4000, resamples=20).betas["exact"]
        assert np.mean(betas >= stats.norm.isf(1e-3)) == pytest.approx(chance, abs=tolerance)
