"""The handbook's checks on a basis value, and the doubts that they raise."""

from collections.abc import Iterator, Mapping

from relcore.analyses.basis.methods import family_of, fit_of
from relcore.analyses.basis.request import ANNEX_D_METHODS, BasisRequest
from relcore.concerns import on_known, on_tests
from relcore.core import wording
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.core.verdict import Concern
from relcore.estimation.batches import anderson_darling_k, check_batches, check_variances, grouped
from relcore.estimation.fit_checks import check_outliers, outlier_diagnostic, outlier_places, outliers_for, p_text
from relcore.estimation.known_checks import check_known
from relcore.estimation.order_checks import check_order
from relcore.estimation.sample import Sample
from relcore.probability.normal_and_extreme import NORMAL


@memoised
def _outlying(sample: Sample) -> tuple[list[float], list[float]]:
    """The low and the high outliers, each within its batch or overall."""
    groups = [sample.array, *(grouped(sample.array, sample.batches).values() if sample.batches else ())]
    low, high = dict[float, None](), dict[float, None]()
    for group in groups:
        for place in outlier_places((group - sample.mean) / (sample.std or 1), NORMAL):
            (low if group[place] < group.mean() else high)[float(group[place])] = None
    return list(low), list(high)


def _outliers(sample: Sample, method: str) -> tuple[list[float], list[float]]:
    """Yearly maxima are skewed by nature, so they are held against the Gumbel."""
    if sample.runouts or not sample.can_be_checked:
        return [], []
    if method != "gumbel":
        return _outlying(sample)
    found = outliers_for(sample, "gumbel")
    return [each for each in found if each < sample.median], [each for each in found if each >= sample.median]


def _outlier_check(sample: Sample, method: str) -> Diagnostic:
    if sample.runouts or not sample.can_be_checked or method == "gumbel":
        return check_outliers(sample, "gumbel")
    low, high = _outlying(sample)
    where = "in its batch or overall" if sample.batches else "among the tests"
    return outlier_diagnostic(list(dict.fromkeys(low + high)), where)


def checks_of(sample: Sample, method: str, of_the_pool: Mapping[str, Diagnostic]) -> dict[str, Diagnostic]:
    """`of_the_pool` are those on all conditions together, whose check of fit replaces the condition's own."""
    family = family_of(method)
    no_fit = Diagnostic("not_run", "This method fits no family to the pooled data.")
    found = {
        "outliers": _outlier_check(sample, method),
        "batches": check_batches(sample),
        "equal_variances": check_variances(sample),
        "fit": fit_of(sample, family) if family else no_fit,
        **of_the_pool,
    }
    if sample.known and family:
        found["known_scatter"] = check_known(sample, family)
    return found


def failed_checks(sample: Sample, method: str, checks: Mapping[str, Diagnostic]) -> dict[str, str]:
    """Each check that failed, with the value that failed it."""
    found = {}
    for name, check in {**checks, "order": check_order(sample)}.items():
        if check.status != "failed":
            continue
        if name == "outliers":
            low, high = _outliers(sample, method)
            found[name] = wording.listing([wording.entered(value) for value in dict.fromkeys(low + high)])
        elif name == "batches":
            statistic, critical = anderson_darling_k(list(grouped(sample.array, sample.batches or ()).values()))
            found[name] = f"{statistic:.2f} against {critical:.2f}"
        else:
            found[name] = p_text(check.p_value or 0.0)
    return found


def concerns_of(
    sample: Sample, method: str, checks: Mapping[str, Diagnostic], request: BasisRequest
) -> Iterator[Concern]:
    if family := family_of(method):
        yield from on_known.of_known(sample, family)
        if method not in ANNEX_D_METHODS:
            yield from on_known.of_moments(sample, family)
    if checks["fit"].status == "failed" and not request.pool:
        yield Concern("fit", checks["fit"].message, "Use the recommended method, or accept this with a reason.")
    yield from on_tests.of_outlying(_outliers(sample, method)[request.sign < 0], "")
    yield from on_tests.of_order(sample)
    yield from on_tests.of_repeats(sample)
    if sample.batch_count == 1:
        yield on_tests.of_one_batch()
    if method != "anova" and checks["batches"].status == "failed":
        way_out = "This value pools them: use ANOVA where it applies, or accept this with a reason."
        yield Concern("batches", checks["batches"].message, way_out)


def concerns_of_the_pool(checks: Mapping[str, Diagnostic]) -> Iterator[Concern]:
    for check in checks.values():
        if check.status == "failed":
            way_out = "Do not pool, or pool only the conditions that are alike; or accept this with a reason."
            yield Concern("fit", check.message, way_out)
