"""Basis values, after CMH-17's order of checks."""

from typing import Any

from relcore.errors import InputError, located
from relcore.estimation import tolerance
from relcore.estimation.allowable import BASIS_LABELS, FITTED, Allowable, Basis, BasisRequest, MethodValue
from relcore.estimation.batches import check_batches, check_variances, grouped
from relcore.estimation.diagnostics import check_fit, check_outliers, outlier_diagnostic, outlier_places
from relcore.estimation.inference import infer
from relcore.estimation.sample import Sample
from relcore.memo import memoised
from relcore.results import Diagnostic
from relcore.standard import NORMAL

_ANOVA_NOTE = "Allows for the scatter between batches. With few of them, its confidence can fall some points short."


def value_with(sample: Sample, method: str, request: BasisRequest, size: int | None = None) -> float:
    """By a fitted family or ANOVA; with `size`, from that many tests that look like these."""
    sample.require_scatter()
    if method == "anova":
        return tolerance.anova(sample, request.sign, request.content, request.confidence, (size or sample.n) / sample.n)
    return infer(sample, method, size).allowable(1 - request.content, request.sign, request.confidence)


def _fit(sample: Sample, family: str) -> Diagnostic:
    try:
        return check_fit(sample, family)
    except InputError as error:
        return Diagnostic("not_run", str(error))


def value_by(sample: Sample, method: str, request: BasisRequest) -> MethodValue:
    try:
        if method == "nonparametric":
            value, note = tolerance.distribution_free(sample, request.sign, request.content, request.confidence)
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
def _outliers(sample: Sample) -> Diagnostic:
    if sample.runouts:
        return check_outliers(sample, "normal")
    groups = [sample.array, *(grouped(sample.array, sample.batches).values() if sample.batches else ())]
    found = [
        float(group[i]) for group in groups for i in outlier_places((group - sample.mean) / (sample.std or 1), NORMAL)
    ]
    return outlier_diagnostic(
        list(dict.fromkeys(found)), "in its batch or overall" if sample.batches else "among the tests"
    )


def _recommend(sample: Sample, methods: dict[str, MethodValue]) -> tuple[str, str]:
    if check_batches(sample).status == "failed" and methods["anova"].value is not None:
        count = len(set(sample.batches or ()))
        return (
            "anova",
            "The batches differ." + f" With {count} batches its value is rough; the handbook advises 5." * (count < 5),
        )
    fitting = {name: _fit(sample, name).p_value or 0 for name in FITTED if _fit(sample, name).status == "passed"}
    if "normal" in fitting:
        return "normal", "The normal fits, and the handbook prefers it when it does."
    if fitting:
        return max(
            fitting, key=fitting.__getitem__
        ), "The normal does not fit, and this family fits best of the others."
    usable = next(
        (name for name in ("nonparametric", *FITTED[::-1]) if methods[name].value is not None), "nonparametric"
    )
    return (
        usable,
        "No family is shown to fit."
        if usable == "nonparametric"
        else "No fit can be confirmed, and no distribution-free value exists.",
    )


def _allowable(sample: Sample, request: BasisRequest) -> Allowable:
    if not sample.runouts:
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
    return Allowable(sample, sample.n, value, method, recommended, reason, methods, diagnostics)


def run(request: BasisRequest) -> Basis:
    found = {}
    for condition in dict.fromkeys(request.conditions or ()):
        with located(f"Condition {condition}"):
            found[condition] = _allowable(
                request.sample.where([each == condition for each in request.conditions or ()]), request
            )
    found = found or {"all": _allowable(request.sample, request)}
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
) -> Basis:
    """The value that a share `content` of parts exceed, at `confidence`: 0.9 is a B-basis and 0.99 an A-basis.

    `method` is normal, lognormal, weibull, nonparametric, anova, or auto for the one that the checks recommend.
    `side` is lower or upper. `runouts`, `batches` and `conditions` hold one entry for each value.
    """
    labels = None if conditions is None else tuple(conditions)
    return run(BasisRequest(Sample.of(values, runouts, batches), method, content, confidence, side, labels))
