"""The result's charts."""

import numpy as np

from relcore.analyses.input_error.result import SOURCE_LABELS, InputErrorStudy
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure, Spec
from relcore.core.arrays import Array

_SMALLEST_RATIO = 1e-12  # a relative error holds no more digits of it


def _histograms(study: InputErrorStudy, errors: dict[str, Array], edges: Array, x: Spec) -> Figure:
    traces = [
        parts.histogram(errors[name], edges, label, colour)
        for (name, label), colour in zip(SOURCE_LABELS.items(), (theme.SKY, theme.GREEN, theme.GREY), strict=True)
    ]
    if len(study.request.model.limit_states) > 1:
        top = max(max(each["y"]) for each in traces)
        marked = [float(errors["independence"][0])] * 2
        traces.append(theme.line(marked, [0, top], "Ignoring dependence", COLOURS["independent"], "dash"))
    return theme.figure(traces, x, theme.axis("Draws"), height=330)


def _ends(errors: dict[str, Array]) -> tuple[float, float]:
    ends = [*np.quantile(errors["both"], [0.005, 0.995]), errors["independence"][0]]
    pad = 0.02 * np.ptp(ends) + 1e-6
    return min(ends) - pad, max(ends) + pad


def in_pf(study: InputErrorStudy) -> Figure:
    """As a ratio on a log axis: few tests put Pf off by decades, either way."""
    ratios = {name: np.maximum(1 + each[0], _SMALLEST_RATIO) for name, each in study.drawn.items()}
    low, high = np.exp(_ends({name: np.log(each) for name, each in ratios.items()}))
    x = theme.log_axis("Computed Pf over the true Pf", min(low, 0.48), max(high, 2.1))
    return _histograms(study, ratios, np.geomspace(low, high, 45), x)


def in_beta(study: InputErrorStudy) -> Figure:
    errors = {name: 100 * each[1] for name, each in study.drawn.items()}
    low, high = _ends(errors)
    return _histograms(study, errors, np.linspace(low, high, 45), theme.axis("Error in β", ticksuffix="%"))
