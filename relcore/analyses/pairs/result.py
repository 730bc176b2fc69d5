"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.common.result import Checked, Tone
from relcore.analyses.pairs.request import PairsRequest
from relcore.core import wording
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table
from relcore.systems.copulas import COPULA_LABELS, Copula


@dataclass(frozen=True)
class CopulaFit:
    theta: float
    rho: float
    tail_dependence: float
    aic: float


@dataclass(frozen=True)
class CopulaRanking(Checked):
    """`fits` runs from best to worst by AIC, and leaves out families that cannot take a negative tau."""

    request: PairsRequest = field(repr=False, compare=False)
    ranks: Array = field(repr=False, compare=False)
    copulas: dict[str, Copula] = field(repr=False, compare=False)
    n: int
    tau: float
    fits: dict[str, CopulaFit]
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        name, best = next(iter(self.fits.items()))
        text = f"Of {self.n:,} pairs, the {COPULA_LABELS[name]} copula fits best, with a correlation of {best.rho:.2f}."
        if self.diagnostics["tails"].status == "failed":
            return f"{text} The pairs are too few to tell the tails apart, so do not rule out joint extremes."
        return f"{text} The extremes {'do' if best.tail_dependence > 0.05 else 'do not'} tend to come together."

    def tone(self) -> Tone:
        return "caution" if self.diagnostics["tails"].status == "failed" else "neutral"

    def assumptions(self) -> list[str]:
        return ["The pairs are independent draws. Only their ranks are used, and ties share a rank."]

    def tables(self) -> list[Table]:
        least = min(fit.aic for fit in self.fits.values())
        rows = [
            (COPULA_LABELS[name], f.theta, f.rho, f.tail_dependence, f.aic - least) for name, f in self.fits.items()
        ]
        columns = {
            "Copula": str,
            "θ": wording.quantity,
            **dict.fromkeys(["Correlation", "Tail dependence", "AIC above the best"], wording.index),
        }
        return [
            Table("Copulas, best first", columns, rows, f"By maximum pseudo-likelihood. Kendall's τ is {self.tau:.3f}.")
        ]
