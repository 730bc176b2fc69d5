"""Descriptive sampling at several splits of one total, as in the paper's tables."""

import math
from collections.abc import Sequence

from relcore.analyses.compare.result import SCATTER_COLUMNS, scatter_cells
from relcore.core import wording
from relcore.core.tables import Table
from relcore.models.model import Model
from relcore.simulation.repeated_runs import (
    Scatter,
    reference_pf,
    repeated,
)


def splits_table(model: Model, splits: Sequence[tuple[int, int]], repetitions: int, seed: int) -> Table:
    """Crude Monte Carlo, then descriptive sampling at each (values a run, runs) of the same total."""
    reference = reference_pf(model)
    total = math.prod(splits[0])
    cases = [
        ("Crude Monte Carlo", "crude", 1),
        *((f"Descriptive, {n:,} × {runs}", "descriptive", runs) for n, runs in splits),
    ]
    rows = []
    for label, point_set, runs in cases:
        each = Scatter.of(repeated(model, point_set, total, runs, repetitions, seed), reference)
        rows.append((label, *scatter_cells(each), math.sqrt(each.variance) / each.mean if each.mean else None))
    note = f"Reference Pf {wording.plus_minus(reference, reference.error)}; {repetitions:,} repetitions."
    return Table(
        f"Splits of {total:,} samples", {"Method": str, **SCATTER_COLUMNS, "c.o.v.": "{:.2f}".format}, rows, note
    )
