"""What the exact bound gives for n specimens of a normal population. No simulation is needed."""

from scipy import special

from relcore.core.arrays import Array, Numbers
from relcore.estimation.pivots import normal_pivot
from relcore.probability.pf_and_beta import beta_from_pf


def exact_high_betas(n: int, pfs: Numbers, confidence: float) -> Array:
    """For each true Pf, the beta that the exact bound undercuts one time in twenty, in the shape of `pfs`."""
    pivot = normal_pivot(n)
    return -pivot.true_position(pivot.tolerance_limit(special.ndtri(pfs), 0.05), confidence)


def overestimate(n: int, pf: float, confidence: float) -> float:
    """The factor over the true Pf that the exact bound passes one time in twenty."""
    return float(special.ndtr(-exact_high_betas(n, pf, confidence))) / pf


def chance_to_show(n: int, pf: float, target_pf: float, confidence: float) -> float:
    """The share of campaigns whose exact bound is at or under the target."""
    pivot = normal_pivot(n)
    return 1 - float(pivot.chance(-beta_from_pf(pf), pivot.tolerance_limit(-beta_from_pf(target_pf), confidence)))
