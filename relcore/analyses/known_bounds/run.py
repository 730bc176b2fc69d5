"""Chernov, Tchebychev and Cantelli for a known distribution, or for strengths less loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from relcore.analyses.common.result import Diagnostic, Result
from relcore.bounds.chernov import Sum, moment_bounds
from relcore.core import checks, wording
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.probability import laws
from relcore.probability.law_from_moments import FAMILY_LABELS, Distribution
from relcore.probability.pf_and_beta import SMALLEST_PF

FAMILIES = {**FAMILY_LABELS, "student": "Student t (4 degrees)"}
SHAPED = ("lognormal", "weibull", "gamma", "beta")  # their bounds depend on the c.o.v.
BOUND_LABELS = {"true": "True Pf", "chernov": "Chernov", "cantelli": "Cantelli", "tchebychev": "Tchebychev"}
MOST_TERMS = 20


@dataclass(frozen=True)
class KnownRequest:
    """One family with its limit placed at `pf`; or strengths less loads, with `pf` as the target."""

    family: str | None
    pf: float
    cov: float = 0.1
    side: str = "below"
    strengths: tuple[Distribution, ...] = ()
    loads: tuple[Distribution, ...] = ()

    def __post_init__(self) -> None:
        if (self.family is None) != bool(self.strengths or self.loads):
            raise InputError("Give either a family, or strengths and loads.")
        if self.family is not None:
            checks.choice(self.family, "family", FAMILIES)
        checks.count(len(self.strengths) + len(self.loads), "The number of strengths and loads", 0, MOST_TERMS)
        checks.settle(
            self,
            pf=checks.true_pf(self.pf),
            cov=checks.number(self.cov, "The coefficient of variation", 0.001, 3),
            side=checks.choice(self.side, "failing side", ("below", "above")),
            strengths=tuple(map(Distribution.of, self.strengths)),
            loads=tuple(map(Distribution.of, self.loads)),
        )

    def terms(self) -> list[tuple[int, laws.Law]]:
        if self.family is None:
            return [*((1, each.law) for each in self.strengths), *((-1, each.law) for each in self.loads)]
        sign = 1 if self.side == "below" else -1
        if self.family == "student":
            return [(sign, laws.Student(4.0))]
        return [(sign, Distribution(self.family, 0.5, cov=1 if self.family == "exponential" else self.cov).law)]


@dataclass(frozen=True)
class KnownBounds(Result):
    """`margin` is the mean's distance from failure in standard deviations; `margins_needed` is the margin
    at which each bound reaches `target_pf`."""

    request: KnownRequest = field(repr=False, compare=False)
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

    def _assumptions(self) -> list[str]:
        return ["The distributions are known exactly and are independent. The three bounds are then guaranteed."]

    def _tables(self) -> list[Table]:
        values = {"true": self.pf, "chernov": self.chernov, "cantelli": self.cantelli, "tchebychev": self.tchebychev}
        rows = [
            (BOUND_LABELS[name], value, value / self.pf if self.pf > 1e-30 else None, self.margins_needed[name])
            for name, value in values.items()
        ]
        columns = {"Method": str, "Pf": wording.probability, "Times the truth": wording.factor}
        note = "Margins are in standard deviations."
        note += " The true Pf of a sum is approximate: it is integrated numerically." * (self.request.family is None)
        title = f"At a margin of {wording.quantity(self.margin, 3)}"
        return [Table(title, {**columns, "Margin needed for the target": wording.quantity}, rows, note)]


@memoised
def _sum_of(terms: list[tuple[int, laws.Law]]) -> Sum:
    return Sum(terms)


def run(request: KnownRequest) -> KnownBounds:
    total, target = _sum_of(request.terms()), request.pf
    at_target, chernov_limit = float(total.quantile(target)), total.limit_for(target)
    limit = -total.origin / total.std if request.family is None else at_target
    margin = total.mean - limit
    needed = {
        "true": total.mean - at_target,
        "chernov": None if chernov_limit is None else total.mean - chernov_limit,
        "cantelli": math.sqrt(1 / target - 1),
        "tchebychev": math.sqrt(1 / target),
    }
    diagnostics = {}
    if total.reach == 0:
        reason = (
            "The failing tail thins out more slowly than any exponential, so G(s) is infinite for s < 0 and "
            "Chernov's bound is 1."
        )
        diagnostics["generating_function"] = Diagnostic("failed", reason)
    if margin <= 0:
        diagnostics["mean"] = Diagnostic("failed", "The mean is on the failing side, so every bound is 1.")
    pf = max(float(total.tail(limit)), SMALLEST_PF) if request.family is None else target
    tchebychev, cantelli = map(float, moment_bounds(margin))
    chernov = max(float(total.chernov(limit)[0]), SMALLEST_PF)
    return KnownBounds(request, total, pf, chernov, tchebychev, cantelli, margin, target, needed, diagnostics)


def known_bounds(
    family: str | None = None,
    pf: float = 1e-4,
    *,
    cov: float = 0.1,
    side: str = "below",
    strengths: Sequence[Any] = (),
    loads: Sequence[Any] = (),
) -> KnownBounds:
    """The bounds for a variable of `family` that fails on `side` of the limit at which its Pf is `pf`.

    Without a family, the margin is the sum of `strengths` less the sum of `loads`, each a dict as in a model
    file, and `pf` is only the target.
    """
    return run(KnownRequest(family, pf, cov, side, tuple(strengths), tuple(loads)))
