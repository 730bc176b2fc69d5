"""The result's charts."""

import numpy as np

from relcore.analyses.input_error.result import SOURCE_LABELS, InputErrorStudy
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure


def _histograms(study: InputErrorStudy, in_beta: bool) -> Figure:
    errors = {name: 100 * each[int(in_beta)] for name, each in study.drawn.items()}
    marked = float(errors["independence"][0])
    low, high = np.quantile(errors["both"], [0.005, 0.98])
    edges = np.linspace(min(low, marked) - 1e-6, max(high, marked) + 1e-6, 45)
    traces = [
        parts.histogram(errors[name], edges, label, colour)
        for (name, label), colour in zip(SOURCE_LABELS.items(), (theme.SKY, theme.GREEN, theme.GREY), strict=True)
    ]
    side = "left" if marked < edges.mean() else "right"  # so that its label stays on the chart
    shapes = [theme.rule("x", marked, "Ignoring dependence", COLOURS["independent"], side=side)]
    return theme.figure(
        traces, theme.axis(f"Error in {'β' if in_beta else 'Pf'}", ticksuffix="%"), theme.axis("Draws"), shapes, 330
    )


def in_pf(study: InputErrorStudy) -> Figure:
    return _histograms(study, in_beta=False)


def in_beta(study: InputErrorStudy) -> Figure:
    return _histograms(study, in_beta=True)
