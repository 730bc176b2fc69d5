import json

import numpy as np
import pytest
from scipy import stats

import relcore
from relcore.analyses.estimators.experiment import exact_betas
from relcore.analyses.estimators.laminate import INPUTS, Panel, panel_pf
from relcore.core import work
from relcore.core.cache import CACHE


def study(n, pf=None, **options):
    return relcore.compare_estimators(n, pf, **{"repetitions": 4000, "resamples": 1000, **options})


def test_ten_specimens_match_the_independent_recomputation():
    found = study(10, 1e-5)
    assert found.estimators["bootstrap_percentile"].conservative == pytest.approx(0.74, abs=0.025)
    assert found.estimators["exact"].conservative == pytest.approx(0.95, abs=0.012)
    assert "three times in four" in found.headline


def test_classical_share_is_the_noncentral_t():
    beta = stats.norm.isf(1e-3)
    expected = stats.nct.cdf(beta * 8**0.5, 7, beta * 8**0.5)
    assert study(8, 1e-3).estimators["classical"].conservative == pytest.approx(expected, abs=0.025)


@pytest.mark.parametrize("n", [3, 10, 1000])
def test_interpolated_exact_bound_is_the_noncentral_t(n):
    k = np.array([0.5, 1.0, 2.2, 3.0, 9.0])
    assert stats.nct.cdf(k * n**0.5, n - 1, exact_betas(k, n, 0.9) * n**0.5) == pytest.approx(0.9, abs=1e-4)


@pytest.mark.parametrize("population", ["lognormal", "weibull", "gumbel", "student"])
def test_a_wrong_family_breaks_the_exact_bound(population):
    found = study(100, 1e-5, population=population, repetitions=300)
    assert found.estimators["exact"].conservative < 0.5
    assert "breaks the guarantee" in found.headline


@pytest.mark.parametrize(("n", "pf", "confidence"), [(3, 0.9, 0.5), (5, 1e-9, 0.999), (3, 1e-15, 0.5)])
def test_degenerate_resamples_and_failing_means_give_numbers(n, pf, confidence):
    assert "null" not in json.dumps(study(n, pf, confidence=confidence, repetitions=300).to_dict())


def test_threads_do_not_change_the_result(monkeypatch):
    def on(threads):
        CACHE.clear()
        monkeypatch.setattr(work, "cores", lambda: threads)
        return study(60, 0.01, repetitions=2000).to_dict()

    assert on(1) == on(5)


def test_work_past_the_limit_is_refused():
    with pytest.raises(relcore.InputError, match="20,000,000"):
        study(2000, 0.01, repetitions=100_000)


def test_panel_strain_matches_rotated_stiffness_matrices():
    e1 = 21.5e6
    e2 = 1.64e6
    g12 = 1.23e6
    nu = 0.359
    free = np.array([0, 14.05e-6 * -723, 0])
    q = np.linalg.inv([[1 / e1, -nu / e1, 0], [-nu / e1, 1 / e2, 0], [0, 0, 1 / g12]])

    def rotation(degrees):
        c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        return np.array([[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]])

    plies = [(rotation(sign * angle), 2 * t) for angle, t in ((20, 0.008), (55, 0.02)) for sign in (1, -1)]
    load = np.array([4800, 2400, 0]) + sum(t * r.T @ q @ free for r, t in plies)
    expected = plies[0][0] @ np.linalg.solve(sum(t * r.T @ q @ r for r, t in plies), load) - free
    assert Panel((20, 55), (0.008, 0.02)).strain(np.zeros((INPUTS, 1))) == pytest.approx(expected[1])


def test_level_curves_give_the_constants_pf():
    curves = tuple((t, 1.64e6, 1.23e6, 0, 14.05e-6) for t in (80, -423))
    assert panel_pf(Panel(curves=curves))[0] == pytest.approx(5.4e-4, rel=0.02)
