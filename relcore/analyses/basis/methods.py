"""One condition's value by each method, and the method that the checks recommend."""

from dataclasses import dataclass

from relcore.analyses.basis.request import ANNEX_D_METHODS, HANDBOOK_METHODS, POOLED_METHODS, BasisRequest
from relcore.core import wording
from relcore.core.diagnostics import Diagnostic, Kind
from relcore.core.errors import InputError
from relcore.estimation import annex_d, tolerance_limits
from relcore.estimation.batches import check_batches
from relcore.estimation.fit_checks import check_fit
from relcore.estimation.fitted_families import FAMILIES
from relcore.estimation.inference import infer
from relcore.estimation.pf_bounds import allowable
from relcore.estimation.pooling import PooledScatter
from relcore.estimation.sample import Sample

_ANOVA_NOTE = "Allows for the scatter between batches. With few of them, its confidence can fall some points short."
# The Weibull's upper tail would flatter a load, as the Gumbel's lower one would a strength.
_RECOMMENDABLE = {"lower": ("normal", "weibull", "lognormal"), "upper": ("normal", "gumbel", "lognormal")}


@dataclass(frozen=True)
class MethodValue:
    """A method that does not apply has no value, and `note` says why."""

    value: float | None
    kind: Kind
    note: str


def family_of(method: str) -> str | None:
    if method in POOLED_METHODS:
        return "normal"
    family = method.removeprefix("en1990-")
    return family if family in FAMILIES else None


def methods_for(request: BasisRequest) -> list[str]:
    """The handbook's, and any other that suits the side or is asked for."""
    names = list(HANDBOOK_METHODS)
    if request.side == "upper":
        names.append("gumbel")
    if request.method in ANNEX_D_METHODS:
        names.append(request.method)
    if request.pooled_method:
        names.append(request.pooled_method)
    return names


def fit_of(sample: Sample, family: str) -> Diagnostic:
    try:
        return check_fit(sample, family)
    except InputError as error:
        return Diagnostic("not_run", str(error))


def value_with(sample: Sample, method: str, request: BasisRequest, size: int | None = None) -> float:
    """By a fitted family or ANOVA; with `size`, from that many tests that look like these."""
    if method != "anova":
        return allowable(sample, method, 1 - request.content, request.sign, request.confidence, True, size)
    sample.require_scatter()
    repeat = (size or sample.n) / sample.n
    return tolerance_limits.anova(sample, request.sign, request.content, request.confidence, repeat)


def _pooled_value(sample: Sample, request: BasisRequest, scatter: PooledScatter) -> MethodValue:
    k = tolerance_limits.normal_factor(sample.n, request.content, request.confidence, scatter.freedom)
    figure = f"c.o.v. {wording.percent(scatter.figure, 2)}"
    if not scatter.relative:
        figure = f"deviation {wording.with_unit(wording.quantity(scatter.figure), sample.unit)}"
    note = f"Factor {k:.3f}, with {figure} on {scatter.freedom:,} degrees of freedom."
    kind: Kind = "approximate" if scatter.relative or request.modified_cv else "exact"
    return MethodValue(sample.mean - request.sign * k * scatter.std_at(sample.mean), kind, note)


def _value_by(sample: Sample, method: str, request: BasisRequest, scatter: PooledScatter | None) -> MethodValue:
    if method in POOLED_METHODS and scatter is not None:
        return _pooled_value(sample, request, scatter)
    if method in ANNEX_D_METHODS:
        found = annex_d.annex_d(sample, method == "en1990-lognormal", request.sign)
        note = f"A prediction value, with {wording.whole_percent(found.confidence)} confidence."
        return MethodValue(found.characteristic, "estimate", note)
    if method in FAMILIES:
        note = fit_of(sample, method).message.partition(" So few")[0]
        return MethodValue(value_with(sample, method, request), infer(sample, method).kind, note)
    if sample.known:
        raise InputError(
            f"The {request.label(method)} method cannot use a scatter known beforehand: it takes a family."
        )
    if method == "anova":
        return MethodValue(value_with(sample, method, request), "approximate", _ANOVA_NOTE)
    value, note = tolerance_limits.distribution_free(sample, request.sign, request.content, request.confidence)
    return MethodValue(value, "approximate" if "Hanson" in note else "exact", note)


def value_by(sample: Sample, method: str, request: BasisRequest, scatter: PooledScatter | None = None) -> MethodValue:
    """`scatter` is for the pooled methods."""
    try:
        return _value_by(sample, method, request, scatter)
    except InputError as error:
        return MethodValue(None, "estimate", str(error))


def recommend(sample: Sample, request: BasisRequest, methods: dict[str, MethodValue]) -> tuple[str, str]:
    """A method, and why."""
    if sample.known and sample.known.known_shape:
        return "weibull", "Its shape is known."
    if check_batches(sample).status == "failed" and methods["anova"].value is not None:
        reason = "The batches differ."
        if sample.batch_count < 5:
            reason += f" With {sample.batch_count} batches its value is rough; the handbook advises 5."
        return "anova", reason
    fits = {name: fit_of(sample, name) for name in _RECOMMENDABLE[request.side]}
    if request.return_period and fits["gumbel"].status != "failed" and methods["gumbel"].value is not None:
        return "gumbel", "It is the usual family for yearly maxima, and the tests do not reject it."
    fitting = {name: fit.p_value or 0 for name, fit in fits.items() if fit.status == "passed"}
    if "normal" in fitting:
        return "normal", "The normal fits, and the handbook prefers it when it does."
    if fitting:
        best = max(fitting, key=fitting.__getitem__)
        return best, "The normal does not fit, and this family fits best of the others."
    if (sample.known or sample.summary) and fits["normal"].status == "not_run":
        return "normal", "No fit can be checked, and the handbook starts from the normal."
    usable = [name for name in reversed(fits) if methods[name].value is not None]
    if methods["nonparametric"].value is None and usable:
        return usable[0], "No fit can be confirmed, and no distribution-free value exists."
    return "nonparametric", "No family is shown to fit."
