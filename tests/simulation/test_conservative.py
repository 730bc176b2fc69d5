import numpy as np
import pytest
from scipy import linalg, optimize, special

import relcore
from relcore import Model
from relcore.analyses.validate.coverage_trials import drawn_tests
from relcore.models.space import Space
from relcore.simulation.conservative import rough, spread
from relcore.simulation.possible_laws import possible_laws
from relcore.simulation.quantile_shift import overshoot
from relcore.simulation.rough_ranking import by_form
from tests.samples import LOADS, STRENGTHS, normal


@pytest.mark.parametrize("family", ["normal", "lognormal", "weibull", "gumbel"])
@pytest.mark.parametrize("runouts", [None, [value > 515 for value in STRENGTHS]], ids=["complete", "run-outs"])
def test_one_variable_against_a_constant_is_the_exact_bound(family, runouts):
    given = {"family": family, "data": STRENGTHS, **({"runouts": runouts} if runouts else {})}
    model = Model(variables={"strength": given}, limit_states={"g": "strength - 470"})
    exact = relcore.assess(STRENGTHS, fails_below=470, family=family, runouts=runouts)
    assert relcore.simulate(model).conservative_pf == pytest.approx(exact.upper_pf, rel=0.03)


def test_strength_and_load_lie_between_the_pivots_quantile_and_either_variables_own():
    rng = np.random.default_rng(4)
    loads = rng.normal(420, 18, 6)
    means, variances = [], []
    for x in (np.array(STRENGTHS), loads):
        variances.append(x.var(ddof=1) * (len(x) - 1) / rng.chisquare(len(x) - 1, 10**6))
        means.append(rng.normal(x.mean(), np.sqrt(variances[-1] / len(x))))
    unshifted = np.quantile(special.ndtr((means[1] - means[0]) / np.sqrt(sum(variances))), 0.95)
    alone = special.ndtr((means[1] - np.mean(STRENGTHS)) / np.sqrt(variances[1] + np.var(STRENGTHS, ddof=1)))
    variables = {"r": {"family": "normal", "data": STRENGTHS}, "s": {"family": "normal", "data": loads.tolist()}}
    result = relcore.simulate(Model(variables=variables, limit_states={"g": "r - s"}), target_pf=unshifted / 3)
    assert 0.97 * np.quantile(alone, 0.95) < result.conservative_pf < 0.95 * unshifted
    assert (result.pf < unshifted / 3, result.verdict) == (True, "not_shown")
    assert min(result.with_more_tests, key=result.with_more_tests.get) == "s"


def test_the_overshoot_is_the_divergence_taken_by_plain_differences():
    variables = {"r": {"family": "normal", "data": STRENGTHS}, "s": {"family": "gumbel", "data": LOADS}}
    space = Space(Model(variables=variables, limit_states={"g": "r - s"}))
    fitted, drawn = space.laws, possible_laws(space, 4096, 1)
    pivots = [
        np.cov([(law.location - fitted[name].location) / law.scale, np.log(law.scale / fitted[name].scale)])
        for name, law in drawn.items()
    ]

    def beta(r_location, r_scale, s_location, s_scale):
        return (r_location - s_location - s_scale / 2) / np.hypot(r_scale, 1.3 * s_scale)

    def beta_at(theta):
        pairs = zip(fitted.values(), theta.reshape(2, 2), strict=True)
        return beta(*(x for law, (a, t) in pairs for x in (law.location + a * law.scale, law.scale * np.exp(t))))

    def eta(theta):
        slope = optimize.approx_fprime(theta, beta_at, 1e-6)
        stretch = np.diag([np.exp(theta[1]), 1, np.exp(theta[3]), 1])
        sigma = stretch @ linalg.block_diag(*pivots) @ stretch
        return sigma @ slope / np.sqrt(slope @ sigma @ slope)

    expected = -sum((eta(step)[i] - eta(-step)[i]) / 0.02 for i, step in enumerate(0.01 * np.eye(4)))
    found = overshoot(
        fitted,
        drawn,
        lambda laws: special.ndtr(-beta(*(x for law in laws.values() for x in (law.location, law.scale)))),
    )
    assert 0.1 < expected < 1
    assert found == pytest.approx(expected, abs=0.005)


@pytest.mark.slow
def test_the_shifted_bound_covers_simulated_campaigns():
    rng, held = np.random.default_rng(1), []
    for seed in range(600):
        variables = {"r": drawn_tests(rng, 500, 40, 10), "s": drawn_tests(rng, 325, 30, 10)}
        model = Model(variables=variables, limit_states={"g": "r - s"})
        held.append(rough(model, by_form(model), 0.8, seed, 256).upper >= special.ndtr(-3.5))
    assert np.mean(held) == pytest.approx(0.8, abs=0.05)  # three standard errors; unshifted, it holds 88%


@pytest.mark.slow
@pytest.mark.parametrize(
    "margin",
    [
        "min(r - s, gap)",
        "1 - max(s / r, 1 - gap)",
        "worst",
        "where(r - s < gap, r - s, gap)",
        "(r - s) * gap",
        lambda r, s, gap: np.minimum(r - s, gap),
    ],
    ids=["min", "wrapped", "named", "where", "product", "function"],
)
def test_no_way_of_writing_two_modes_loses_the_tested_one(margin):
    variables = {"r": {"family": "normal", "data": STRENGTHS[:8]}, "s": normal(410, 10), "gap": normal(2, 0.42)}
    apart = relcore.simulate(Model(variables=variables, limit_states={"a": "r - s", "b": "gap"}))
    model = Model(variables=variables, formulas={"worst": "min(gap, r - s)"}, limit_states={"g": margin})
    assert apart.conservative_pf > 100 * apart.pf
    assert relcore.simulate(model).conservative_pf == pytest.approx(apart.conservative_pf, rel=0.25)


def test_without_slopes_it_is_still_near_the_exact_bound():
    given = {"family": "normal", "data": STRENGTHS}
    model = Model(variables={"strength": given}, limit_states={"g": "where(strength < 470, -1, 1)"})
    assert relcore.simulate(model).conservative_pf == pytest.approx(
        relcore.assess(STRENGTHS, fails_below=470).upper_pf, rel=0.15
    )


@pytest.mark.parametrize("load", [430, 440, 450])
def test_adding_a_mode_never_lowers_the_bound(load):
    variables = {"a": {"family": "normal", "data": STRENGTHS[:6]}, "b": {"family": "normal", "data": STRENGTHS[::-1]}}
    modes = {"first": "a - 455", "second": f"b - {load}"}
    both, first = (Model(variables=variables, limit_states=own) for own in (modes, {"first": modes["first"]}))
    assert spread(both, 0.95, 1).pf > 0.97 * spread(first, 0.95, 1).pf
