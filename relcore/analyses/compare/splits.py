"""Descriptive sampling at several splits of one total, as in the paper's tables."""

import math
from collections.abc import Sequence

from relcore.analyses.compare.result import PAIRED_NOTE, SCATTER_COLUMNS, scatter_cells
from relcore.analyses.compare.run import with_best_bias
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
        if point_set == "descriptive":
            each = with_best_bias(each, model, total // runs, seed)
        mean, *others = scatter_cells(each, reference)
        rows.append((label, mean, *others, math.sqrt(each.variance) / mean if mean else None))
    note = f"Reference Pf {wording.plus_minus(reference, reference.error)}; {repetitions:,} repetitions. {PAIRED_NOTE}"
    return Table(
        f"Splits of {total:,} samples", {"Method": str, **SCATTER_COLUMNS, "c.o.v.": "{:.2f}".format}, rows, note
    )
