"""Basis values, after CMH-17's order of checks."""

from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from typing import Any

from relcore.analyses.basis.request import BASIS_LABELS, BasisRequest
from relcore.analyses.basis.result import FITTED, Allowable, Basis, MethodValue
from relcore.analyses.common.given_values import sample_and_conditions
from relcore.concerns import on_tests
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.core.errors import InputError, located
from relcore.core.verdict import Concern, accepting, doubts_from
from relcore.estimation import plausible_families, tolerance_limits
from relcore.estimation.batches import check_batches, check_variances, grouped
from relcore.estimation.fit_checks import check_fit, check_outliers, outlier_diagnostic, outlier_places
from relcore.estimation.inference import infer
from relcore.estimation.sample import Sample
from relcore.probability.normal_and_extreme import NORMAL

_ANOVA_NOTE = "Allows for the scatter between batches. With few of them, its confidence can fall some points short."


def value_with(sample: Sample, method: str, request: BasisRequest, size: int | None = None) -> float:
    """By a fitted family or ANOVA; with `size`, from that many tests that look like these."""
    sample.require_scatter()
    if method == "anova":
        return tolerance_limits.anova(
            sample, request.sign, request.content, request.confidence, (size or sample.n) / sample.n
        )
    return infer(sample, method, size).allowable(1 - request.content, request.sign, request.confidence)


def _fit(sample: Sample, family: str) -> Diagnostic:
    try:
        return check_fit(sample, family)
    except InputError as error:
        return Diagnostic("not_run", str(error))


def value_by(sample: Sample, method: str, request: BasisRequest) -> MethodValue:
    try:
        if method == "nonparametric":
            value, note = tolerance_limits.distribution_free(sample, request.sign, request.content, request.confidence)
            return MethodValue(value, "approximate" if "Hanson" in note else "exact", note)
        if method == "anova":
            return MethodValue(value_with(sample, method, request), "approximate", _ANOVA_NOTE)
        return MethodValue(
            value_with(sample, method, request),
            infer(sample, method).kind,
            _fit(sample, method).message.partition(" So few")[0],
        )
    except InputError as error:
        return MethodValue(None, "estimate", str(error))


@memoised
def _outlying(sample: Sample) -> tuple[list[float], list[float]]:
    """The low and the high outliers, each within its batch or overall."""
    groups = [sample.array, *(grouped(sample.array, sample.batches).values() if sample.batches else ())]
    low, high = dict[float, None](), dict[float, None]()
    for group in groups:
        for place in outlier_places((group - sample.mean) / (sample.std or 1), NORMAL):
            (low if group[place] < group.mean() else high)[float(group[place])] = None
    return list(low), list(high)


def _outliers(sample: Sample) -> Diagnostic:
    if sample.runouts:
        return check_outliers(sample, "normal")
    low, high = _outlying(sample)
    where = "in its batch or overall" if sample.batches else "among the tests"
    return outlier_diagnostic(list(dict.fromkeys(low + high)), where)


def _rivals(sample: Sample, request: BasisRequest, methods: dict[str, MethodValue]) -> dict[str, float]:
    if not sample.can_be_fitted:
        return {}
    families = plausible_families.fitting(sample, plausible_families.candidates(sample, request.failing_side))
    rivals = {family: value_with(sample, family, request) for family in families}
    return rivals if methods["anova"].value is None else {**rivals, "anova": methods["anova"].value}


def _concerns(own: Allowable, request: BasisRequest) -> Iterator[Concern]:
    sample, checks = own.sample, own.diagnostics
    if checks["fit"].status == "failed":
        yield Concern("fit", checks["fit"].message, "Use the recommended method, or accept this with a reason.")
    if not sample.runouts:
        yield from on_tests.of_outlying(_outlying(sample)[request.sign < 0], "")
    yield from on_tests.of_order(sample)
    yield from on_tests.of_repeats(sample)
    if sample.batch_count == 1:
        yield on_tests.of_one_batch()
    if own.method != "anova" and checks["batches"].status == "failed":
        way_out = "This value pools them: use ANOVA where it applies, or accept this with a reason."
        yield Concern("batches", checks["batches"].message, way_out)


def _recommend(sample: Sample, methods: dict[str, MethodValue]) -> tuple[str, str]:
    """A method, and why."""
    if check_batches(sample).status == "failed" and methods["anova"].value is not None:
        reason = "The batches differ."
        if sample.batch_count < 5:
            reason += f" With {sample.batch_count} batches its value is rough; the handbook advises 5."
        return "anova", reason
    fitting = {name: _fit(sample, name).p_value or 0 for name in FITTED if _fit(sample, name).status == "passed"}
    if "normal" in fitting:
        return "normal", "The normal fits, and the handbook prefers it when it does."
    if fitting:
        best = max(fitting, key=fitting.__getitem__)
        return best, "The normal does not fit, and this family fits best of the others."
    usable = [name for name in reversed(FITTED) if methods[name].value is not None]
    if methods["nonparametric"].value is None and usable:
        return usable[0], "No fit can be confirmed, and no distribution-free value exists."
    return "nonparametric", "No family is shown to fit."


def _allowable(sample: Sample, request: BasisRequest) -> Allowable:
    if not sample.censored:
        sample.require_scatter()
    methods = {name: value_by(sample, name, request) for name in BASIS_LABELS}
    recommended, reason = _recommend(sample, methods)
    method = recommended if request.method == "auto" else request.method
    if (value := methods[method].value) is None:
        raise InputError(methods[method].note)
    diagnostics = {
        "outliers": _outliers(sample),
        "batches": check_batches(sample),
        "equal_variances": check_variances(sample),
    }
    diagnostics["fit"] = (
        _fit(sample, method)
        if method in FITTED
        else Diagnostic("not_run", "This method fits no family to the pooled data.")
    )
    return Allowable(
        sample, _rivals(sample, request, methods), sample.n, value, method, recommended, reason, methods, diagnostics
    )


def run(request: BasisRequest) -> Basis:
    found = {}
    raised = list(on_tests.of_reading(request.sample))
    parts = request.sample.by_condition(request.conditions)
    for condition, sample in parts.items():
        with located(f"Condition {condition}") if request.conditions else nullcontext():
            found[condition] = _allowable(sample, request)
        raised += [each.at(condition) if len(parts) > 1 else each for each in _concerns(found[condition], request)]
    worst = min(found, key=lambda condition: request.sign * found[condition].value)
    own = found[worst]
    return Basis(
        request,
        own.value,
        own.method,
        own.n,
        request.content,
        request.confidence,
        request.side,
        worst,
        own.diagnostics,
        found,
        doubts_from(raised, request),
    )


def basis(
    values: Any,
    *,
    method: str = "auto",
    content: float = 0.9,
    confidence: float = 0.95,
    side: str = "lower",
    runouts: Any = None,
    batches: Any = None,
    conditions: Any = None,
    accept: Mapping[str, str] | None = None,
) -> Basis:
    """The value that a share `content` of parts exceed, at `confidence`: 0.9 is a B-basis and 0.99 an A-basis.

    `method` is normal, lognormal, weibull, nonparametric, anova, or auto for the one that the checks recommend.
    `side` is lower or upper. `runouts`, `batches` and `conditions` hold one entry for each value.
    `accept` gives a reason for each doubt to accept, by its name.
    """
    sample, conditions = sample_and_conditions(values, runouts, batches, conditions)
    return run(accepting(BasisRequest(sample, method, content, confidence, side, conditions), accept))
