"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.common.result import Checked, Tone
from relcore.analyses.lot.request import LotRequest
from relcore.core import wording
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table
from relcore.core.verdict import Doubt, headline, still_open
from relcore.estimation.fit_checks import p_text


@dataclass(frozen=True)
class LotAcceptance(Checked):
    """`accepted` says that the lot's `minimum` and `mean` reach their limits, whatever the doubts. `mean_unchanged` is
    the two-sided t test, for a modulus. `good_lots_rejected` allows for the size of the qualification, which alpha
    does not; it is for the limits without a modified c.o.v."""

    request: LotRequest = field(repr=False, compare=False)
    n: int
    minimum: float
    mean: float
    least_minimum: float
    least_mean: float
    accepted: bool
    mean_unchanged: bool
    mean_p_value: float
    alpha: float
    good_lots_rejected: float
    unit: str
    diagnostics: dict[str, Diagnostic]
    doubts: list[Doubt]

    @property
    def can_be_signed(self) -> bool:
        return self.accepted and not still_open(self.doubts)

    def _comparisons(self) -> list[tuple[str, float, float]]:
        return [("minimum", self.minimum, self.least_minimum), ("mean", self.mean, self.least_mean)]

    @property
    def headline(self) -> str:
        measured = self.request.sample.measured
        # Rounded apart, so that the figures never read as equal where they decide.
        parts = [
            f"its {name} of {measured(value, 1 if value >= least else -1)} is "
            f"{'not under' if value >= least else 'under'} {measured(least, -1 if value >= least else 1)}"
            for name, value, least in self._comparisons()
        ]
        outcome = "accepted" if self.accepted else "rejected"
        text = f"The lot of {wording.plural(self.n, 'test')} is {outcome}: {wording.listing(parts)}."
        return headline(text, None, None, self.doubts)

    def tone(self) -> Tone:
        if not self.accepted:
            return "bad"
        return "good" if self.can_be_signed else "caution"

    def outcome_word(self) -> str:
        if not self.accepted:
            return "rejected"
        return "accepted" if self.can_be_signed else "in doubt"

    def raised_doubts(self) -> list[Doubt]:
        return self.doubts

    def remedy(self) -> str:
        change = "has not changed" if self.mean_unchanged else "has changed"
        rejected = wording.percent(self.good_lots_rejected, 1)
        return (
            f"By the two-sided t test, the one for a modulus, the mean {change} ({p_text(self.mean_p_value)}). "
            f"With {self.request.sample.n:,} qualification tests, a nominal {wording.percent(self.alpha)} rejects "
            f"{'at most ' if self.request.modified_cv else ''}{rejected} of good lots."
        )

    def assumptions(self) -> list[str]:
        return [
            "The values are normal strengths, tested at one condition. The limits take the qualification's mean and "
            "deviation as known.",
            "Acceptance says that no drop was found. It is no bound on the lot's Pf.",
            "The method follows CMH-17. This tool is not certified.",
        ]

    def tables(self) -> list[Table]:
        scatter = self.request.sample.scatter
        rows = [
            (wording.capital(name), value, least, "passed" if value >= least else "failed")
            for name, value, least in self._comparisons()
        ]
        figures = {
            wording.titled(name, self.unit): lambda value: wording.measured(value, scatter / 10)
            for name in ("The lot", "At least")
        }
        return [Table("Lot acceptance", {"Figure": str, **figures, "Outcome": str}, rows)]
