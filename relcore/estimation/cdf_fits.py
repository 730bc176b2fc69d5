"""Fits to the empirical CDF, free or held under it (CSP, CEC), for many samples at once.

Rows are sorted and of order one, and failure is on the right. With F = F0(a x + b), every constraint
is a line in the (a, b) plane.
"""

import numpy as np

from relcore.core.arrays import Array
from relcore.probability.normal_and_extreme import Standard

CRITERIA = ("rms", "ks")
_FAR = 1e9  # stands in for an infinite quantile


def ceilings(n: int, constraint: str | None) -> Array:
    """The most that F may be at each sorted value, shaped (n,). `constraint` is csp, cec or None."""
    rank = np.arange(1, n + 1)
    if constraint is None:
        return np.ones(n)
    if constraint == "csp":
        return np.where(rank >= n // 2, rank / n, 1.0)
    return np.where(rank >= max(n // 2, 2), (rank - 1) / n, 1.0)


def fit_cdfs(rows: Array, standard: Standard, constraint: str | None, criterion: str) -> tuple[Array, Array]:
    """Location and scale, each shaped (samples,), for `rows` shaped (samples, n), starting from their moments. A fit
    that has not settled after 200 steps keeps its best so far, which always meets the constraint."""
    a = standard.std / rows.std(axis=1)
    a, b, _ = _least_squares(rows, standard, constraint, a, standard.mean - a * rows.mean(axis=1))
    if criterion == "ks":
        a, b = _least_distance(rows, standard, constraint, a, b, halvings=18)
    return -b / a, 1 / a


def fit_cdf(values: Array, standard: Standard, constraint: str | None) -> dict[str, tuple[float, float]]:
    """Location and scale of one sample, shaped (n,), by each criterion. Real data can have several local optima."""
    levels = np.array([(0.25, 0.75), (0.0, 1.0), (0.5, 1.0), (0.0, 0.5), (0.1, 0.9), (0.4, 0.6), (0.6, 0.9)])
    n = len(values)
    ranks = np.round(levels * (n - 1)).astype(int)[: 7 if n <= 5000 else 3]
    ranks = ranks[values[ranks[:, 1]] > values[ranks[:, 0]]]
    x = values[ranks]
    z = standard.quantile((ranks + 0.5) / n)
    a = (z[:, 1] - z[:, 0]) / (x[:, 1] - x[:, 0])
    rows = np.broadcast_to(values, (len(a), n))
    a, b, error = _least_squares(rows, standard, constraint, a, z[:, 0] - a * x[:, 0])
    best = [int(np.argmin(error))]
    fits = {"rms": (a[best], b[best])}
    fits["ks"] = _least_distance(rows[:1], standard, constraint, *fits["rms"], halvings=36)
    return {name: (float(-b[0] / a[0]), float(1 / a[0])) for name, (a, b) in fits.items()}


def _least_squares(
    rows: Array, standard: Standard, constraint: str | None, a: Array, b: Array
) -> tuple[Array, Array, Array]:
    """Gauss-Newton with each step's constrained quadratic solved exactly, halving steps that do not help."""
    n = rows.shape[1]
    goal = (np.arange(n) + 0.5) / n
    most = ceilings(n, constraint)
    held = np.flatnonzero(most < 1)
    roof = standard.quantile(most[held])
    a = a.copy()
    b = np.minimum(b, np.min(roof - a[:, None] * rows[:, held], axis=1, initial=np.inf))
    error = np.full(len(a), np.inf)
    step_a, step_b = np.zeros(len(a)), np.zeros(len(a))
    live = np.arange(len(a))
    for _ in range(200):
        x = rows[live]
        z = (a + step_a)[live, None] * x + (b + step_b)[live, None]
        miss = standard.cdf(z) - goal
        trial = np.einsum("ij,ij->i", miss, miss)
        better = trial <= error[live]
        moved = live[better]
        a[moved] += step_a[moved]
        b[moved] += step_b[moved]
        error[moved] = trial[better]
        step_a[live] /= 2
        step_b[live] /= 2
        if not better.all():
            x = x[better]
            z = z[better]
            miss = miss[better]
        da, db = _step(x, np.exp(standard.log_pdf(z)), miss, x[:, held], roof - z[:, held])
        shrink = 0.5 * a[moved] / np.maximum(-da, 0.5 * a[moved])  # keeps the slope positive
        step_a[moved], step_b[moved] = da * shrink, db * shrink
        live = live[np.abs(step_a[live]) / a[live] + np.abs(step_b[live]) > 1e-6]
        if not len(live):
            break
    return a, b, error


def _step(x: Array, density: Array, miss: Array, held: Array, slack: Array) -> tuple[Array, Array]:
    """Minimise |miss + density (da x + db)|² with da held + db <= slack, by a dual active-set method."""
    square = density * density
    total = square.sum(axis=1) + 1e-300
    centre = np.einsum("ij,ij->i", square, x) / total
    arm = x - centre[:, None]
    inertia = np.einsum("ij,ij,ij->i", square, arm, arm) + 1e-300
    pull = density * miss
    free_a = -np.einsum("ij,ij->i", pull, arm) / inertia
    free_c = -pull.sum(axis=1) / total  # c = db + da * centre makes the quadratic diagonal
    da, dc = free_a.copy(), free_c.copy()
    arms = held - centre[:, None]
    basis = np.zeros((2, len(x)), dtype=int)
    live = np.arange(len(x) if held.shape[1] else 0)
    for iteration in range(60):
        if not len(live):
            break
        excess = da[live, None] * arms[live] + dc[live, None] - slack[live]
        worst = excess.argmax(axis=1)
        broken = excess[np.arange(len(live)), worst] > 1e-12
        live, worst = live[broken], worst[broken]
        if iteration == 0:
            basis[:, live] = worst
        u, s = arms[live, worst], slack[live, worst]
        best = (inertia[live] * free_a[live] + total[live] * u * (s - free_c[live])) / (
            inertia[live] + total[live] * u * u
        )
        partner = worst
        for old in basis[:, live]:
            slope, room = arms[live, old] - u, slack[live, old] - s
            cut = (best * slope > room) & (slope != 0)
            best = np.where(cut, room / np.where(cut, slope, 1.0), best)
            partner = np.where(cut, old, partner)
        da[live] = best
        dc[live] = s - best * u
        basis[:, live] = worst, partner
    return da, dc - da * centre


def _least_distance(
    rows: Array, standard: Standard, constraint: str | None, a: Array, b: Array, halvings: int
) -> tuple[Array, Array]:
    """Bisect on the K-S distance: a distance is reachable if some line passes through its corridor."""
    n = rows.shape[1]
    after = np.arange(1, n + 1) / n
    before = after - 1 / n
    most = ceilings(n, constraint)
    fitted = standard.cdf(a[:, None] * rows + b[:, None])
    low = np.full(len(a), 0.5 / n)
    high = np.maximum(after - fitted, fitted - before).max(axis=1)
    for _ in range(halvings):
        distance = (low + high) / 2
        floor = np.maximum(standard.quantile(np.maximum(after - distance[:, None], 0.0)), -_FAR)
        roof = np.minimum(standard.quantile(np.minimum(before + distance[:, None], most)), _FAR)
        found, slope, intercept = _line_through(rows, floor, roof, a)
        a, b = np.where(found, slope, a), np.where(found, intercept, b)
        low, high = np.where(found, low, distance), np.where(found, distance, high)
    return a, b


def _line_through(x: Array, floor: Array, roof: Array, start: Array) -> tuple[Array, Array, Array]:
    """Newton on the convex gap between floor and roof; turning back means that no line fits."""
    slope = start.copy()
    intercept = np.zeros(len(x))
    found = np.zeros(len(x), dtype=bool)
    heading = np.zeros(len(x))
    live = np.arange(len(x))
    for _ in range(60):
        line = slope[live, None] * x[live]
        under, over = floor[live] - line, roof[live] - line
        i = under.argmax(axis=1)
        j = over.argmin(axis=1)
        each = np.arange(len(live))
        least, greatest = under[each, i], over[each, j]
        fits = least <= greatest + 1e-13
        found[live] = fits
        intercept[live] = (least + greatest) / 2
        run = x[live, j] - x[live, i]
        onward = ~fits & (run != 0) & (heading[live] * np.sign(run) >= 0)
        live = live[onward]
        slope[live] += (greatest - least)[onward] / run[onward]
        heading[live] = np.sign(run[onward])
        live = live[slope[live] > 0]
        if not len(live):
            break
    return found, slope, intercept
