import numpy as np
import pytest
from scipy import special, stats

import relcore
from relcore.analyses.estimators import charts


@pytest.mark.parametrize("in_beta", [False, True])
def test_the_axis_holds_still_while_size_and_conservativeness_move(in_beta):
    spans = set()
    for n, confidence in [(5, 0.999), (30, 0.5), (300, 0.95)]:
        study = relcore.compare_estimators(n, 1e-5, confidence=confidence, repetitions=100, resamples=100)
        spans.add(tuple(charts.distributions(study, in_beta).layout.xaxis.range))
    assert len(spans) == 1


def test_the_classical_hill_has_the_shape_of_the_noncentral_t():
    study = relcore.compare_estimators(30, 1e-3, repetitions=5000, resamples=20)
    hill = charts.distributions(study, in_beta=True).data[0]
    density = stats.nct(29, -special.ndtri(1e-3) * 30**0.5).pdf(np.array(hill["x"]) * 30**0.5)
    assert np.array(hill["y"]) / max(hill["y"]) == pytest.approx(density / density.max(), abs=0.07)
