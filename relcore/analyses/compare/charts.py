"""The result's charts."""

from dataclasses import replace

import numpy as np
from scipy import special

from relcore.analyses.compare.result import SamplingStudy
from relcore.analyses.compare.run import run
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording, work
from relcore.simulation import point_sets
from relcore.simulation.outcome import METHOD_LABELS
from relcore.simulation.point_sets import POINT_SETS


def distributions(study: SamplingStudy) -> Figure:
    # Estimates are whole counts over the samples: spreading each over its step avoids a comb.
    blur = (work.stream(0).random(study.repetitions) - 0.5) / study.samples
    rows = {METHOD_LABELS[name]: (name, pfs + blur) for name, pfs in study.estimates.items()}
    reach = 3.8 * study.crude_variance**0.5 + 1 / study.samples
    low = max(min(study.reference_pf - reach, study.methods["descriptive"].mean - reach / 2), -0.7 / study.samples)
    high = max(study.reference_pf + reach, study.methods["descriptive"].mean + reach / 2)
    traces, y = parts.ridges(rows, low, high)
    shapes = [
        theme.shade("x", low, study.reference_pf, "unsafe: under the truth"),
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
        values = [scale * each for each in measured]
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
