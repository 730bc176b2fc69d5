"""The result's charts."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import special

from relcore.analyses.compare.result import SamplingStudy
from relcore.analyses.compare.run import run
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording, work
from relcore.core.arrays import Array
from relcore.simulation import point_sets
from relcore.simulation.outcome import METHOD_LABELS
from relcore.simulation.point_sets import POINT_SETS


def _span(study: SamplingStudy) -> tuple[float, float]:
    """Probabilities only. It changes fourfold or not at all, so that a slider is seen to narrow the hills."""
    pf = study.reference_pf
    own = study.methods["descriptive"]
    needed = max(3 * study.crude_variance**0.5, abs(own.mean - pf) + 2 * own.variance**0.5, 1.2 / study.samples)
    reach = 2 * pf * 4.0 ** math.ceil(math.log(needed / (2 * pf), 4))
    return max(pf - reach, 0), min(pf + reach, 1)


def distributions(study: SamplingStudy, dropped: Mapping[str, Array] | None = None) -> Figure:
    """`dropped` holds each method's estimates in single campaigns, which are drawn as dots."""
    rows = {METHOD_LABELS[name]: (name, pfs) for name, pfs in study.estimates.items()}
    low, high = _span(study)
    traces, y = parts.ridges(rows, low, high, dropped=dropped, step=1 / study.samples)
    has_room = study.reference_pf - low > 0.2 * (high - low)
    shapes = [
        theme.shade("x", low, study.reference_pf, "unsafe" if has_room else ""),
        theme.rule("x", study.reference_pf, "True Pf"),
    ]
    return theme.figure(traces, theme.axis("Estimated Pf", range=[low, high], exponentformat="power"), y, shapes)


def at_other_sizes(study: SamplingStudy) -> list[SamplingStudy]:
    per_run = study.samples // study.runs
    sizes = sorted({max(2, round(per_run * share)) for share in (1 / 8, 1 / 4, 1 / 2, 1)})
    return [run(replace(study.request, samples=size * study.runs)) for size in sizes]


def against_size(studies: list[SamplingStudy], measure: str) -> Figure:
    """`measure` is variance, bias or rmse."""
    sizes = np.array([study.samples for study in studies])
    pf = studies[0].reference_pf
    theory = {"variance": pf * (1 - pf) / sizes, "rmse": np.sqrt(pf * (1 - pf) / sizes), "bias": 0.0 * sizes}[measure]
    scale = 100 / pf if measure == "bias" else 1
    shown = theory.tolist()
    traces = [theme.line(sizes, theory, "Crude, in theory", theme.GREY, "dot")]
    for name in POINT_SETS:
        measured = [study.methods[name].measures()[measure] for study in studies]
        # A logarithmic axis has no place for a method that gave the same answer every time.
        values = [scale * each if measure == "bias" or each > 0 else np.nan for each in measured]
        errors = [scale * each.error for each in measured]
        shown += [value for value in values if value > 0]
        traces.append(theme.line(sizes, values, METHOD_LABELS[name], COLOURS[name], error_y=parts.error_bars(errors)))
    if measure == "bias":
        y = theme.axis("Bias, of the true Pf", ticksuffix="%")
    else:
        y = theme.log_axis(
            "Variance" if measure == "variance" else "Root-mean-square error", min(shown) / 1.6, max(shown) * 1.6
        )
    return theme.figure(
        traces, theme.axis("Samples", type="log", tickvals=sizes.tolist(), ticktext=list(map(wording.whole, sizes))), y
    )


def side_by_side(seed: int, count: int = 16) -> Figure:
    rows = [np.array([[0, k / count], [1, k / count]]) for k in range(1, count)]
    grid = parts.curves([*rows, *(row[:, ::-1] for row in rows)], "", theme.faint(theme.GREY), width=1)
    groups = {}
    for name in POINT_SETS:
        x, y = special.ndtr(point_sets.scores(name, work.stream(seed), 2, 1, count))[:, 0]
        groups[METHOD_LABELS[name]] = [grid, theme.points(x, y, "", COLOURS[name], 9)]
    return parts.panels(groups, ("", ""), (0, 1), ())
