"""How far past a target to aim, so that sampling shows it."""

import math

from scipy import special

from relcore.probability.pf_and_beta import beta_from_pf

_ROOM = 3  # standard errors, so that the same design is met under another seed
_LEAST_COV = 0.02


def aim_for(target_pf: float, confidence: float, cov: float | None) -> float:
    """The true beta at which the upper bound stays under the target, whatever the seed."""
    return beta_from_pf(target_pf / math.exp((special.ndtri(confidence) + _ROOM) * max(cov or 0, _LEAST_COV)))


def beta_or_nan(pf: float | None) -> float:
    """NaN where there is no estimate, or every draw failed."""
    return beta_from_pf(pf) if pf and pf < 1 else math.nan
