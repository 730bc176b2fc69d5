"""The Pf of many systems at once, to about four digits: quick enough to redraw a curve as a slider moves."""

import itertools
import math

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.systems.archimedean import MOST_BY_SUBSETS, Archimedean
from relcore.systems.copulas import Copula, independent_pf
from relcore.systems.elliptical import Elliptical

STRONGEST = 0.999  # the correlation past which the steps over the common factor grow too many
_NEGLECTED = 1e-5


def has_curves(modes: int, rho: float) -> bool:
    """Whether `system_pfs` takes so many modes at this correlation."""
    return modes == 2 or (modes <= MOST_BY_SUBSETS and 0 <= rho <= STRONGEST)


def system_pfs(copula: Copula, pfs: Array, system: str) -> Array:
    """`pfs` is shaped (modes, systems), and the result (systems,). Only where `has_curves`."""
    if len(pfs) == 2:
        return copula.pair_pf(pfs[0], pfs[1], system)
    if copula.independent:
        return independent_pf(pfs, system)
    levels, counts = np.unique(pfs, axis=0, return_counts=True)
    form = copula.form
    if isinstance(form, Archimedean):
        return _archimedean(form, levels, counts, system)
    least = float(independent_pf(pfs, system).min())
    return _elliptical(form, levels, counts, system, least)


def _archimedean(form: Archimedean, levels: Array, counts: Array, system: str) -> Array:
    """In series by inclusion and exclusion, with the subsets that differ only among equal modes taken together."""
    subsets = [counts] if system == "parallel" else list(itertools.product(*(range(n + 1) for n in counts)))[1:]
    taken = np.array(subsets)
    with np.errstate(divide="ignore"):
        together = form.inverse(np.logaddexp.reduce(np.log(taken)[..., None] + form.log_generator(levels), axis=1))
    if system == "parallel":
        return together[0]
    return -((-1.0) ** taken * special.comb(counts, taken)).prod(axis=1) @ together


def _common_scales(limits: Array, counts: Array, freedom: float) -> tuple[Array, Array]:
    """Nodes and weights of Student's chi variable, each shaped (nodes, systems), where it brings on failure."""
    squares = np.minimum(limits, 0) ** 2
    width = 1 / math.sqrt(freedom)
    low = -np.log1p(counts @ squares / freedom) / 2 - 8 * width**2 - 3.5 * width
    high = -np.log1p(squares.min(axis=0) / freedom) / 2 + min(3.5 * width, 1.2 * width**0.5 + 0.5)
    log_s = np.linspace(low, high, math.ceil((high - low).max() / min(0.6 * width, 0.4)) + 1)
    half = freedom / 2
    log_density = math.log(2) + half * math.log(half) - math.lgamma(half) + half * (2 * log_s - np.exp(2 * log_s))
    return np.exp(log_s), np.exp(log_density) * (log_s[1] - log_s[0])


def _elliptical(form: Elliptical, levels: Array, counts: Array, system: str, least_pf: float) -> Array:
    """Given one common factor and one common scale the modes are independent. Both take the trapezoid rule."""
    limits = form.scores(levels)
    scales = weights = np.ones((1, 1))
    if form.freedom is not None:
        scales, weights = _common_scales(limits, counts, form.freedom)
    own = math.sqrt(1 - form.theta)
    slope = math.sqrt(form.theta) / own
    sharpness = counts.sum() if system == "parallel" else 2 + math.log(counts.sum())
    step = 1.2 / math.sqrt(1 + sharpness * slope**2)
    w = np.arange(special.ndtri(_NEGLECTED * max(least_pf, 1e-300)), 4.8, step)
    side = 1 if system == "parallel" else -1
    logs = sum(
        n * special.log_ndtr(side * ((scales * limit / own)[..., None] - slope * w))
        for limit, n in zip(limits, counts, strict=True)
    )
    chance = np.exp(logs) if system == "parallel" else -np.expm1(logs)
    return (weights * (chance @ np.exp(-w * w / 2))).sum(axis=0) * step / math.sqrt(2 * math.pi)
