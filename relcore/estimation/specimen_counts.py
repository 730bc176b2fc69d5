"""What the exact bound gives for n specimens. No simulation is needed.

The population is normal; with a known shape, it is Weibull.
"""

from scipy import special

from relcore.core.arrays import Array, Numbers
from relcore.estimation.known import Known
from relcore.estimation.known_pivots import KnownNormalPivot, KnownShapePivot
from relcore.estimation.pivots import Pivot, normal_pivot
from relcore.probability.normal_and_extreme import NORMAL, SMALLEST, Standard
from relcore.probability.pf_and_beta import beta_from_pf


def _pivot(n: int, known: Known | None) -> tuple[Pivot, Standard]:
    if known is None:
        return normal_pivot(n), NORMAL
    if known.known_shape:
        return KnownShapePivot(size=n, total=n, unseen=0.0), SMALLEST
    if known.earlier_tests:
        return normal_pivot(n, n - 1 + known.earlier_freedom), NORMAL
    return KnownNormalPivot(size=n, cov=known.known_cov or 0.0), NORMAL


def exact_high_betas(n: int, pfs: Numbers, confidence: float, known: Known | None = None) -> Array:
    """For each true Pf, the beta that the exact bound undercuts one time in twenty, in the shape of `pfs`."""
    pivot, standard = _pivot(n, known)
    return -standard.score(pivot.true_position(pivot.tolerance_limit(standard.quantile(pfs), 0.05), confidence))


def overestimate(n: int, pf: float, confidence: float, known: Known | None = None) -> float:
    """The factor over the true Pf that the exact bound passes one time in twenty."""
    return float(special.ndtr(-exact_high_betas(n, pf, confidence, known))) / pf


def chance_to_show(n: int, pf: float, target_pf: float, confidence: float, known: Known | None = None) -> float:
    """The share of campaigns whose exact bound is at or under the target."""
    pivot, standard = _pivot(n, known)
    truth, target = (standard.from_score(-beta_from_pf(each)) for each in (pf, target_pf))
    return 1 - float(pivot.chance(truth, pivot.tolerance_limit(target, confidence)))
