"""Basis values, after CMH-17's order of checks."""

from dataclasses import dataclass, field
from typing import Any

from relcore import checks, wording
from relcore.errors import InputError, located
from relcore.estimation import tolerance
from relcore.estimation.batches import check_batches, check_variances, grouped
from relcore.estimation.diagnostics import check_fit, check_outliers, outlier_diagnostic, outlier_places
from relcore.estimation.inference import infer
from relcore.estimation.sample import Sample, labels_of
from relcore.memo import memoised
from relcore.results import Diagnostic, Kind, Result, Tone
from relcore.standard import NORMAL
from relcore.tables import Table

BASIS_LABELS = {
    "normal": "Normal",
    "lognormal": "Lognormal",
    "weibull": "Weibull",
    "nonparametric": "Distribution-free",
    "anova": "ANOVA",
}
FITTED = ("normal", "weibull", "lognormal")
MOST_CONDITIONS = 50
_ANOVA_NOTE = "Allows for the scatter between batches. With few of them, its confidence can fall some points short."


@dataclass(frozen=True)
class BasisRequest:
    sample: Sample
    method: str = "auto"
    content: float = 0.9
    confidence: float = 0.95
    side: str = "lower"
    conditions: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        checks.settle(
            self,
            method=checks.choice(self.method, "method", ["auto", *BASIS_LABELS]),
            content=checks.number(self.content, "The content (a fraction such as 0.9)", 0.5, 1 - 1e-9),
            confidence=checks.confidence(self.confidence),
            side=checks.choice(self.side, "side", ("lower", "upper")),
            conditions=None if self.conditions is None else labels_of(self.conditions, "Condition"),
        )
        if self.conditions is not None:
            checks.count(len(set(self.conditions)), "The number of conditions", 1, MOST_CONDITIONS)
            if len(self.conditions) != self.sample.n:
                raise InputError(
                    f"There are {self.sample.n} values but {len(self.conditions)} conditions: give one for each."
                )

    @property
    def sign(self) -> int:
        return 1 if self.side == "lower" else -1

    @property
    def title(self) -> str:
        letter = {0.9: "B", 0.99: "A"}.get(self.content) if self.confidence == 0.95 else None
        return f"{'upper ' * (self.sign < 0)}{f'{letter}-basis' if letter else 'basis'} value"


@dataclass(frozen=True)
class MethodValue:
    """A method that does not apply has no value, and `note` says why."""

    value: float | None
    kind: Kind
    note: str


@dataclass(frozen=True)
class Allowable:
    """The basis value of one condition."""

    sample: Sample = field(repr=False, compare=False)
    n: int
    value: float
    method: str
    recommended: str
    reason: str
    methods: dict[str, MethodValue]
    diagnostics: dict[str, Diagnostic]

    def worded(self, sign: int) -> str:
        return wording.measured(self.value, self.sample.std or abs(self.value), -sign)


@dataclass(frozen=True)
class Basis(Result):
    """With several conditions, the top-level figures are those of the one that governs."""

    request: BasisRequest = field(repr=False, compare=False)
    value: float
    method: str
    n: int
    content: float
    confidence: float
    side: str
    condition: str
    diagnostics: dict[str, Diagnostic]
    conditions: dict[str, Allowable]

    @property
    def headline(self) -> str:
        own, asked = self.conditions[self.condition], self.request
        where = f" in the governing condition, {self.condition}" if len(self.conditions) > 1 else ""
        text = (
            f"The {asked.title} is {own.worded(asked.sign)}{where}: with "
            f"{wording.percent(self.confidence)} confidence, "
            f"{wording.percent(self.content)} of parts lie {'above' if asked.sign > 0 else 'below'} it "
            f"({self.n:,} tests; method: {BASIS_LABELS[self.method]})."
        )
        return f"{self._doubt()} {text}".strip()

    def _doubt(self) -> str:
        own = self.conditions[self.condition]
        if self.method != "anova" and self.diagnostics["batches"].status == "failed":
            return "The batches differ, so this pooled value is overconfident."
        if self.method in FITTED and self.diagnostics["fit"].status == "failed":
            return "The data do not fit this family, so do not rely on this value."
        if self.request.sign > 0 and self.value <= 0 < min(own.sample.values):
            return "The tests are too few or too scattered to support any positive value."
        return ""

    def _tone(self) -> Tone:
        return "caution" if self._doubt() else "neutral"

    def _remedy(self) -> str:
        own = self.conditions[self.condition]
        return f"Recommended: {BASIS_LABELS[own.recommended]}. {own.reason}"

    def _assumptions(self) -> list[str]:
        return [
            "The specimens represent the parts in service, and the batches represent production.",
            "The methods follow CMH-17. This tool is not certified, and conditions are not pooled.",
        ]

    def _methods_table(self, condition: str) -> Table:
        own = self.conditions[condition]
        rows = [
            (
                BASIS_LABELS[name] + " (recommended)" * (name == own.recommended),
                each.value,
                "does not apply" if each.value is None else each.kind,
                each.note,
            )
            for name, each in own.methods.items()
        ]
        columns = {
            "Method": str,
            "Value": lambda value: wording.measured(value, own.sample.std or 1, -self.request.sign),
            "Kind": str,
            "About": str,
        }
        return Table(
            "Every method" + f" at {condition}" * (len(self.conditions) > 1),
            columns,
            rows,
            "Exact means exact given the method's assumption.",
        )

    def _conditions_table(self) -> Table:
        rows = [
            (
                name,
                own.n,
                own.sample.mean,
                own.value,
                BASIS_LABELS[own.method],
                wording.listing([k.replace("_", " ") for k, d in own.diagnostics.items() if d.status == "failed"])
                or "none",
            )
            for name, own in self.conditions.items()
        ]
        worded = lambda value: wording.measured(value, self.request.sample.std or 1, -self.request.sign)  # noqa: E731
        columns = {
            "Condition": str,
            "Tests": wording.whole,
            "Mean": wording.quantity,
            "Basis value": worded,
            "Method": str,
            "Failed checks": str,
        }
        return Table("By condition", columns, rows)

    def _tables(self) -> list[Table]:
        return [self._conditions_table()] * (len(self.conditions) > 1) + [self._methods_table(self.condition)]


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
