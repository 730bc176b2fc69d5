"""Lee, Choi and Cha."""

import math
from collections.abc import Iterator

import numpy as np

from relcore.analyses.validate.papers.judging import Erratum, Figure, judge
from relcore.core import work
from relcore.examples import published
from relcore.examples.models import PAPER_SPLITS, examples
from relcore.simulation import point_sets
from relcore.simulation.descriptive import values_per_run
from relcore.simulation.repeated_runs import Scatter, reference_pf, repeated

_THEIR_REPETITIONS, _THEIR_REFERENCE_DRAWS = 100, 1e7
_ERRATA = {
    ("frame", 0): Erratum(
        "0.161e-6", "Crude Monte Carlo's variance is Pf(1 − Pf)/N, which the printed figure is far from."
    ),
}
_BIAS = "Descriptive sampling is biased, and the printed mean is the true Pf rather than the method's own expectation."
# Expectations over the grid of set values: summed in full for two variables, and by 10⁸ independent picks for seven.
_MEAN_ERRATA = {
    ("convex", 3): Erratum("8.725e-3", _BIAS),
    ("neither", 3): Erratum("3.827e-3", _BIAS),
    ("frame", 3): Erratum("4.749e-3", _BIAS, 7e-6),
}
# The coefficients of variation that do not follow from their own row: (example, row) -> printed, and its row's.
_MISPRINTS = {("concave", 4): ("0.238", "0.380"), ("neither", 0): ("0.691", "0.219")}


def _table_1() -> Iterator[Figure]:
    yield judge("Table 1", "Values a run at Pf 0.79 with 7 variables", "5", values_per_run(0.79, 7))
    values = np.sort(point_sets.scores("descriptive", work.stream(0), 1, 1, 5).ravel())
    for place, (text, value) in enumerate(
        zip(["-1.28", "-0.52", "0.00", "0.52", "1.28"], values.tolist(), strict=True), 1
    ):
        yield judge("Table 1", f"Set value {place}", text, value)
    misprint = Erratum("0.00", "A misprint: the same pointer stands for 0.00 everywhere else in the table.")
    yield judge("Table 1", "Run 1, row 5, variable 1", "-0.13", float(values[2]), erratum=misprint)


def figures(full: bool, seed: int) -> Iterator[Figure]:
    yield from _table_1()
    for name, (number, exact, means, variances) in published.SAMPLING_TABLES.items():
        model = examples()[name]
        table = f"Table {number}"
        total = math.prod(PAPER_SPLITS[name][0])
        reference = reference_pf(model)
        repetitions = 2000 if full else min(500, max(40, 1_000_000 // total // 3))
        errors = reference.error, math.sqrt(reference / _THEIR_REFERENCE_DRAWS)
        yield judge(table, f"{model.name}: true Pf", exact, float(reference), errors)
        cases = [("Crude", "crude", 1), *((f"{n:,} × {runs}", "descriptive", runs) for n, runs in PAPER_SPLITS[name])]
        for row, ((label, point_set, runs), mean, variance) in enumerate(
            zip(cases, means.split(), variances.split(), strict=True)
        ):
            own = Scatter.of(repeated(model, point_set, total, runs, repetitions, seed), reference)
            counts = np.array([repetitions, _THEIR_REPETITIONS])
            # From the larger variance, so that a low one by chance cannot narrow its own tolerance.
            larger = max(own.variance, min(float(variance), reference / total))
            in_mean = np.sqrt(larger / counts)
            relative = np.sqrt(2 / (counts - 1))
            yield judge(table, f"{label}: mean Pf", mean, own.mean, tuple(in_mean), _MEAN_ERRATA.get((name, row)))
            erratum = _ERRATA.get((name, row))
            yield judge(table, f"{label}: variance", variance, own.variance, tuple(larger * relative), erratum)
            if (name, row) in _MISPRINTS:
                printed, follows = _MISPRINTS[name, row]
                cov = math.sqrt(own.variance) / own.mean
                ours, theirs = cov * relative / 2
                erratum = Erratum(
                    follows, "A misprint: it does not follow from the row's own mean and variance.", theirs
                )
                yield judge(table, f"{label}: c.o.v.", printed, cov, (ours, theirs), erratum)
