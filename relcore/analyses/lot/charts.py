"""The result's charts."""

import numpy as np

from relcore.analyses.lot.result import LotAcceptance
from relcore.charts import parts, theme
from relcore.charts.theme import Figure
from relcore.core import wording, work


def against_limits(result: LotAcceptance) -> Figure:
    qualification = result.request.sample
    traces = []
    for row, (sample, colour) in enumerate([(result.request.lot, theme.BLUE), (qualification, theme.GREY)]):
        values = np.sort(sample.array)[parts.thinned(len(sample.values), 600)]
        heights = row + 0.3 * (work.stream(0).random(len(values)) - 0.5)
        traces.append(theme.points(values, heights, "", colour, hoverinfo="x"))
        traces.append(theme.points([sample.mean], [row + 0.3], "" if row else "Mean", colour, 13, "triangle-up"))
    for name, least, dash in (
        ("Least minimum", result.least_minimum, "dash"),
        ("Least mean", result.least_mean, "dot"),
    ):
        label = f"{name} {wording.measured(least, qualification.scatter)}"
        traces.append(theme.line([least] * 2, [-0.5, 1.5], label, theme.RED, dash, 2))
    y = theme.axis("", range=[1.5, -0.5], tickvals=[0, 1], ticktext=["The lot", "Qualification"])
    shown = [value for each in traces for value in each["x"]]
    pad = 0.04 * (max(shown) - min(shown))
    x = theme.axis(theme.text(qualification.name), range=[min(shown) - pad, max(shown) + pad])
    return theme.figure(traces, x, y, height=260)
