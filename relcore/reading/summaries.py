"""Telling a summary by its value: whether it is a statistic of the specimens."""

from collections.abc import Sequence

import numpy as np

# A specimen can equal any of the others too, so only these mark a row by themselves.
TELLING = frozenset({"mean", "deviation", "variance", "cov", "count", "sum"})
SPREADS = TELLING - {"mean"}


def statistics_of(values: Sequence[float]) -> list[tuple[str, float]]:
    array = np.array(values)
    if len(array) < 2 or np.abs(array).max() > 1e150:
        return []
    mean = float(array.mean())
    found = [("mean", mean), ("median", float(np.median(array))), ("count", len(array)), ("sum", float(array.sum()))]
    found += [("min", array.min()), ("max", array.max()), ("range", np.ptp(array))]
    for deviation in (float(array.std(ddof=1)), float(array.std())):
        found += [("deviation", deviation), ("variance", deviation**2)]
        if mean:
            found += [("cov", deviation / abs(mean)), ("cov", 100 * deviation / abs(mean))]
    return found


def matching(value: float, last_place: float, statistics: Sequence[tuple[str, float]]) -> set[str]:
    """The statistics that round to this value."""
    return {name for name, figure in statistics if abs(value - figure) <= 0.51 * last_place + 1e-12 * abs(figure)}
