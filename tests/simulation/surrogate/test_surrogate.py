"""The surrogate against closed forms. The property: the bound is over the truth, or a doubt is open."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import stats

import relcore
from relcore import InputError, Model
from relcore.examples.problems import problems
from relcore.simulation.outcome import Outcome
from relcore.simulation.surrogate.checking import Verdicts
from tests.samples import STRENGTHS, normal, strength_less_load

FOUR = Model(variables={name: normal(0, 1) for name in "abcd"})
Q = stats.norm.sf


def flat(a, b, **others):
    return 4 - 0.6 * a - 0.8 * b


def study(output, model=FOUR, samples=100, **options):
    calls = []

    def solver(columns, outputs):
        calls.append(len(next(iter(columns.values()))))
        return np.reshape(output(**columns), (outputs, -1))

    found = relcore.simulate(model, samples=samples, solver=solver, **options)
    assert sum(calls) == found.evaluations == samples
    return found


def failed_checks(found):
    return [name for name, check in found.diagnostics.items() if check.status == "failed"]


@pytest.mark.parametrize("name", ["flat, 1e-9", "curved toward", "region behind a ridge", "parallel corner", "ring"])
def test_200_runs_give_the_closed_form(name):
    model, pf = problems()[name]
    found = relcore.simulate(model, method="surrogate", target_pf=2 * pf)
    assert (found.pf, found.verdict, found.evaluations) == (pytest.approx(pf, rel=0.15), "meets", 200)
    assert set(found.mode_shares) == set(model.limit_states)


@settings(max_examples=12)
@given(
    st.floats(-1, 6),
    st.floats(-0.9, 0.9),
    st.sampled_from([1e-9, 1, 1e9]),
    st.integers(50, 130),
    st.integers(0, 2**31),
)
@example(5.0, 0.0, 1e-9, 50, 0)
@example(5.0, 0.0, 1e-9, 100, 0)
def test_correlation_units_and_budget_leave_the_bound_over_the_truth(beta, rho, unit, samples, seed):
    model = replace(FOUR, correlations=[{"between": ["a", "b"], "rho": rho}])
    scatter = math.sqrt(2 + 2 * rho)
    found = study(lambda a, b, c, d: unit * np.expm1(beta - (a + b) / scatter), model, samples, seed=seed)
    assert found.method_used == "surrogate"
    # The 15% is promised from 100 runs. With fewer, a Pf further off must not pass without a doubt.
    if samples >= 100 or not any(doubt.name == "method" for doubt in found.doubts):
        assert found.pf == pytest.approx(Q(beta), rel=0.15)
    assert found.outcome.bounds(0.999)[0] <= Q(beta) <= found.outcome.bounds(0.999)[1]


def test_each_output_is_fitted_and_never_their_minimum():
    names = "abcdefghij"
    model = Model(
        variables={name: normal(0, 1) for name in names},
        outputs=["left", "right", "unused"],
        limit_states={"g": "min(4 - left, 20*(4 - right))"},
    )

    def outputs(**x):
        return [sum(x[name] for name in names[:5]) / 5**0.5, sum(x[name] for name in names[5:]) / 5**0.5, x["a"] ** 9]

    assert study(outputs, model, 200).pf == pytest.approx(2 * Q(4), rel=0.05)


def test_importance_is_the_share_of_variance():
    found = study(flat)
    assert found.importance == pytest.approx({"a": 0.36, "b": 0.64, "c": 0, "d": 0}, abs=0.03)
    report = found.surrogate
    assert report.agreed + report.missed_failures + report.false_failures == report.check_runs
    assert report.assumption in found.assumptions()
    assert {"The surrogate's learning", "The surrogate against true runs"} <= set(found.charts())


def test_the_interval_holds_when_the_surrogate_is_wrong():
    """The truth is a third of an envelope of 0.3. The surrogate misses some of it, and adds some that is safe."""
    held = []
    for seed in range(100):
        where = 0.3 * np.random.default_rng(seed).random(80)
        verdicts = Verdicts(np.full(80, 0.3 / 80), np.full(80, True), (where > 0.03) & (where < 0.108), where < 0.1)
        low, high = Outcome("surrogate", "converged", 80, tabled=verdicts.bounds(0.078, 0)).bounds(0.95)
        held.append((low <= 0.1, high >= 0.1))
    assert np.mean(held, axis=0).min() >= 0.95


@pytest.mark.parametrize(
    ("output", "pf"),
    [
        (lambda a, b, c, d: np.where(d > 3.3, -1, flat(a, b)), Q(4) + Q(3.3)),
        (lambda a, b, c, d: np.minimum(flat(a, b), 50 * (4.8 + c - d)), Q(4) + Q(4.8 / 2**0.5)),
        (lambda a, b, c, d: np.where(flat(a, b) < 0, -1e30, flat(a, b)), Q(4)),
        (lambda a, b, c, d: np.where(flat(a, b) < 0, 0, 1), Q(4)),
        (lambda a, b, c, d: np.where(d < -3, np.nan, flat(a, b)), Q(4) + Q(3)),
        (lambda a, b, c, d: np.where(flat(a, b) < 0.5, np.nan, flat(a, b)), Q(3.5)),
    ],
    ids=["cliff", "masked mode", "sentinel", "pass or fail", "crash aside", "crash before failing"],
)
def test_what_hides_from_the_margin_is_never_met(output, pf):
    assert [study(output, target_pf=0.7 * pf, seed=seed).verdict == "meets" for seed in (1, 2)] == [False, False]


@pytest.mark.parametrize("seed", [1, 4, 7])
def test_a_life_that_jumps_at_an_endurance_limit_is_never_met(seed):
    moments = {"stress": (100, 8), "endurance": (140, 10), "constant": (2e12, 1e12)}
    variables = {name: {"family": "lognormal", "mean": mean, "std": std} for name, (mean, std) in moments.items()}
    model = Model(variables=variables, outputs=["life"], limit_states={"g": "life - 1e6"})

    def life(stress, endurance, constant):
        return np.where(stress < endurance, 1e9, constant / stress**3)

    assert study(life, model, target_pf=3e-4, seed=seed).verdict != "meets"  # 4.24e-4 by quadrature


@pytest.mark.parametrize("slip", [lambda stress: 0.97 * stress, lambda stress: np.where(stress % 1 < 0.4, 0, stress)])
def test_a_check_from_another_mesh_or_with_zeros_is_doubted(slip):
    model = strength_less_load(4, outputs=["stress"], limit_states={"g": "strength - stress"})
    found = study(lambda strength, load: slip(load) if len(load) > 40 else load, model, target_pf=1e-3)
    assert (found.verdict, "same_solver" in failed_checks(found)) == ("not_shown", True)


def test_crashes_far_out_are_in_the_bound_and_crashes_at_random_are_a_doubt():
    far = study(lambda a, b, c, d: np.where(d < -4.8, np.nan, flat(a, b)), samples=200, target_pf=1e-4)
    assert (bool(far.surrogate.crashed), far.verdict) == (True, "meets")
    assert far.upper_pf > Q(4) + Q(4.8)
    rng = np.random.default_rng(1)
    flaky = study(lambda a, b, c, d: np.where(rng.random(len(a)) < 0.1, np.nan, flat(a, b)), target_pf=0.5)
    assert (flaky.verdict, "crashes" in failed_checks(flaky)) == ("not_shown", True)


@pytest.mark.parametrize("output", [lambda a, **x: 0 * a + 5, lambda a, **x: 1 + a**2])
def test_a_margin_that_gives_no_lead_is_only_counted(output):
    found = study(output, target_pf=1e-3)
    assert (found.pf, found.verdict) == (None, "not_shown")
    assert found.upper_pf == pytest.approx(1 - 0.05 ** (1 / found.surrogate.check_runs))


def test_a_very_safe_design_is_met_and_a_safety_factor_is_doubted():
    model = strength_less_load(15, outputs=["stress"], limit_states={"g": "strength - stress"})
    safe = study(lambda strength, load: load, model, target_pf=1e-9)
    assert (safe.pf, safe.upper_pf, safe.verdict) == (None, 1e-12, "meets")
    factor = study(lambda strength, load: strength / (load + 100), Model(variables=model.variables), target_pf=1e-3)
    assert (factor.verdict, [doubt.name for doubt in factor.doubts]) == ("not_shown", ["formula"])


@pytest.mark.parametrize(("gap", "verdict"), [(2.1, "meets"), (1.99, "fails")])  # 1.99 fails 5 in 100,000
def test_a_stack_of_bounded_tolerances_is_decided_in_its_corner(gap, verdict):
    variables = {name: {"family": "uniform", "lower": 0, "upper": 1} for name in "ab"}
    model = Model(variables=variables, outputs=["stack"], limit_states={"g": f"{gap} - stack"})
    assert study(lambda a, b: a + b, model, target_pf=1e-6).verdict == verdict


def test_the_conservative_pf_is_at_least_the_exact_bound_and_costs_no_run():
    model = Model(variables={"strength": {"family": "normal", "data": STRENGTHS}})
    found = study(lambda strength: np.log(strength / 440), model, 200, target_pf=0.01)
    exact = relcore.assess(STRENGTHS, fails_below=440, family="normal").upper_pf
    assert 0.97 * exact < found.conservative_pf < 1.3 * exact  # its draws place the quantile to 3%
    assert (found.verdict, found.governing_pf) == ("meets", found.conservative_pf)
    assert found.pf == pytest.approx(Q((np.mean(STRENGTHS) - 440) / model.variables["strength"].law.scale), rel=0.15)


def test_auto_takes_it_only_for_a_solver_with_a_small_budget():
    model = strength_less_load(1)

    def chosen(**options):
        return relcore.simulate(model, **options).method_used

    def solver(columns, outputs):
        return (columns["strength"] - columns["load"])[None]

    assert [chosen(samples=n, solver=solver) for n in (20, 30, 6000)] == ["crude", "surrogate", "crude"]
    assert chosen(samples=200) == "crude"


@pytest.mark.parametrize(
    ("model", "samples", "cause"),
    [
        (strength_less_load(), 20, "from 30 up to"),
        (strength_less_load(limit_states={f"g{i}": f"strength - load + {i}" for i in range(31)}), 200, "30 outputs"),
    ],
)
def test_its_limits_are_named(model, samples, cause):
    with pytest.raises(InputError, match=cause):
        relcore.simulate(model, method="surrogate", samples=samples)
