"""The larger pieces that several charts share."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from relcore.charts.theme import (
    BLUE,
    COLOURS,
    GREY,
    RED,
    Figure,
    Spec,
    area,
    as_list,
    axis,
    axis_ends,
    faint,
    figure,
    line,
    on_chart,
    pf_axis,
    points,
    rule,
    shade,
    trace,
)
from relcore.core import wording

_PILES = 50  # across a chart
_FEWEST_STEPS = 12  # across a chart, for a hill to be a fair picture of them


def panels(
    groups: dict[str, list[Spec]], titles: tuple[str, str], span: tuple[float, float], ticks: Sequence[float]
) -> Figure:
    """Small charts side by side, each under its title. They share one pair of axes, which draws far quicker."""
    low, high = span
    traces = list[Spec]()
    notes = []
    offsets = [1.1 * (high - low) * i for i in range(len(groups))]
    for offset, (title, group) in zip(offsets, groups.items(), strict=True):
        frame = line([low, high, high, low, low], [low, low, high, high, low], "", faint(GREY, 0.6), width=1)
        traces += [{**each, "x": [x + offset for x in each["x"]], "hoverinfo": "skip"} for each in [frame, *group]]
        notes.append({"text": title, "showarrow": False, "x": offset + (low + high) / 2, "y": high, "yshift": 12})
    pad = 0.01 * (high - low)
    fixed = {"showgrid": False, "fixedrange": True, "ticks": "outside"}
    across = {"tickvals": [t + offset for offset in offsets for t in ticks], "ticktext": list(ticks) * len(offsets)}
    x = axis(titles[0], range=[low - pad, offsets[-1] + high + pad], **across, **fixed)
    y = axis(titles[1], range=[low - pad, high + pad], tickvals=list(ticks), **fixed)
    return figure(traces, x, y, height=290, annotations=notes)


def level_lines(x: Any, y: Any, z: np.ndarray, levels: Iterable[float]) -> list[list[np.ndarray]]:
    """For each level, its curves as rows of points. Plotly's own contours take too long for a slider."""
    from contourpy import contour_generator

    tracer = contour_generator(x, y, np.ma.masked_invalid(z), line_type="Separate")
    return [list(tracer.lines(level)) for level in levels]  # type: ignore[arg-type]


def curves(parts: Iterable[np.ndarray], name: str, colour: str, dash: str = "solid", width: float = 1.6) -> Spec:
    x, y = np.vstack([np.zeros((0, 2)), *(np.vstack([part, [np.nan] * 2]) for part in parts)]).T
    return line(x, y, name, colour, dash, width, hoverinfo="skip")


def estimate_rows(
    rows: Sequence[tuple[str, str, float, float | None, float | None]],
    target: float | None,
    caption: str = "Target",
    narrow: bool = False,
) -> Figure:
    """One row for each (label, method, Pf, lower, upper) on a log-Pf axis, against a target."""
    values = [v for _, _, pf, _, upper in rows for v in (pf, upper)]
    floor = min(v for v in [*values, target] if v) / 1000
    x = pf_axis([*values, target, *(max(row[3], floor) for row in rows if row[3])])
    left, right = axis_ends(x)
    if narrow:
        ticks = {at: text for at, text in zip(x["tickvals"], x["ticktext"], strict=True) if left <= at <= right}
        kept = list(ticks)[:: len(ticks) // 5 + 1]
        x |= {"tickvals": kept, "ticktext": [ticks[at] for at in kept], "tickangle": 0}
    traces, labels = [], []
    for label, method, pf, lower, upper in rows:
        colour = COLOURS.get(method, BLUE)
        if upper is not None:
            ends = [max(lower or left, left), upper]
            traces.append(line(ends, [label] * 2, "", faint(colour, 0.45), width=7, hoverinfo="skip"))
        worded = wording.beside(pf, target) if pf == upper else wording.probability(pf)
        traces.append(points([float(on_chart(pf))], [label], "", colour, 13, hovertext=worded, hoverinfo="text"))
        # In a column of their own, the figures cannot collide with the target line.
        place = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 6, "y": label, "showarrow": False}
        labels.append({"text": f"<b>{worded}</b>" if label.startswith("<b>") else worded, **place})
    shapes = []
    if target is not None:
        across = math.log(target / left) / math.log(right / left)
        edge = 0.3 if narrow else 0.15  # within it, a centred label would be cut
        side = "right" if across > 1 - edge else "left" if across < edge else ""
        shapes.append(rule("x", target, f"{caption} {wording.chosen(float(f'{target:.3g}'))}", side=side))
    if target is not None and caption == "Target":
        shapes.append(shade("x", target, right))
    order = {"categoryorder": "array", "categoryarray": [row[0] for row in rows], "range": [len(rows) - 0.4, -0.6]}
    height = 100 + max(23 * len(rows), 90)
    margin = {"l": 10, "r": 92, "t": 28, "b": 10}
    return figure(traces, x, axis("", type="category", **order), shapes, height, annotations=labels, margin=margin)


def thinned(count: int, most: int = 300) -> np.ndarray:
    """Places in a sorted array to draw: an even spread, and both tails in full."""
    if count <= most:
        return np.arange(count)
    tail = np.geomspace(1, count / 2, most // 3).astype(int) - 1
    return np.unique(np.concatenate([tail, count - 1 - tail, np.linspace(0, count - 1, most // 3).astype(int)]))


def error_bars(sizes: Any) -> Spec:
    return {"type": "data", "array": as_list(sizes), "thickness": 1.2, "width": 3}


def _symbols(values: np.ndarray, low: float, high: float) -> list[str]:
    return np.select([values < low, values > high], ["triangle-left", "triangle-right"], "circle").tolist()


def stacked_dots(
    values: np.ndarray,
    span: tuple[float, float],
    base: float,
    height: float,
    colour: str,
    place: Callable[[Any], Any] = np.asarray,
) -> Spec:
    """A dot for each value, piled on its neighbours from y = `base` up to `height` higher, and the last one large.
    A value outside `span` is an arrowhead at that end. `place` turns a value into its x."""
    low, high = span
    shown = np.clip(values, low, high)
    piles = ((shown - low) / (high - low) * _PILES).astype(int)
    floors = np.tril(piles[:, None] == piles).sum(axis=1) - 0.5
    y = base + floors * height / max(floors.max() + 0.5, 6)
    symbols = _symbols(values, low, high)
    earlier = len(values) - 1
    ring = {"color": "#1c1f26", "width": [0] * earlier + [2]}
    marker = {"color": colour, "size": [8] * earlier + [17], "symbol": symbols, "opacity": 1, "line": ring}
    return trace("scatter", place(shown), y, "", mode="markers", marker=marker, hoverinfo="skip", cliponaxis=False)


def _hill(values: np.ndarray, low: float, high: float, step: float) -> tuple[np.ndarray, np.ndarray]:
    """A smoothed histogram, at most 1 high. It is lower where most values lie outside the chart."""
    inside = values[(values >= low) & (values <= high)]
    if not len(inside):
        return np.array([low, high]), np.zeros(2)
    first, last = np.quantile(inside, [0.05, 0.95])
    width = max(0.27 * (last - first) * len(inside) ** -0.2, 0.55 * step, (high - low) / 500)
    span = max(low, inside.min() - 3 * width), min(high, inside.max() + 3 * width)
    counts, edges = np.histogram(inside, 200, span)
    x = np.linspace(*span, 60)
    height = np.exp(-0.5 * ((x[:, None] - (edges[1:] + edges[:-1]) / 2) / width) ** 2) @ counts
    return x, height / height.max() * min(1, 2 * len(inside) / len(values))


def _columns(values: np.ndarray, low: float, high: float) -> tuple[np.ndarray, np.ndarray]:
    """The outline of a column on each value that occurs, the commonest 1 high."""
    each, counts = np.unique(values, return_counts=True)
    sides = np.add.outer(each, 0.01 * (high - low) * np.array([-1, -1, 1, 1]))
    return np.clip(sides, low, high).ravel(), np.outer(
        counts * (each >= low) * (each <= high) / counts.max(), [0, 1, 1, 0]
    ).ravel()


def ridges(
    rows: dict[str, tuple[str, np.ndarray]],
    low: float,
    high: float,
    place: Callable[[Any], Any] = np.asarray,
    dropped: Mapping[str, np.ndarray] | None = None,
    step: float = 0.0,
) -> tuple[list[Spec], Spec]:
    """A hill for each label's (method, values), over its 90% interval; and the y axis. Nothing is drawn outside
    `low` to `high`: an arrowhead says that an interval goes on. `dropped` holds, by method, single values to pile on
    the hills as dots. Values that are multiples of a coarse `step` stand as columns, since none lies between."""
    traces = []
    for level, (method, values) in enumerate(rows.values()):
        colour = COLOURS[method]
        is_coarse = high - low < _FEWEST_STEPS * step or np.ptp(values) == 0
        x, height = _columns(values, low, high) if is_coarse else _hill(values, low, high, step)
        top = np.round(0.8 * height - level, 3)
        traces.append(area(place([x[0], *x, x[-1]]), [-level, *top, -level], "", colour, 0.25 if dropped else 0.55))
        ends = np.quantile(values, [0.05, 0.5, 0.95], method="nearest")
        sizes = np.where((ends < low) | (ends > high), 10, [0, 0 if dropped else 9, 0]).tolist()
        marker = {
            "size": sizes,
            "color": colour,
            "symbol": _symbols(ends, low, high),
            "opacity": 1,
            "line": {"width": 0},
        }
        look: Spec = {"mode": "lines+markers", "marker": marker, "hoverinfo": "skip", "cliponaxis": False}
        traces.append(line(place(np.clip(ends, low, high)), [-level] * 3, "", colour, **look))
        if dropped:
            traces.append(stacked_dots(dropped[method], (low, high), -level, 0.8, colour, place))
    ticks = {"tickvals": [0.3 - level for level in range(len(rows))], "ticktext": list(rows), "showgrid": False}
    return traces, axis("", range=[0.75 - len(rows), 1.15], ticklabelstandoff=10, **ticks)


def histogram(values: np.ndarray, edges: np.ndarray, name: str, colour: str) -> Spec:
    counts = np.histogram(values, edges)[0]
    return area(np.repeat(edges, 2), np.concatenate([[0], np.repeat(counts, 2), [0]]), name, colour, 0.45)


def region(x: np.ndarray, y: np.ndarray, margin: np.ndarray, name: str) -> Spec:
    """Shades where the margin is at or under zero. Plotly fills the side that its constraint rules out."""
    look = {"fillcolor": faint(RED, 0.14), "line": {"color": RED, "width": 1.5}, "hoverinfo": "skip"}
    limit = {"type": "constraint", "operation": ">=", "value": 0}
    return trace("contour", x, y, name, z=np.round(margin, 3).tolist(), contours=limit, **look)
