"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.basis.request import BASIS_LABELS, BasisRequest
from relcore.analyses.common.result import Checked, Tone
from relcore.core import wording
from relcore.core.diagnostics import Diagnostic, Kind
from relcore.core.tables import Table
from relcore.core.verdict import Doubt, headline, still_open
from relcore.estimation.fitted_families import labels
from relcore.estimation.sample import Sample

FITTED = ("normal", "weibull", "lognormal")
_CLEARLY_LOWER = 0.5  # deviations


@dataclass(frozen=True)
class MethodValue:
    """A method that does not apply has no value, and `note` says why."""

    value: float | None
    kind: Kind
    note: str


@dataclass(frozen=True)
class Allowable:
    """The basis value of one condition. `rivals` holds the values by plausible families and between batches."""

    sample: Sample = field(repr=False, compare=False)
    rivals: dict[str, float] = field(repr=False, compare=False)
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
class Basis(Checked):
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
    doubts: list[Doubt]

    @property
    def headline(self) -> str:
        own = self.conditions[self.condition]
        asked = self.request
        where = f" in the governing condition, {self.condition}" if len(self.conditions) > 1 else ""
        text = (
            f"The {asked.title} is {own.worded(asked.sign)}{where}: with "
            f"{wording.percent(self.confidence)} confidence, "
            f"{wording.percent(self.content)} of parts lie {'above' if asked.sign > 0 else 'below'} it "
            f"({self.n:,} tests; method: {BASIS_LABELS[self.method]})."
        )
        return headline(" ".join(filter(None, [text, self._caveat()])), None, None, self.doubts)

    def _caveat(self) -> str:
        own = self.conditions[self.condition]
        sign = self.request.sign
        if sign > 0 and self.value <= 0 < min(own.sample.values):
            return "The tests are too few or too scattered to support any positive value: test more."
        return self._rival()

    def _rival(self) -> str:
        own = self.conditions[self.condition]
        sign = self.request.sign
        rivals = {
            (name, where): value for where, each in self.conditions.items() for name, value in each.rivals.items()
        }
        name, where = min(rivals, key=lambda key: sign * rivals[key], default=("", ""))
        if not name or sign * (self.value - rivals[name, where]) < _CLEARLY_LOWER * own.sample.std:
            return ""
        value = wording.measured(rivals[name, where], own.sample.std, -sign)
        if where != self.condition:
            value += f" at {where}"
        if name == "anova":
            return f"Allowing for scatter between the batches, it is {value}."
        return f"A {labels([name])} distribution also fits, and gives {value}."

    def raised_doubts(self) -> list[Doubt]:
        return self.doubts

    def tone(self) -> Tone:
        return "caution" if still_open(self.doubts) or self._caveat() else "neutral"

    def remedy(self) -> str:
        own = self.conditions[self.condition]
        text = f"Recommended: {BASIS_LABELS[own.recommended]}. {own.reason}"
        if self._rival():
            text += " Take the more cautious value, unless a standard or the failure mechanism rules it out."
        return text

    def assumptions(self) -> list[str]:
        return [
            "The specimens represent the parts in service, and the batches represent production.",
            "The methods follow CMH-17. This tool is not certified, and conditions are not pooled.",
        ]

    def methods_table(self, condition: str) -> Table:
        own = self.conditions[condition]
        rows = [
            (
                f"{BASIS_LABELS[name]} (recommended)" if name == own.recommended else BASIS_LABELS[name],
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
        title = f"Every method at {condition}" if len(self.conditions) > 1 else "Every method"
        return Table(
            title,
            columns,
            rows,
            "Exact means exact given the method's assumption.",
        )

    def conditions_table(self) -> Table:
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

    def tables(self) -> list[Table]:
        methods = self.methods_table(self.condition)
        return [self.conditions_table(), methods] if len(self.conditions) > 1 else [methods]
