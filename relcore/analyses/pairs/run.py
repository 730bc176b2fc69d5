"""Fitting and ranking copulas on paired measurements."""

from typing import Any

from relcore.analyses.pairs.request import PairsRequest
from relcore.analyses.pairs.result import CopulaFit, CopulaRanking
from relcore.core import wording
from relcore.core.diagnostics import Diagnostic
from relcore.estimation.sample import Sample
from relcore.systems.copula_fits import fit_copula
from relcore.systems.copulas import COPULA_LABELS

_CLEAR_LEAD = 6  # in AIC: about twenty to one
_PAIRS_FOR_TAILS = 100  # ten in the worst tenth


def run(request: PairsRequest) -> CopulaRanking:
    from scipy import stats

    columns = [
        s.array * (1 if side == "below" else -1)
        for s, side in zip((request.first, request.second), request.sides, strict=True)
    ]
    n = request.first.n
    ranks = stats.rankdata(columns, axis=1) / (n + 1)
    tau = float(stats.kendalltau(*columns).statistic)
    found = {
        family: min(
            (fit_copula(family, nu, ranks, tau) for nu in ((3, 6, 12, 30) if family == "student" else (4,))),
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
