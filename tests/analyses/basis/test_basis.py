import numpy as np
import pytest
from scipy import stats

import relcore
from relcore import InputError
from relcore.analyses.validate import coverage_trials
from relcore.estimation import batches, tolerance_limits
from relcore.estimation.sample import Sample, plotting_positions
from tests.samples import POPULATIONS, STRENGTHS


def coverage(trial, count):
    return np.mean([trial(np.random.default_rng([9, i])) for i in range(count)])


@pytest.mark.parametrize(
    ("n", "content", "factor"), [(10, 0.9, 2.355), (10, 0.99, 3.98112), (300, 0.99, 2.52188), (1000, 0.99, 2.43014)]
)
def test_published_normal_factors(n, content, factor):
    x = stats.norm.rvs(size=n, random_state=1)
    lower, upper = (relcore.basis(x, method="normal", content=content, side=side).value for side in ("lower", "upper"))
    assert [x.mean() - lower, upper - x.mean()] == pytest.approx([factor * x.std(ddof=1)] * 2, rel=2e-4)


@pytest.mark.parametrize("family", ["lognormal", "weibull"])
def test_the_bound_at_the_b_basis_value_is_ten_percent(family):
    value = relcore.basis(STRENGTHS, method=family).value
    assert relcore.assess(STRENGTHS, fails_below=value, family=family).upper_pf == pytest.approx(0.1, rel=1e-6)


@pytest.mark.parametrize(("n", "content"), [(29, 0.9), (299, 0.99)])
def test_the_smallest_value_is_distribution_free_from_the_published_size(n, content):
    x = np.arange(1.0, n + 1) + 100
    assert relcore.basis(x, method="nonparametric", content=content).value == 101
    assert relcore.basis(x[:-1], method="nonparametric", content=content).value < 101


def test_hanson_koopmans_has_its_confidence_for_the_least_favourable_distribution():
    j, z = tolerance_limits.hanson_koopmans(12, 0.9, 0.95)
    logs = np.log(np.sort(np.random.default_rng(1).random((200_000, 12))))
    assert np.mean(logs[:, j - 1] - z * (logs[:, j - 1] - logs[:, 0]) <= np.log(0.1)) == pytest.approx(0.95, abs=0.002)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_batch_checks_match_scipy():
    groups = [stats.norm.rvs(k / 3, 1 + k, size=6 + k, random_state=k).round(1) for k in range(3)]
    sample = Sample.of(np.concatenate(groups), batches=np.repeat(list("abc"), [6, 7, 8]))
    assert batches.anderson_darling_k(groups)[0] == pytest.approx(stats.anderson_ksamp(groups).statistic)
    assert batches.check_variances(sample).p_value == pytest.approx(stats.levene(*groups).pvalue)


def test_differing_batches_lead_to_anova_and_a_wider_bound():
    x, labels = np.add.outer([0, 40, -35, 70], STRENGTHS[:6]).ravel(), np.repeat(list("abcd"), 6)
    assert relcore.basis(x, batches=labels).method == "anova"
    result = relcore.assess(x, fails_below=350, batches=labels)
    assert "from a new batch" in result.headline
    assert result.upper_pf > result.estimates["exact"].pf
    with pytest.raises(InputError, match="at least 2 batches"):
        relcore.basis(x, method="anova")


def test_batches_that_pass_the_test_are_pooled_only_with_a_reason():
    asked = {"fails_below": 440, "family": "normal", "batches": list("aabb" * 3), "target_pf": 5e-3}
    result = relcore.assess(STRENGTHS, **asked)
    assert (result.diagnostics["batches"].status, result.verdict) == ("passed", "not_shown")
    assert "third batch" in result.doubts[0].message
    pooled = relcore.assess(STRENGTHS, **asked, accept={"batches": "One melt."})
    assert (pooled.verdict, pooled.upper_pf) == ("meets", relcore.assess(STRENGTHS, fails_below=440).upper_pf)


@pytest.mark.parametrize("family", ["normal", "weibull"])
def test_the_bound_between_batches_holds(family):
    assert coverage(coverage_trials.in_batches(family, 4, 5, 0.7), 500) > 0.95 - 0.025


def test_a_basis_value_says_when_a_plausible_family_gives_a_clearly_lower_one():
    weibull = relcore.basis(STRENGTHS, content=0.99, method="weibull").value
    assert (
        f"A Weibull distribution also fits, and gives {weibull:.0f}"[:-1]
        in relcore.basis(STRENGTHS, content=0.99).headline
    )


def test_conditions_get_a_value_each_and_the_worst_governs():
    result = relcore.basis(STRENGTHS + [x - 100 for x in STRENGTHS], conditions=["cold"] * 12 + ["hot"] * 12)
    assert (result.condition, result.value) == ("hot", pytest.approx(relcore.basis(STRENGTHS).value - 100))


@pytest.mark.parametrize(
    ("family", "fixed"), [("normal", {}), ("lognormal", {"floc": 0}), ("weibull", {"floc": 0}), ("gumbel", {})]
)
def test_censored_fit_is_scipys(family, fixed):
    population = POPULATIONS[family]
    lives, ends = population.rvs((2, 40), random_state=3)
    fitted = population.dist.fit(stats.CensoredData.right_censored(np.minimum(lives, ends), lives > ends), **fixed)
    limit = population.ppf(0.02)
    result = relcore.assess(np.minimum(lives, ends), fails_below=limit, family=family, runouts=lives > ends)
    assert result.estimates["classical"].pf == pytest.approx(population.dist.cdf(limit, *fitted), rel=2e-3)
    assert "run-outs" in result.estimates["csp"].note


@pytest.mark.parametrize(
    ("family", "n", "failing", "pf", "count"),
    [("weibull", 8, 0.5, 1e-3, 700), ("weibull", 50, 0.1, 0.1, 700), ("lognormal", 10, 0.3, 0.01, 250)],
)
def test_coverage_under_heavy_censoring(family, n, failing, pf, count):
    chance = 3 * np.sqrt(0.05 * 0.95 / count)
    assert coverage(coverage_trials.stopped(family, n, failing, pf), count) == pytest.approx(0.96, abs=0.01 + chance)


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


def test_plotting_positions_are_midway_up_scipys_kaplan_meier_steps():
    x, stopped = np.array([1.0, 2, 3, 4, 4, 6]), np.array([0, 1, 0, 0, 1, 0], dtype=bool)
    curve = stats.ecdf(stats.CensoredData.right_censored(x, stopped)).cdf
    values, positions = plotting_positions(Sample.of(x, stopped))
    assert positions == pytest.approx((curve.evaluate(values) + curve.evaluate(values - 0.5)) / 2)
