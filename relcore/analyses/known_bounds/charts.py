"""The result's charts."""

import numpy as np

from relcore.analyses.known_bounds.result import BOUND_LABELS, KnownBounds
from relcore.bounds.chernov import moment_bounds
from relcore.charts import theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording


def against_margin(result: KnownBounds) -> Figure:
    total = result.total
    target = result.target_pf
    needed = result.margins_needed
    floor = target / 100
    near = np.concatenate([total.mean - total.quantile(np.geomspace(floor / 10, 0.4, 24)), [needed["chernov"] or 1]])
    far = 2 * max(needed["tchebychev"] or 1, needed["true"] or 1)
    margins = np.unique(np.concatenate([near[near > 0.5], np.geomspace(0.5, 2 * max(near.max(), 1), 14)]))
    wide = np.unique(np.append(np.geomspace(0.5, far, 60), 1))
    tchebychev, cantelli = moment_bounds(wide)
    chernov = total.chernov(total.mean - margins)[0]
    curves = {
        "true": (margins, total.tail(total.mean - margins)),
        "chernov": (margins, chernov) if total.reach else (wide, np.ones(len(wide))),
        "cantelli": (wide, cantelli),
        "tchebychev": (wide, tchebychev),
    }
    traces = []
    for name, (x, y) in curves.items():
        margin = needed[name]
        label = BOUND_LABELS[name] + (f": {wording.quantity(margin, 3)}" if margin else "")
        traces.append(
            theme.line(x, theme.on_chart(y), label, COLOURS[name], "dash" if name == "tchebychev" else "solid")
        )
        if margin and margin > 0:
            traces.append(theme.points([margin], [target], "", COLOURS[name], 11))
    shapes = [theme.rule("y", target, "Target")]
    if result.request.family is None and result.margin > 0.5:
        shapes.append(theme.rule("x", result.margin, "This design", theme.GREY, "dot"))
    x_axis = theme.log_axis("Safety margin: mean over standard deviation", 0.5, far)
    return theme.figure(traces, x_axis, theme.log_axis("Pf or its bound", floor, 2), shapes)


def generating_function(result: KnownBounds) -> Figure | None:
    total = result.total
    if total.reach == 0 or result.margin <= 0 or result.chernov < 1e-30:
        return None
    limit = total.mean - result.margin
    best = float(total.chernov(limit)[1])
    t = np.linspace(0, min(2.2 * best, total.reach), 60)
    g = np.exp(np.minimum(total.tilted(t, limit)[0], 10))
    traces = [
        theme.line(-t, g, "G(s)", COLOURS["chernov"]),
        theme.points(
            [-best], [result.chernov], f"Minimum {wording.probability(result.chernov)}", COLOURS["chernov"], 12
        ),
    ]
    shapes = [theme.rule("y", float(theme.on_chart(result.pf)), "True Pf", theme.GREY)]
    return theme.figure(traces, theme.axis("s, per standard deviation"), theme.pf_axis([1, result.pf], "G(s)"), shapes)
