import itertools

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import relcore
from relcore.systems.copulas import COPULA_LABELS, copula_for
from relcore.systems.independence import threshold


def in_mpmath(family, theta, *pfs):
    t, us = mp.mpf(theta), list(map(mp.mpf, pfs))
    if family == "clayton":
        return max(sum(u**-t for u in us) - len(us) + 1, 0) ** (-1 / t)
    if family == "gumbel":
        return mp.exp(-(sum((-mp.log(u)) ** t for u in us) ** (1 / t)))
    return -mp.log1p(mp.fprod(mp.expm1(-t * u) for u in us) / mp.expm1(-t) ** (len(us) - 1)) / t


def normal_pair(a, b, rho):
    steps = [a - 2.0**k for k in range(4, -8, -1)] + [a]
    return mp.quad(lambda x: mp.npdf(x) * mp.ncdf((b - rho * x) / mp.sqrt(1 - rho**2)), steps)


@pytest.mark.parametrize(
    ("family", "theta"),
    [("clayton", 60), ("clayton", 1e-4), ("frank", 80), ("frank", -30), ("gumbel", 40), ("gumbel", 1.001)],
)
@pytest.mark.parametrize("pfs", [(1e-8, 1e-8), (0.6, 0.6), (1e-15, 1e-3)])
def test_archimedean_tails_match_mpmath(family, theta, pfs):
    with mp.workdps(150):
        expected = float(in_mpmath(family, theta, *pfs))
    assert relcore.system(pfs, family, theta=theta, parallel=True).pf == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("a", "b", "rho"), [(-8, -8, 0.8), (-6, -2, -0.5), (-4, -4.1, 0.99), (-1, 2, 0.3)])
def test_gaussian_tails_match_mpmath(a, b, rho):
    with mp.workdps(60):
        expected = float(normal_pair(a, b, mp.mpf(rho)))
    assert relcore.system(special.ndtr([a, b]), rho=rho, parallel=True).pf == pytest.approx(expected, rel=1e-6, abs=0)


def test_student_tail_matches_its_conditional_integral():
    a, b = stats.t.ppf([1e-9, 1e-7], 4)

    def density(u):
        x = a / float(u)
        return stats.t.pdf(x, 4) * stats.t.cdf((b - 0.5 * x) / np.sqrt((4 + x * x) * 0.75 / 5), 5) * -a / float(u) ** 2

    expected = float(mp.quad(density, [1e-9, 0.1, 1]))
    assert relcore.system([1e-9, 1e-7], "student", theta=0.5, parallel=True).pf == pytest.approx(
        expected, rel=1e-6, abs=0
    )


@pytest.mark.parametrize(("family", "theta"), [("clayton", 3), ("frank", 8), ("gumbel", 2.5)])
@pytest.mark.parametrize("count", [4, 30])
def test_many_modes_in_series_match_inclusion_and_exclusion(family, theta, count):
    with mp.workdps(80):
        terms = (
            -((-1) ** k) * mp.binomial(count, k) * in_mpmath(family, theta, *[1e-4] * k) for k in range(1, count + 1)
        )
        expected = float(sum(terms))
    result = relcore.system([1e-4] * count, family, theta=theta)
    assert result.pf == pytest.approx(expected, rel=2e-3)
    assert result.ditlevsen[0] <= expected <= result.ditlevsen[1]


@pytest.mark.parametrize(("parallel", "rho"), list(itertools.product([True, False], [0.6, -0.3])))
def test_three_unequal_gaussian_modes_match_scipy(parallel, rho):
    pfs, joint = (
        np.array([0.2, 0.1, 0.05]),
        stats.multivariate_normal(cov=rho + (1 - rho) * np.eye(3), abseps=1e-9, seed=1),
    )
    expected = joint.cdf(special.ndtri(pfs)) if parallel else 1 - joint.cdf(-special.ndtri(pfs))
    assert relcore.system(pfs, rho=rho, parallel=parallel).pf == pytest.approx(expected, rel=5e-3)


@given(st.sampled_from(list(COPULA_LABELS)), st.floats(-0.999, 0.999), st.floats(-30, -0.001), st.floats(-30, -0.001))
def test_frechet_bounds_hold_before_any_clipping(family, tau, first, second):
    copula = copula_for(family, "tau", abs(tau) if family == "gumbel" else tau)
    u, v = 10.0**first, 10.0**second
    both = u * v if copula.independent else float(copula.form.both(np.array(u), np.array(v)))
    assert max(u + v - 1, 0) - 1e-9 <= both <= min(u, v) * (1 + 1e-6)


@pytest.mark.parametrize(
    ("family", "rho", "theta", "expected"),
    [
        ("gaussian", 0.7, 0.7, (1.678, 2.822, 3.44e-3, 1.69e-4)),
        ("gaussian", 0.8, 0.8, (1.939, 3.283, 1.43e-4, 1.35e-6)),
        ("gaussian", 0.9, 0.9, (2.312, 4.042, 1.40e-8, 8.85e-13)),
        ("clayton", 0.7, 2.135, (2.882, 6.641, None, None)),
        ("clayton", 0.8, 3.411, (3.139, 7.192, None, None)),
        ("clayton", 0.9, 6.798, (3.377, 7.706, None, None)),
        ("frank", 0.7, 6.483, (1.307, 1.858, 7.75e-2, 3.74e-2)),
        ("frank", 0.8, 9.218, (1.442, 1.984, 5.07e-2, 2.47e-2)),
        ("frank", 0.9, 15.94, (1.635, 2.166, 2.74e-2, 1.35e-2)),
        ("gumbel", 0.8, 2.496, (1.628, 2.598, 9.58e-3, 1.26e-3)),
    ],
)
def test_thresholds_match_the_independent_recomputation(family, rho, theta, expected):
    copula = copula_for(family, "rho", rho)
    assert copula.theta == pytest.approx(theta, rel=5e-4)
    assert [threshold(copula, True, size) for size in (0.05, 0.01)] == pytest.approx(expected[:2], abs=1e-3)
    pfs = [beta and special.ndtr(-beta) for beta in (threshold(copula, False, size) for size in (0.1, 0.05))]
    assert pfs == [pf and pytest.approx(pf, rel=5e-3, abs=0) for pf in expected[2:]]


@pytest.mark.parametrize(
    ("family", "rho", "in_beta", "size"),
    [
        ("gaussian", 0.9, False, 0.05),
        *((*case, True, 0.01) for case in [("clayton", 0.75), ("clayton", 0.85)]),
        ("frank", 0.75, False, 0.05),
        ("frank", 0.85, False, 0.05),
    ],
)
def test_where_the_paper_is_off_mpmath_finds_our_threshold_at_the_stated_error(family, rho, in_beta, size):
    copula = copula_for(family, "rho", rho)
    target = special.ndtr(-threshold(copula, in_beta, size))

    def series(p):
        score = special.ndtri(p)
        return float(
            2 * p
            - (
                normal_pair(score, score, mp.mpf(rho))
                if family == "gaussian"
                else in_mpmath(family, copula.theta, p, p)
            )
        )

    with mp.workdps(40):
        p = target / 2
        for _ in range(6):
            p *= target / series(p)
    independent = 2 * p - p * p
    error = 1 - special.ndtri(independent) / special.ndtri(target) if in_beta else independent / target - 1
    assert error == pytest.approx(size, rel=1e-3)
