import numpy as np
import pytest
from scipy import stats

import relcore
from relcore import InputError
from relcore.estimation import tolerance_limits
from tests.samples import STRENGTHS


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


def test_differing_batches_lead_to_anova_and_a_wider_bound():
    x, labels = np.add.outer([0, 40, -35, 70], STRENGTHS[:6]).ravel(), np.repeat(list("abcd"), 6)
    assert relcore.basis(x, batches=labels).method == "anova"
    result = relcore.assess(x, fails_below=350, batches=labels)
    assert "from a new batch" in result.headline
    assert result.upper_pf > result.estimates["exact"].pf
    with pytest.raises(InputError, match="at least 2 batches"):
        relcore.basis(x, method="anova")


def test_a_basis_value_says_when_a_plausible_family_gives_a_clearly_lower_one():
    weibull = relcore.basis(STRENGTHS, content=0.99, method="weibull").value
    assert (
        f"A Weibull distribution also fits, and gives {weibull:.0f}"[:-1]
        in relcore.basis(STRENGTHS, content=0.99).headline
    )


def test_conditions_get_a_value_each_and_the_worst_governs():
    result = relcore.basis(STRENGTHS + [x - 100 for x in STRENGTHS], conditions=["cold"] * 12 + ["hot"] * 12)
    assert (result.condition, result.value) == ("hot", pytest.approx(relcore.basis(STRENGTHS).value - 100))
