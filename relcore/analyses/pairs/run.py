"""Fitting and ranking copulas on paired measurements."""

from dataclasses import dataclass, field
from typing import Any

from relcore.analyses.common.result import Diagnostic, Result, Tone
from relcore.core import checks, wording
from relcore.core.arrays import Array
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.estimation.sample import Sample
from relcore.systems.copulas import COPULA_LABELS, Copula, copula_for

FEWEST_PAIRS, MOST_PAIRS = 10, 50_000
_CLEAR_LEAD = 6  # in AIC: about twenty to one
_PAIRS_FOR_TAILS = 100  # ten in the worst tenth


@dataclass(frozen=True)
class PairsRequest:
    first: Sample
    second: Sample
    sides: tuple[str, str] = ("below", "below")

    def __post_init__(self) -> None:
        if self.first.n != self.second.n:
            raise InputError(f"There are {self.first.n} and {self.second.n} values: pairs need as many of each.")
        checks.count(self.first.n, "The number of pairs", FEWEST_PAIRS, MOST_PAIRS)
        for side, sample in zip(self.sides, (self.first, self.second), strict=True):
            checks.choice(side, "failing side", ("below", "above"))
            sample.require_scatter()


@dataclass(frozen=True)
class CopulaFit:
    theta: float
    rho: float
    tail_dependence: float
    aic: float


@dataclass(frozen=True)
class CopulaRanking(Result):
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

    def _tone(self) -> Tone:
        return "caution" if self.diagnostics["tails"].status == "failed" else "neutral"

    def _assumptions(self) -> list[str]:
        return ["The pairs are independent draws. Only their ranks are used, and ties share a rank."]

    def _tables(self) -> list[Table]:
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


def _fit(family: str, freedom: float, ranks: Array, tau: float) -> tuple[Copula, float]:
    from scipy.optimize import minimize_scalar

    def at(trial: float) -> Copula:
        return copula_for.__wrapped__(family, "tau", trial or 1e-9, freedom)  # type: ignore[attr-defined]

    span = max(tau - 0.3, 1e-4 if family in ("clayton", "gumbel") else -0.98), min(tau + 0.3, 0.98)
    best = minimize_scalar(
        lambda trial: -at(trial).form.log_density(*ranks).sum(), bounds=span, options={"xatol": 1e-4}
    )
    return at(float(best.x)), 2 * best.fun + 2 * (2 if family == "student" else 1)


def run(request: PairsRequest) -> CopulaRanking:
    from scipy import stats

    columns = [
        s.array * (1 if side == "below" else -1)
        for s, side in zip((request.first, request.second), request.sides, strict=True)
    ]
    n = request.first.n
    ranks, tau = stats.rankdata(columns, axis=1) / (n + 1), float(stats.kendalltau(*columns).statistic)
    found = {
        family: min(
            (_fit(family, nu, ranks, tau) for nu in ((3, 6, 12, 30) if family == "student" else (4,))),
            key=lambda fit: fit[1],
        )
        for family in COPULA_LABELS
        if tau > 0 or family not in ("clayton", "gumbel")
    }
    ordered = sorted(found, key=lambda family: found[family][1])
    copulas = {family: found[family][0] for family in ordered}
    fits = {
        family: CopulaFit(c.theta, c.rho, c.tail_dependence, float(found[family][1])) for family, c in copulas.items()
    }
    best = fits[ordered[0]]
    rivals = [
        COPULA_LABELS[family]
        for family, fit in fits.items()
        if fit.aic - best.aic < _CLEAR_LEAD and abs(fit.tail_dependence - best.tail_dependence) > 0.1
    ]
    if rivals:
        check = Diagnostic("failed", f"{wording.listing(rivals, 'or')} fits about as well, with another tail.")
    elif n < _PAIRS_FOR_TAILS:
        check = Diagnostic("failed", f"It takes at least {_PAIRS_FOR_TAILS} pairs to see the failing corner at all.")
    else:
        check = Diagnostic("passed", "No family with a different tail fits nearly as well.")
    return CopulaRanking(request, ranks, copulas, n, tau, fits, {"tails": check})


def fit_copulas(first: Any, second: Any, *, sides: tuple[str, str] = ("below", "below")) -> CopulaRanking:
    """Fit and rank the copula families on paired values. `sides` says whether each fails below or above."""
    return run(PairsRequest(Sample.of(first), Sample.of(second), (sides[0], sides[1])))
