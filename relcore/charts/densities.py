"""The density of each variable of a model."""

from typing import Any

import numpy as np

from relcore.charts import theme
from relcore.charts.theme import Figure
from relcore.core import wording
from relcore.models.model import Model

_MOST_DENSITIES, _ACROSS = 24, 6


def densities(model: Model) -> Figure:
    shown = list(model.variables.items())[:_MOST_DENSITIES]
    across = min(max(len(shown), 4), _ACROSS)
    rows = -(-len(shown) // _ACROSS)
    traces = []
    titles = []
    axes = dict[str, Any]()
    for i, (name, variable) in enumerate(shown):
        low, high = variable.law.from_normal(np.array([-3.1, 3.1]))
        pad = 0 if high > low else abs(low) / 10 or 1  # a fixed value is a spike
        edges = np.linspace(low - pad, high + pad, 42 if pad else 41)
        x = (edges[1:] + edges[:-1]) / 2
        suffix = str(i + 1) if i else ""
        heights = [0, *np.diff(variable.law.tail(edges)), 0]
        traces.append(
            theme.area([x[0], *x, x[-1]], heights, "", theme.BLUE, 0.5, xaxis=f"x{suffix}", yaxis=f"y{suffix}")
        )
        row, column = divmod(i, across)
        span = [(column + 0.06) / across, (column + 0.94) / across]
        place = {"xref": "paper", "yref": "paper", "x": sum(span) / 2, "y": 1 - row / rows, "xanchor": "center"}
        titles.append(
            {
                "text": theme.text(wording.titled(name, variable.labels.unit)),
                "showarrow": False,
                "yanchor": "top",
                **place,
            }
        )
        axes[f"xaxis{suffix}"] = {
            "domain": span,
            "anchor": f"y{suffix}",
            "nticks": 4,
            "zeroline": False,
        }
        axes[f"yaxis{suffix}"] = {
            "domain": [1 - (row + 0.74) / rows, 1 - (row + 0.2) / rows],
            "anchor": f"x{suffix}",
            "visible": False,
        }
    return theme.figure(
        traces, {}, {}, height=115 * rows, margin={"l": 0, "r": 0, "t": 4, "b": 0}, annotations=titles, **axes
    )
