import numpy as np
import pytest
from scipy import stats

from relcore.analyses.validate import coverage_trials
from relcore.estimation import batches
from relcore.estimation.sample import Sample
from tests.samples import coverage


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_batch_checks_match_scipy():
    groups = [stats.norm.rvs(k / 3, 1 + k, size=6 + k, random_state=k).round(1) for k in range(3)]
    sample = Sample.of(np.concatenate(groups), batches=np.repeat(list("abc"), [6, 7, 8]))
    assert batches.anderson_darling_k(groups)[0] == pytest.approx(stats.anderson_ksamp(groups).statistic)
    assert batches.check_variances(sample).p_value == pytest.approx(stats.levene(*groups).pvalue)


@pytest.mark.slow
@pytest.mark.parametrize("family", ["normal", "weibull"])
def test_the_bound_between_batches_holds(family):
    assert coverage(coverage_trials.in_batches(family, 4, 5, 0.7), 500) > 0.95 - 0.025
