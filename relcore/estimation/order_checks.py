"""What the order of the values shows: a drift, or a block that stands twice."""

import math

import numpy as np
from scipy import special

from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.diagnostics import Diagnostic
from relcore.estimation.batches import grouped
from relcore.estimation.fit_checks import not_checked, p_text
from relcore.estimation.sample import Sample

DRIFT_LEVEL = 0.01
_BY_CHANCE = 0.002


def _says_something(values: Array) -> bool:
    """A sorted column has lost its order."""
    steps = np.diff(values)
    return bool(np.any(steps > 0) and np.any(steps < 0))


def _serial_correlation(values: Array) -> float:
    """One less half of von Neumann's ratio."""
    scaled = (values - values[0]) / np.ptp(values)
    return 1 - float(np.sum(np.diff(scaled) ** 2)) / (2 * len(values) * float(scaled.var()))


@memoised
def check_order(sample: Sample) -> Diagnostic:
    """Within each batch, and among the failures alone: run-outs are often listed together."""
    if sample.summary:
        return not_checked(sample)
    failures = sample.array[sample.failed]
    groups = [failures]
    if sample.batch_count and sample.batch_count < sample.n:
        groups = list(grouped(failures, tuple(np.array(sample.batches)[sample.failed].tolist())).values())
    groups = [group for group in groups if _says_something(group)]
    if not groups:
        return Diagnostic("not_run", "The values are sorted or too few, so their order says nothing.")
    weights = np.array([(len(group) ** 2 - 1) / (len(group) - 2) for group in groups])  # one over each variance
    correlation = float(np.average([_serial_correlation(group) for group in groups], weights=weights))
    p = float(special.ndtr(-correlation * math.sqrt(weights.sum())))
    where = "in file order" if sample.batches is None else "within their batches"
    if p < DRIFT_LEVEL:
        test = f"serial correlation {correlation:.2f}, {p_text(p)}"
        return Diagnostic("failed", f"The values drift {where} ({test}), so the tests may not be independent.", p)
    return Diagnostic("passed", f"The values do not drift {where} (successive differences, {p_text(p)}).", p)


@memoised
def repeated_block(sample: Sample) -> tuple[int, int, int] | None:
    """The two places and the length of a run of tests that stands twice, if chance cannot explain it."""
    if sample.summary:
        return None
    rows = np.column_stack([sample.array, np.unique(sample.batches or [""] * sample.n, return_inverse=True)[1]])
    _, codes, counts = np.unique(rows, axis=0, return_inverse=True, return_counts=True)
    if len(counts) in (1, sample.n):
        return None
    commonest = np.unique(sample.array, return_counts=True)[1].max() / sample.n
    length = math.ceil(math.log(_BY_CHANCE / sample.n**2) / math.log(commonest)) if commonest < 0.5 else sample.n
    if 2 * length > sample.n:
        return None
    seen: dict[bytes, int] = {}
    for place in range(sample.n - length + 1):
        first = seen.setdefault(codes[place : place + length].tobytes(), place)
        if place - first >= length and len(set(sample.values[place : place + length])) > 2:
            return first + 1, place + 1, length
    return None
