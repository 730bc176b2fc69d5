"""Chernov, Tchebychev and Cantelli for a known distribution, or for strengths less loads."""

import math
from collections.abc import Sequence
from typing import Any

from relcore.analyses.known_bounds.request import KnownBoundsRequest
from relcore.analyses.known_bounds.result import KnownBounds
from relcore.bounds.chernov import Sum, moment_bounds
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.core.targets import target_from
from relcore.probability import laws
from relcore.probability.pf_and_beta import SMALLEST_PF

_USUAL_PF = 1e-4


@memoised
def _sum_of(terms: list[tuple[int, laws.Law]]) -> Sum:
    return Sum(terms)


def run(request: KnownBoundsRequest) -> KnownBounds:
    total = _sum_of(request.terms())
    target = request.pf
    at_target = float(total.quantile(target))
    chernov_limit = total.limit_for(target)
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
    pf: float = _USUAL_PF,
    *,
    cov: float = 0.1,
    side: str = "below",
    strengths: Sequence[Any] = (),
    loads: Sequence[Any] = (),
    target_beta: float | None = None,
    target: str | None = None,
) -> KnownBounds:
    """The bounds for a variable of `family` that fails on `side` of the limit at which its Pf is `pf`.

    Without a family, the margin is the sum of `strengths` less the sum of `loads`, each a dict as in a model
    file, and `pf` is only the target. `target_beta` or a code's `target` can stand for `pf`.
    """
    pf = target_from(None if pf == _USUAL_PF else pf, target_beta, target) or pf
    return run(KnownBoundsRequest(family, pf, cov, side, tuple(strengths), tuple(loads)))
