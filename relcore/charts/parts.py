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
    rows: Sequence[tuple[str, str, float, float | None, float | None]], target: float | None, caption: str = "Target"
) -> Figure:
    """One row for each (label, method, Pf, lower, upper) on a log-Pf axis, against a target."""
    values = [v for _, _, pf, _, upper in rows for v in (pf, upper)]
    floor = min(v for v in [*values, target] if v) / 1000
    x = pf_axis([*values, target, *(max(row[3], floor) for row in rows if row[3])])
    left, right = axis_ends(x)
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
        near_the_edge = math.log(right / target) < 0.15 * math.log(right / left)  # where print would clip its label
        worded = f"{caption} {wording.chosen(float(f'{target:.3g}'))}"
        shapes.append(rule("x", target, worded, side="right" if near_the_edge else ""))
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
    edge = 0.006 * (high - low)
    shown = np.clip(values, low + edge, high - edge)
    piles = ((shown - low) / (high - low) * _PILES).astype(int)
    floors = np.tril(piles[:, None] == piles).sum(axis=1) - 0.5
    y = base + floors * height / max(floors.max() + 0.5, 6)
    symbols = np.select([values < low, values > high], ["triangle-left", "triangle-right"], "circle")
    earlier = len(values) - 1
    ring = {"color": "#1c1f26", "width": [0] * earlier + [2]}
    marker = {"color": colour, "size": [8] * earlier + [17], "symbol": symbols.tolist(), "opacity": 1, "line": ring}
    return trace("scatter", place(shown), y, "", mode="markers", marker=marker, hoverinfo="skip", cliponaxis=False)


def ridges(
    rows: dict[str, tuple[str, np.ndarray]],
    low: float,
    high: float,
    place: Callable[[Any], Any] = np.asarray,
    dropped: Mapping[str, np.ndarray] | None = None,
) -> tuple[list[Spec], Spec]:
    """A smoothed histogram for each label's (method, values), over its 90% interval; and the y axis.
    `dropped` holds, by method, single values to pile on the hills as dots."""
    traces = []
    for level, (method, values) in enumerate(rows.values()):
        counts, edges = np.histogram(values, 120, (low, high))
        ends = np.quantile(values, [0.05, 0.5, 0.95])
        width = np.clip(0.27 * (ends[2] - ends[0]) * len(values) ** -0.2 / (edges[1] - edges[0]), 0.7, 8)
        height = np.convolve(counts, np.exp(-0.5 * (np.arange(-24, 25) / width) ** 2), "same")
        top = np.round(0.8 * height / max(height.max(), 1) - level, 3)
        x = place((edges[1:] + edges[:-1]) / 2)
        traces.append(area([x[0], *x, x[-1]], [-level, *top, -level], "", COLOURS[method], 0.22 if dropped else 0.55))
        marker = {"size": [0, 0 if dropped else 9, 0], "color": COLOURS[method]}
        traces.append(
            line(place(ends), [-level] * 3, "", COLOURS[method], mode="lines+markers", marker=marker, hoverinfo="x")
        )
        if dropped:
            traces.append(stacked_dots(dropped[method], (low, high), -level, 0.8, COLOURS[method], place))
    ticks = {"tickvals": [0.3 - level for level in range(len(rows))], "ticktext": list(rows), "showgrid": False}
    return traces, axis("", range=[0.75 - len(rows), 1], **ticks)


def histogram(values: np.ndarray, edges: np.ndarray, name: str, colour: str) -> Spec:
    counts = np.histogram(values, edges)[0]
    return area(np.repeat(edges, 2), np.concatenate([[0], np.repeat(counts, 2), [0]]), name, colour, 0.45)


def region(x: np.ndarray, y: np.ndarray, margin: np.ndarray, name: str) -> Spec:
    """Shades where the margin is at or under zero. Plotly fills the side that its constraint rules out."""
    look = {"fillcolor": faint(RED, 0.14), "line": {"color": RED, "width": 1.5}, "hoverinfo": "skip"}
    limit = {"type": "constraint", "operation": ">=", "value": 0}
    return trace("contour", x, y, name, z=np.round(margin, 3).tolist(), contours=limit, **look)
