"""Whether the values drift in the order in which they were recorded."""

import math

import numpy as np
from scipy import special

from relcore.arrays import Array
from relcore.estimation.batches import grouped
from relcore.estimation.diagnostics import p_text
from relcore.estimation.sample import Sample
from relcore.memo import memoised
from relcore.results import Diagnostic

DRIFT_LEVEL = 0.01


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
