"""The request and the result of finding a basis value, and how the result reads."""

from dataclasses import dataclass, field

from relcore import checks, wording
from relcore.errors import InputError
from relcore.estimation.sample import Sample, labels_of
from relcore.results import Diagnostic, Kind, Result, Tone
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
