"""Tolerance limits that need no fitted family: order statistics, Hanson-Koopmans and ANOVA, as in CMH-17."""

import math

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.roots import solve_increasing
from relcore.estimation.batches import grouped, mean_squares
from relcore.estimation.pivots import normal_pivot
from relcore.estimation.sample import Sample
from relcore.probability.joint_tails import end_nodes
from relcore.probability.laws import normal_nodes

_MOST_ORDERS = 60


@memoised
def normal_factor(n: float, content: float, confidence: float, freedom: float | None = None) -> float:
    """The k in mean - k s, where s has `freedom` degrees: n - 1 unless given."""
    return -float(normal_pivot(n, freedom).tolerance_limit(special.ndtri(1 - content), confidence))


def fewest_for_order_statistic(content: float, confidence: float) -> int:
    """The fewest tests whose smallest value is a tolerance limit."""
    return math.ceil(math.log(1 - confidence) / math.log(content) - 1e-9)


@memoised
def hanson_koopmans(n: int, content: float, confidence: float) -> tuple[int, float]:
    """The order j and the factor z in x_j - z (x_j - x_1). An A-basis takes j = n; else Vangel's rule picks
    the j whose limit, for a normal sample, lies nearest the true quantile on average."""
    orders = np.array([n]) if content >= 0.99 else np.arange(2, min(n, _MOST_ORDERS) + 1)
    x, weight = end_nodes(161)
    q = 1 - content
    j = orders[:, None]
    v = q + content * x
    mass = (
        content
        * weight
        * np.exp((j - 1) * np.log(v) + (n - j) * np.log(content * x[::-1]) - special.betaln(j, n - j + 1))
    )

    def excess(log_z: Array) -> Array:
        return (
            1
            - confidence
            - (mass * (-np.expm1(np.minimum(np.log(q / v), 0) / np.exp(log_z)[:, None])) ** (j - 1)).sum(axis=1)
        )

    z = np.exp(solve_increasing(excess, np.full(len(orders), 0.5), 0.5))
    u, _ = normal_nodes(8.0, 401)
    ranks = np.append(1, orders)[:, None]
    logs = (ranks - 1) * special.log_ndtr(u) + (n - ranks) * special.log_ndtr(-u) - u * u / 2
    expected = special.softmax(logs, axis=1) @ u
    best = int(np.argmin(np.abs(expected[1:] - z * (expected[1:] - expected[0]) - special.ndtri(q))))
    return int(orders[best]), float(z[best])


def distribution_free(sample: Sample, sign: int, content: float, confidence: float) -> tuple[float, str]:
    """The limit and how it was found; sign 1 is a lower limit. Raises InputError where run-outs or ties leave none."""
    if len(sample.values) < 2:
        raise InputError("A distribution-free value needs at least 2 of the values themselves.")
    if sample.runouts and sign < 0:
        raise InputError("A run-out has no upper end, so there is no distribution-free upper value.")
    if sample.under and sign > 0:
        raise InputError(
            "A value known only to be under a number has no lower end, so there is no distribution-free value."
        )
    order = np.lexsort((~sample.failed, sign * sample.array))
    values = sample.array[order]
    n = sample.n
    needed = fewest_for_order_statistic(content, confidence)
    if n >= needed:
        rank = max(int(np.sum(special.bdtrc(np.arange(n), n, 1 - content) >= confidence)), 1)
        return float(values[rank - 1]), f"Value {rank:,} from the {'bottom' if sign > 0 else 'top'} of {n:,}."
    j, z = hanson_koopmans(n, content, confidence)
    if not sample.failed[order][:j].all() or values[0] == values[j - 1]:
        raise InputError(
            f"Hanson-Koopmans needs the first {j} values to be failures that are not all equal. "
            f"An order statistic needs {needed:,} specimens, and there are {n}."
        )
    first = values[0]
    other = values[j - 1]
    value = other * math.exp(min(z * math.log(first / other), 700)) if values.min() > 0 else other - z * (other - first)
    return float(value), f"Hanson-Koopmans on values 1 and {j}, factor {z:.3f}; assumes a log-concave CDF."


def anova(sample: Sample, sign: int, content: float, confidence: float, repeat: float = 1.0) -> float:
    """Vangel's limit for one-way random effects. `repeat` pretends that many times the batches. Raises InputError with
    run-outs, or too few batches."""
    groups = list(
        grouped((sample.array - sample.mean) / sample.std, sample.batches or ("",) * len(sample.values)).values()
    )
    n = sample.n
    k = len(groups)
    if k < 2 or n <= k:
        raise InputError(
            f"ANOVA needs at least 2 batches (--batch), and at least 2 values in one; there "
            f"{'is 1 batch' if k <= 1 else f'are {k} of one value'}."
        )
    if sample.censored:
        raise InputError("ANOVA does not apply to data with run-outs, or with values known only to be under a number.")
    between, within = mean_squares(groups)
    per_batch = (n - sum(len(group) ** 2 for group in groups) / n) / (k - 1)
    deviation = math.sqrt((between + (per_batch - 1) * within) / per_batch)
    share = math.sqrt(max(between, within) / (max(between, within) + (per_batch - 1) * within))
    pooled, by_batch = (normal_factor(size * repeat, content, confidence) for size in (n, k))
    factor = (pooled - by_batch / math.sqrt(per_batch) + (by_batch - pooled) * share) / (1 - 1 / math.sqrt(per_batch))
    return sample.mean - sign * factor * deviation * sample.std
