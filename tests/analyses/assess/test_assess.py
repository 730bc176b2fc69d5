import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relcore
from relcore.estimation.inference import infer
from relcore.estimation.sample import Limit, Sample
from tests.samples import POPULATIONS, STRENGTHS


def with_moments(n, mean=0.0, std=1.0):
    z = stats.norm.ppf((np.arange(n) + 0.5) / n)
    return mean + std * z / z.std(ddof=1)


@pytest.mark.slow
@pytest.mark.parametrize("family", POPULATIONS)
@pytest.mark.parametrize(("n", "side"), [(3, "below"), (10, "above"), (10, "below")])
def test_exact_bound_has_its_promised_coverage(family, n, side):
    population = POPULATIONS[family]
    campaigns = 1000
    pf = 1e-4
    limit = Limit(population.ppf(pf) if side == "below" else population.isf(pf), side)
    rows = population.rvs((campaigns, n), random_state=n)
    bounds = np.array([infer(Sample(row), family).beta_bounds(limit, 0.9) for row in rows])
    error = 3.3 * np.sqrt(0.09 / campaigns)
    assert np.mean(bounds[:, 0] <= stats.norm.isf(pf)) == pytest.approx(0.9, abs=error)
    assert np.mean(bounds[:, 1] >= stats.norm.isf(pf)) == pytest.approx(0.9, abs=error)


@pytest.mark.parametrize(("n", "k"), [(3, 2), (3, 34), (10, 3), (12, 12.5), (1000, 8.2), (30, -2)])
def test_normal_bound_solves_the_integral_in_mpmath(n, k):
    beta = relcore.assess(with_moments(n), fails_below=-k).estimates["exact"].beta
    half = mpmath.mpf(n - 1) / 2

    def integrand(s):
        density = 2 * half**half / mpmath.gamma(half) * s ** (n - 2) * mpmath.exp(-half * s * s)
        return density * mpmath.ncdf(mpmath.sqrt(n) * (k * s - beta))

    assert float(mpmath.quad(integrand, [*np.linspace(0, 2, 41).tolist(), 4, 9])) == pytest.approx(0.95, abs=1e-7)


def test_bound_at_the_published_b_basis_factor_is_ten_percent():
    assert relcore.assess(with_moments(10), fails_below=-2.355).upper_pf == pytest.approx(0.1, rel=1e-3)


@pytest.mark.parametrize(
    ("family", "oracle", "fixed"), [("weibull", stats.weibull_min, {"floc": 0}), ("gumbel", stats.gumbel_r, {})]
)
def test_classical_fit_is_scipys_maximum_likelihood(family, oracle, fixed):
    values = POPULATIONS[family].rvs(25, random_state=1)
    limit = values.min() * 0.9
    expected = oracle(*oracle.fit(values, **fixed)).cdf(limit)
    found = relcore.assess(values, fails_below=limit, family=family).estimates["classical"].pf
    assert found == pytest.approx(expected, rel=1e-4)


def test_bootstrap_percentile_is_scipys():
    values = POPULATIONS["normal"].rvs(40, random_state=2)
    found = relcore.assess(values, fails_below=440).estimates["bootstrap_percentile"].beta
    beta = lambda x, axis: (x.mean(axis) - 440) / x.std(axis, ddof=1)  # noqa: E731
    oracle = stats.bootstrap((values,), beta, n_resamples=50_000, rng=1).bootstrap_distribution
    assert found == pytest.approx(np.quantile(oracle, 0.05), rel=0.015)


@given(st.integers(-9, 9), st.sampled_from([0, 1e3, -1e8]), st.booleans())
def test_units_offset_and_mirroring_change_nothing(power, offset, mirrored):
    base = relcore.assess(STRENGTHS, fails_below=450)
    scale = 10.0**power * (-1 if mirrored else 1)
    limit = {"fails_above" if mirrored else "fails_below": (450 + offset) * scale}
    moved = relcore.assess((np.array(STRENGTHS) + offset) * scale, **limit)
    for name in ("classical", "exact", "csp", "cec", "cec_ks"):
        assert moved.estimates[name].beta == pytest.approx(base.estimates[name].beta, rel=1e-4)


def test_verdict_follows_the_two_bounds():
    result = relcore.assess(STRENGTHS, fails_below=470)
    targets = (result.upper_pf, result.upper_pf * 0.99, result.lower_pf * 0.99)
    verdicts = [relcore.assess(STRENGTHS, fails_below=470, family="normal", target_pf=t).verdict for t in targets]
    assert (result.verdict, verdicts) == (None, ["meets", "not_shown", "fails"])


def test_what_it_would_take_really_meets_the_target():
    asked = {"fails_below": 440, "family": "normal", "target_pf": 1e-4}
    result = relcore.assess(STRENGTHS, **asked)
    assert relcore.assess(STRENGTHS, fails_below=result.limit_for_target).upper_pf == pytest.approx(1e-4)
    for n, verdict in ((result.tests_needed, "meets"), (result.tests_needed - 1, "not_shown")):
        assert relcore.assess(with_moments(n, result.mean, result.std), **asked).verdict == verdict


def test_an_outlier_is_doubted_only_on_the_failing_side_and_stays_in():
    low, high = (relcore.assess([*STRENGTHS, 400.0], **limit) for limit in ({"fails_below": 100}, {"fails_above": 900}))
    assert ["outlier" in [doubt.name for doubt in each.doubts] for each in (low, high)] == [True, False]
    assert (low.n, "do not rely" in low.headline) == (13, True)


def test_with_no_family_the_worst_decides_and_the_released_keys_stay_the_normals():
    unnamed, normal, weibull = (
        relcore.assess(STRENGTHS, fails_below=420, family=family, target_pf=1e-4)
        for family in (None, "normal", "weibull")
    )
    assert (unnamed.family, unnamed.upper_pf, unnamed.estimates) == ("normal", normal.upper_pf, normal.estimates)
    assert (unnamed.governing_family, unnamed.governing_pf) == ("weibull", weibull.upper_pf)
    assert (unnamed.verdict, [doubt.name for doubt in unnamed.doubts], normal.verdict) == (
        "not_shown",
        ["family"],
        "meets",
    )
    assert "Gumbel" not in unnamed.doubts[0].message
    assert "Weibull also fits" in normal.caveat()


def test_three_values_leave_the_other_estimators_answering():
    result = relcore.assess([1.0, 2.0, 4.0], fails_below=1.5)
    assert result.estimates["bootstrap_cvar"].pf or result.estimates["bootstrap_cvar"].note
    assert 0 < result.estimates["classical"].pf < result.upper_pf < 1


@pytest.mark.parametrize(
    ("values", "options", "cause"),
    [
        ([1], {}, "one says nothing of the scatter"),
        ([5, 5, 5], {}, "scatter"),
        ([1, -2, 3], {"family": "lognormal"}, "positive"),
        ([1, float("nan"), 3], {}, "Value 2"),
        ([1, 2, 3], {"family": "wiebull"}, "weibull"),
        ([1, 2, 3], {"confidence": 95}, "0.95"),
        (np.zeros(300_000), {}, "250,000"),
    ],
)
def test_bad_input_names_its_cause(values, options, cause):
    with pytest.raises(relcore.InputError, match=cause):
        relcore.assess(values, fails_below=0.5, **options)


def test_a_notebook_gets_summary_frame_and_charts():
    result = relcore.assess(pd.Series(STRENGTHS, name="<b>MPa"), fails_below=440, target_pf=1e-4)
    assert "not shown" in result._repr_html_()
    assert result.to_frame().iloc[0]["Pf"] == result.upper_pf
    assert result.charts()["Probability plot"].layout.xaxis.title.text == "&lt;b&gt;MPa"


def test_batches_that_pass_the_test_are_pooled_only_with_a_reason():
    asked = {"fails_below": 440, "family": "normal", "batches": list("aabb" * 3), "target_pf": 5e-3}
    result = relcore.assess(STRENGTHS, **asked)
    assert (result.diagnostics["batches"].status, result.verdict) == ("passed", "not_shown")
    assert "third batch" in result.doubts[0].message
    pooled = relcore.assess(STRENGTHS, **asked, accept={"batches": "One melt."})
    assert (pooled.verdict, pooled.upper_pf) == ("meets", relcore.assess(STRENGTHS, fails_below=440).upper_pf)


def test_only_a_test_stopped_at_a_failure_is_called_exact():
    stopped = [False] * 5 + [True] * 3
    kinds = [
        relcore.assess([3, 4, 5, 6, 7, end, end, end], fails_below=1, runouts=stopped).estimates["exact"].kind
        for end in (7, 8)
    ]
    assert kinds == ["exact", "approximate"]


def test_no_failure_gives_the_binomial_bound_of_the_run_outs_that_reach_the_limit():
    result = relcore.assess([1e6] * 20 + [10], fails_below=1e5, runouts=[True] * 21)
    assert (result.bound, result.upper_pf) == ("binomial", pytest.approx(1 - 0.05 ** (1 / 20)))
