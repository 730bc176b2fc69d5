"""The result's charts."""

import numpy as np

from relcore.analyses.known_bounds.result import BOUND_LABELS, KnownBounds
from relcore.bounds.chernov import Sum, moment_bounds
from relcore.charts import theme
from relcore.charts.line_labels import Named, labelled_figure, level
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.probability.laws import Law

# The axes hold every target of the slider, so that they stand still while it moves.
_LOWEST_PF = 1e-10
_MARGINS = (0.2, 1e5)


@memoised
def _curves(terms: list[tuple[int, Law]], floor: float, near: float, far: float) -> dict[str, tuple[Array, Array]]:
    """Pf and each bound on it, against the margin."""
    total = Sum(terms)
    reached = total.mean - total.quantile(np.geomspace(floor / 1000, 0.5, 44))
    margins = np.unique([*reached[reached > near], *np.geomspace(near, 2 * max(reached.max(), 1), 24)])
    wide = np.unique([*np.geomspace(near, 10, 20), 1, far])
    tchebychev, cantelli = moment_bounds(wide)
    chernov = (margins, total.chernov(total.mean - margins)[0]) if total.reach else (wide, np.ones(len(wide)))
    return {
        "true": (margins, theme.on_chart(total.tail(total.mean - margins))),
        "chernov": (chernov[0], theme.on_chart(chernov[1])),
        "tchebychev": (wide, tchebychev),
        "cantelli": (wide, cantelli),
    }


def _demand(name: str, margin: float | None) -> str:
    if margin is None:
        return f"{BOUND_LABELS[name]} shows nothing"
    figure = wording.quantity(margin, 3)
    return f"Real need: {figure}" if name == "true" else f"{BOUND_LABELS[name]} demands {figure}"


def against_margin(result: KnownBounds) -> Figure:
    target = result.target_pf
    needed = result.margins_needed
    own = [result.margin] if result.request.family is None and result.margin > 0 else []
    floor = min(_LOWEST_PF, target / 10)
    near = min([_MARGINS[0], *(margin / 2 for margin in own)])
    far = max(_MARGINS[1], *(2 * margin for margin in [*own, *needed.values()] if margin))
    x_axis = theme.log_axis("Safety margin, in standard deviations", near, far)
    y_axis = theme.log_axis("Pf or its bound", floor, 10, hoverformat=".2e")
    traces: list[theme.Spec] = []
    names = []
    for name, (x, y) in _curves(result.request.terms(), floor, near, far).items():
        margin = needed[name]
        dash = "dash" if name == "tchebychev" else "solid"
        traces.insert(0, theme.line(x, y, BOUND_LABELS[name], COLOURS[name], dash))
        dot = (margin, target) if margin else None
        names.append(Named(x, y, _demand(name, margin), COLOURS[name], dot, -1 if name == "true" else 1))
    dots = {name: margin for name, margin in needed.items() if margin and margin > 0}
    sizes = [16 if name == "cantelli" else 11 for name in dots]  # Tchebychev's dot often lies on it
    traces.append(theme.points(dots.values(), [target] * len(dots), "", [COLOURS[name] for name in dots], sizes))
    shapes = [theme.rule("y", target)]
    names.append(level(target, x_axis, "Target", theme.RED))
    for margin in own:
        shapes.append(theme.rule("x", margin, "This design", theme.GREY, "dot"))
        names.append(Named([margin] * 2, theme.axis_ends(y_axis)))
    return labelled_figure(names, traces, x_axis, y_axis, shapes)


def generating_function(result: KnownBounds) -> Figure | None:
    total = result.total
    if total.reach == 0 or result.margin <= 0 or result.chernov < 1e-30:
        return None
    limit = total.mean - result.margin
    best = float(total.chernov(limit)[1])
    t = np.linspace(0, min(2.2 * best, total.reach), 60)
    g = np.exp(np.minimum(total.tilted(t, limit)[0], 10))
    colour = COLOURS["chernov"]
    truth = float(theme.on_chart(result.pf))
    x_axis = theme.axis("s, per standard deviation", range=[-1.04 * t[-1], 0])
    y_axis = theme.pf_axis([1, truth / 3], "Bound on Pf, G(s)")
    lowest = f"Lowest: {wording.probability(result.chernov)}"
    names = [Named(-t, g, lowest, colour, (-best, result.chernov)), level(truth, x_axis, "True Pf", theme.GREY)]
    traces = [theme.line(-t, g, "G(s)", colour), theme.points([-best], [result.chernov], "", colour, 12)]
    return labelled_figure(names, traces, x_axis, y_axis, [theme.rule("y", truth, "", theme.GREY)])
