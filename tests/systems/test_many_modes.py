"""The quick curves and the random pairs, against quadrature, simulation and the copulas' own tails."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats

import relcore
from relcore.core.errors import InputError
from relcore.systems.copula_draws import draw_pairs
from relcore.systems.copulas import COPULA_LABELS, copula_for
from relcore.systems.curves import system_pfs

SYSTEMS = ("series", "parallel")


def quick(copula, pfs, system):
    return system_pfs(copula, np.array(pfs)[:, None], system)[0]


@pytest.mark.parametrize(
    ("system", "pfs"),
    [("series", [1e-9] + [2e-10] * 11), ("parallel", [0.02] + [0.004] * 4), ("parallel", [1e-20] * 3)],
)
@pytest.mark.parametrize("rho", [0.1, 0.8, 0.99])
def test_gaussian_modes_match_adaptive_quadrature(system, pfs, rho):
    def density(w):
        fails = special.ndtr((special.ndtri(pfs) - rho**0.5 * w) / (1 - rho) ** 0.5)
        chance = fails.prod() if system == "parallel" else -np.expm1(np.log1p(-np.minimum(fails, 1 - 1e-16)).sum())
        return chance * np.exp(-w * w / 2) / (2 * np.pi) ** 0.5

    expected = integrate.quad(density, -25, 10, points=range(-20, 5), epsabs=0, limit=200)[0]
    result = relcore.system(pfs, rho=rho, parallel=system == "parallel")
    assert result.pf == pytest.approx(expected, rel=1e-6, abs=0)
    assert quick(result.fitted, pfs, system) == pytest.approx(expected, rel=2e-4, abs=0)


@pytest.mark.parametrize("theta", [0.6, -0.2])
@pytest.mark.parametrize("system", SYSTEMS)
def test_student_modes_match_plain_simulation(system, theta):
    pfs = [0.3, 0.2, 0.2, 0.2] if system == "parallel" else [0.02, 0.01, 0.01, 0.01]
    draws = stats.multivariate_t(shape=theta + (1 - theta) * np.eye(4), df=4, seed=1).rvs(1_000_000)
    fails = draws < stats.t.ppf(pfs, 4)
    seen = (fails.all(axis=1) if system == "parallel" else fails.any(axis=1)).mean()
    result = relcore.system(pfs, "student", theta=theta, parallel=system == "parallel")
    assert result.pf == pytest.approx(seen, abs=4 * (seen / len(draws)) ** 0.5)


@settings(max_examples=60, deadline=None)
@given(
    st.sampled_from(list(COPULA_LABELS)),
    st.sampled_from(SYSTEMS),
    st.integers(0, 99),
    st.integers(3, 12),
    st.floats(-10, -0.1),
    st.sampled_from([1, 5, 1000]),
    st.sampled_from([1.0, 4.0, 1000.0]),
)
def test_the_curves_agree_with_the_library(family, system, percent, modes, decade, ratio, freedom):
    likeliest = 10 ** (decade / modes if system == "parallel" else decade)
    pfs = [likeliest] + [likeliest / ratio] * (modes - 1)
    result = relcore.system(pfs, family, rho=percent / 100, parallel=system == "parallel", freedom=freedom)
    assert quick(result.fitted, pfs, system) == pytest.approx(result.pf, rel=5e-4, abs=0)


@pytest.mark.parametrize("family", ["gaussian", "student", "clayton"])
@pytest.mark.parametrize("modes", [3, 4])
def test_the_least_correlation_that_a_refusal_names_is_the_least_possible(family, modes):
    with pytest.raises(InputError, match=f"{modes} modes cannot all oppose") as refusal:
        relcore.system([0.1] * modes, family, rho=-0.9)
    least = float(str(refusal.value).partition("at least ")[2].split()[0])
    assert least >= -1 / (modes - 1)  # the variance of the margins' sum cannot be negative
    assert 0.1 < relcore.system([0.1] * modes, family, rho=least).pf <= 0.1 * modes + 1e-12
    with pytest.raises(InputError):
        relcore.system([0.1] * modes, family, rho=least - 0.002)


@pytest.mark.parametrize(
    ("family", "modes", "cause"),
    [("frank", 3, "cannot be negative"), ("gumbel", 2, "no negative dependence"), ("gaussian", 13, "at most 12 modes")],
)
def test_other_negative_dependence_is_refused_with_its_cause(family, modes, cause):
    with pytest.raises(InputError, match=cause):
        relcore.system([0.01] * modes, family, rho=-0.01)


@pytest.mark.parametrize("family", COPULA_LABELS)
@pytest.mark.parametrize("rho", [-0.6, 0, 0.5, 0.99])
def test_random_pairs_have_the_copulas_correlation_and_corners(family, rho):
    rho = abs(rho) if family == "gumbel" else rho
    copula = copula_for(family, "rho", rho)
    pairs = draw_pairs(copula, np.random.default_rng(1), (100_000,))
    assert np.corrcoef(pairs)[0, 1] == pytest.approx(rho, abs=0.012)
    for u, v in [(0.05, 0.05), (0.3, 0.8), (0.95, 0.95), (0.1, 1 - 1e-12), (1 - 1e-12, 0.1)]:
        seen = np.mean((pairs[0] <= special.ndtri(u)) & (pairs[1] <= special.ndtri(v)))
        chance = float(copula.both(u, v))
        assert seen == pytest.approx(chance, abs=4 * (chance * (1 - chance) / 100_000) ** 0.5 + 1e-5)
