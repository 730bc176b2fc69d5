"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.common.model_wording import known_scatter, model_assumptions
from relcore.analyses.common.result import Checked, Tone
from relcore.analyses.sweep.request import SweepRequest
from relcore.core import wording
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table
from relcore.core.verdict import Doubt, headline, still_open


@dataclass(frozen=True)
class Point:
    """`upper_pf` is given only where the value was sampled. `pf` is None where that saw no failure."""

    value: float
    pf: float | None
    beta: float | None
    upper_pf: float | None


@dataclass(frozen=True)
class Sweep(Checked):
    """The curve and its `crossings` are approximate; `crossing` is the one nearest the `present` value. Only `met_at`
    is a verdict: a value on its `safe_side` at which `simulate` meets the target. The doubts and the diagnostics are
    those of the run at `checked`. With tested variables, each Pf is the `conservative` one."""

    request: SweepRequest = field(repr=False, compare=False)
    name: str
    present: float
    conservative: bool
    confidence: float
    target_pf: float | None
    crossing: float | None
    crossings: list[float]
    safe_side: str | None
    met_at: float | None
    points: list[Point]
    checked: Point
    runs: int
    seed: int
    doubts: list[Doubt]
    diagnostics: dict[str, Diagnostic]

    @property
    def unit(self) -> str:
        variable = self.request.model.variables.get(self.name.partition(".")[0])
        return variable.labels.unit if variable else ""

    @property
    def figure_name(self) -> str:
        return "the conservative Pf" if self.conservative else "Pf"

    def worded(self, value: float) -> str:
        asked = self.request
        return wording.measured(value, abs(value) / 5 if asked.is_logarithmic else (asked.stop - asked.start) / 20)

    def _target(self) -> str:
        if code := self.request.target_preset:
            return f"the target of β {code.beta:g} ({code})"
        return f"the target of {wording.chosen(self.target_pf or 0)}"

    def _without_a_crossing(self) -> str:
        asked = self.request
        span = f"from {self.name} = {wording.entered(asked.start)} to {wording.entered(asked.stop)}"
        pfs = [pf for each in self.points if (pf := each.pf or each.upper_pf)]
        if not any(each.pf for each in self.points):
            return f"{span}, sampling gives no estimate of Pf."
        least, most = (wording.beside(pf, self.target_pf) for pf in (min(pfs), max(pfs)))
        text = f"{span}, {self.figure_name} lies between about {least} and {most}"
        if self.target_pf is None:
            return f"{text}."
        return f"{text}, and stays {'over' if min(pfs) > self.target_pf else 'under'} {self._target()}."

    def _finding(self) -> str:
        if self.crossing is None:
            return self._without_a_crossing()
        text = (
            f"{self.figure_name} crosses {self._target()} at about {self.name} = "
            f"{wording.with_unit(self.worded(self.crossing), self.unit)}; the safe side is {self.safe_side}."
        )
        if self.met_at is None:
            return f"{text} No value is confirmed to meet it."
        sure = f"with {wording.percent(self.confidence)} confidence"
        return f"{text} Sampling shows it met at {wording.entered(self.met_at)}, {sure}."

    @property
    def headline(self) -> str:
        assumed = known_scatter(self.request.model)
        return headline(self._finding() + (f" That assumes {assumed}." if assumed else ""), None, None, self.doubts)

    def tone(self) -> Tone:
        return (
            "caution" if still_open(self.doubts) or (self.crossing is not None and self.met_at is None) else "neutral"
        )

    def raised_doubts(self) -> list[Doubt]:
        return self.doubts

    def remedy(self) -> str:
        parts = [f"The model has {self.name} = {wording.quantity(self.present, 6)}."]
        if others := [self.worded(value) for value in self.crossings if value != self.crossing]:
            parts.append(f"The target is also crossed at about {wording.listing(others, most=4)}.")
        name, _, moment = self.name.partition(".")
        if moment == "mean":
            variable = self.request.model.stated[name]
            scales = "mean" in variable.parameters and (
                "cov" in variable.parameters or variable.family == "exponential"
            )
            parts.append(f"The {'c.o.v.' if scales else 'deviation'} of {name} stays as it is.")
        if self.crossing is None:
            parts.append("The curve is approximate: take a verdict from the model itself, at the value you choose.")
        return " ".join(parts)

    def assumptions(self) -> list[str]:
        between = "Between the sampled values the curve is FORM's, corrected by them. It can miss a narrow peak."
        return [*model_assumptions(self.request.model), between]

    def tables(self) -> list[Table]:
        points = sorted(
            {each.value: each for each in (*self.points, self.checked)}.values(), key=lambda each: each.value
        )
        rows = [(each.value, each.pf, each.beta, each.upper_pf) for each in points]
        columns = {
            f"{wording.titled(self.name, self.unit)} ": lambda x: (
                wording.entered(x) if x == self.met_at else self.worded(x)
            ),
            wording.capital(self.figure_name.removeprefix("the ")): wording.probability,
            "β": wording.index,
            "Upper bound, where sampled": wording.probability,
        }
        return [Table("Sweep", columns, rows, f"Sampled at {self.runs:,} values. The others are approximate.")]
