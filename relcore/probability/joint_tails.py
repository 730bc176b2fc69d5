"""Joint tails of correlated normal scores, as sums of positive terms so that small ones keep their digits."""

import functools

import numpy as np
from scipy import special

from relcore.core.arrays import Array, Numbers

_LATTICE_POINTS = 2048


@functools.cache
def end_nodes(count: int) -> tuple[Array, Array]:
    """The tanh-sinh rule on (0, 1), whose nodes crowd toward both ends. They are symmetric about 1/2."""
    t = np.linspace(-3.2, 3.2, count)
    x = special.expit(np.pi * np.sinh(t))
    weight = np.cosh(t) * x * x[::-1]
    return x, weight / weight.sum()


def both_below(a: Numbers, b: Numbers, rho: Numbers, freedom: float | None = None, nodes: int = 161) -> Array:
    """P(X <= a, Y <= b) for normal or Student scores, by integrating up from a correlation of -1. `a`, `b` and `rho`
    broadcast, and the result has their shape."""
    a, b, rho = (np.asarray(each, dtype=float)[..., None] for each in np.broadcast_arrays(a, b, rho))
    x, weight = end_nodes(nodes)
    end = np.arctan2(np.sqrt(1 + rho), np.sqrt(1 - rho))
    peak = np.minimum(np.arctan2(np.sqrt(np.abs(a + b)), np.sqrt(np.abs(a - b))), end)
    total = np.zeros(a.shape[:-1])
    for start, width in ((0.0, peak), (peak, end - peak)):
        sine = np.maximum(np.sin(start + width * x), 1e-100)
        cosine = np.maximum(np.cos(start + width * x), 1e-100)
        with np.errstate(over="ignore"):
            distance = ((a - b) / (2 * cosine)) ** 2 + ((a + b) / (2 * sine)) ** 2
        log_kernel = -distance / 2 if freedom is None else -freedom / 2 * np.log1p(distance / freedom)
        total += (width * np.exp(log_kernel)) @ weight / np.pi
    cdf = special.ndtr if freedom is None else functools.partial(special.stdtr, freedom)
    return total + np.maximum(cdf(np.minimum(a, b)) - cdf(-np.maximum(a, b)), 0)[..., 0]


def _lattice(dimensions: int) -> Array:
    candidates = np.arange(2, 20 * dimensions + 4)
    primes = [p for p in candidates if np.all(p % candidates[: int(p**0.5) - 1])][:dimensions]
    return np.clip(np.abs(2 * (np.outer(np.sqrt(primes), np.arange(_LATTICE_POINTS) + 0.5) % 1) - 1), 1e-12, 1)


def _all_below(limits: Array, correlation: Array) -> float:
    """Genz's sequential conditioning. The rarest event must come first."""
    root = np.linalg.cholesky((correlation + 1e-9 * np.eye(len(limits))) / (1 + 1e-9))
    lattice = _lattice(len(limits))
    drawn = np.zeros(lattice.shape)
    chance = np.ones(_LATTICE_POINTS)
    for i, limit in enumerate(limits):
        step = special.ndtr((limit - root[i, :i] @ drawn[:i]) / root[i, i])
        chance *= step
        drawn[i] = np.clip(special.ndtri(lattice[i] * step), -40, 40)
    return float(chance.mean())


def system_pf(betas: Array, directions: Array, system: str) -> float:
    """For flat limit states at the distances `betas`, shaped (modes,), along the unit `directions`, shaped (modes,
    variables). `system` is series or parallel."""
    if len(betas) == 1:
        return float(special.ndtr(-betas[0]))
    correlation = np.clip(directions @ directions.T, -1, 1)
    np.fill_diagonal(correlation, 1)
    if len(betas) == 2:
        both = float(both_below(-betas[0], -betas[1], correlation[0, 1]))
        return min(both if system == "parallel" else float(special.ndtr(-betas).sum()) - both, 1.0)
    if system == "parallel":
        order = np.argsort(-betas, kind="stable")
        return _all_below(-betas[order], correlation[np.ix_(order, order)])
    order = np.argsort(betas, kind="stable")
    total = float(special.ndtr(-betas[order[0]]))
    for k in range(1, len(order)):
        if special.ndtr(-betas[order[k]]) > 1e-9 * total:
            # This mode fails while every likelier one holds.
            places = [order[k], *order[:k]]
            signs = np.array([-1.0] + [1.0] * k)
            total += _all_below(signs * betas[places], correlation[np.ix_(places, places)] * np.outer(signs, signs))
    return min(total, 1.0)


def system_pfs(betas: Array, directions: Array, system: str) -> Array:
    """`system_pf` for many systems: `betas` is shaped (modes, systems), `directions` (modes, variables, systems), and
    the result (systems,). Past two modes it is the upper bound from pairs."""
    pfs = special.ndtr(-betas)
    total = pfs[0]
    for i in range(1, len(betas)):
        earlier = range(max(0, i - 6), i)
        rhos = [np.clip((directions[i] * directions[j]).sum(axis=0), -1, 1) for j in earlier]
        pairs = np.array(
            [both_below(-betas[i], -betas[j], rho, nodes=41) for j, rho in zip(earlier, rhos, strict=True)]
        )
        total = total + pfs[i] - pairs.max(axis=0) if system == "series" else np.minimum(total, pairs.min(axis=0))
    return np.clip(total, 1e-300, 1 - 1e-16)
