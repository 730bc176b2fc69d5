"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.common.result import Checked
from relcore.analyses.known_bounds.request import KnownBoundsRequest
from relcore.bounds.chernov import Sum
from relcore.core import wording
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table

BOUND_LABELS = {"true": "True Pf", "chernov": "Chernov", "cantelli": "Cantelli", "tchebychev": "Tchebychev"}


@dataclass(frozen=True)
class KnownBounds(Checked):
    """`margin` is the mean's distance from failure in standard deviations; `margins_needed` is the margin
    at which each bound reaches `target_pf`."""

    request: KnownBoundsRequest = field(repr=False, compare=False)
    total: Sum = field(repr=False, compare=False)
    pf: float
    chernov: float
    tchebychev: float
    cantelli: float
    margin: float
    target_pf: float
    margins_needed: dict[str, float | None]
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        needed = {name: margin and wording.quantity(margin, 3) for name, margin in self.margins_needed.items()}
        chernov = f"Chernov demands {needed['chernov']}" if needed["chernov"] else "Chernov can show nothing"
        demands = (
            f"A Pf of {wording.chosen(self.target_pf)} really needs a margin of {needed['true'] or 0} standard "
            f"deviations. {chernov}; Tchebychev, which uses only mean and deviation, demands {needed['tchebychev']}."
        )
        if self.request.family is not None:
            return demands
        return (
            f"With a margin of {wording.quantity(self.margin, 3)} standard deviations, Pf is "
            f"{wording.probability(self.pf)} and Chernov bounds it at {wording.probability(self.chernov)}. {demands}"
        )

    def assumptions(self) -> list[str]:
        return ["The distributions are known exactly and are independent. The three bounds are then guaranteed."]

    def tables(self) -> list[Table]:
        values = {"true": self.pf, "chernov": self.chernov, "cantelli": self.cantelli, "tchebychev": self.tchebychev}
        rows = [
            (BOUND_LABELS[name], value, value / self.pf if self.pf > 1e-30 else None, self.margins_needed[name])
            for name, value in values.items()
        ]
        columns = {"Method": str, "Pf": wording.probability, "Times the truth": wording.factor}
        note = "Margins are in standard deviations."
        if self.request.family is None:
            note += " The true Pf of a sum is approximate: it is integrated numerically."
        title = f"At a margin of {wording.quantity(self.margin, 3)}"
        return [Table(title, {**columns, "Margin needed for the target": wording.quantity}, rows, note)]
