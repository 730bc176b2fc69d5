"""One look for every chart. Figures are built from plain dicts: Plotly's validation is too slow for sliders."""

import html
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from contourpy import contour_generator
from plotly.graph_objects import Figure as Figure

from relcore.core import wording

Spec = dict[str, Any]

# Okabe and Ito's colour-blind-safe hues, shifted a little to read on both white and near-black.
BLUE, SKY, GREEN, ORANGE, RED, PINK, GREY, OLIVE = (
    "#1179bd", "#4fb0e6", "#00a077", "#e09a00", "#d9600a", "#cc79a7", "#868c96", "#9a8f22",
)  # fmt: skip
PALETTE = (BLUE, ORANGE, GREEN, PINK, SKY, OLIVE, GREY)
SHADES = ("#b9a3e3", "#9878d1", "#7a55bd", "#c2479b", "#e58bb8")  # for sizes and levels, which are no method
_METHODS = {
    BLUE: ("exact", "between_batches", "chernov", "descriptive", "gaussian", "importance", "normal", "dependent"),
    ORANGE: ("csp", "csp_ks", "tchebychev", "lhs", "clayton", "lognormal", "form", "independent"),
    GREEN: ("bootstrap_percentile", "cantelli", "sobol", "frank", "weibull"),
    PINK: ("cec", "cec_ks", "moments", "gumbel", "subset", "anova"),
    SKY: ("bootstrap_cvar", "direct", "student", "sorm", "nonparametric"),
    OLIVE: ("rms_fit", "ks_fit", "binomial"),
    GREY: ("classical", "crude", "true", "data"),
}
COLOURS = {method: colour for colour, methods in _METHODS.items() for method in methods}
LOWEST_DECADE = -30


def text(users: str) -> str:
    """Users' text, made safe for Plotly's HTML and templates."""
    return html.escape(users, quote=False).replace("%{", "%\u2060{").replace("$", "&#36;")


def faint(colour: str, opacity: float = 0.18) -> str:
    return f"rgba({int(colour[1:3], 16)},{int(colour[3:5], 16)},{int(colour[5:7], 16)},{opacity})"


def _listed(values: Any) -> Any:
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def trace(kind: str, x: Any, y: Any, name: str, **more: Any) -> Spec:
    return {"type": kind, "x": _listed(x), "y": _listed(y), "name": name, "showlegend": bool(name), **more}


def line(x: Any, y: Any, name: str, colour: str, dash: str = "solid", width: float = 2.5, **more: Any) -> Spec:
    style = {"color": colour, "dash": dash, "width": width, "shape": more.pop("shape", "linear")}
    return trace("scatter", x, y, name, **{"mode": "lines", "line": style, **more})


def points(x: Any, y: Any, name: str, colour: Any, size: Any = 8, symbol: Any = "circle", **more: Any) -> Spec:
    marker = {"color": colour, "size": size, "symbol": symbol}
    return trace("scatter", x, y, name, **{"mode": "markers", "marker": marker, **more})


def bars(x: Any, y: Any, name: str, colour: Any, **more: Any) -> Spec:
    return trace("bar", x, y, name, marker={"color": colour}, **more)


def area(x: Any, y: Any, name: str, colour: str, opacity: float = 0.18, **more: Any) -> Spec:
    """A filled polygon."""
    return line(x, y, name, colour, width=0, fill="toself", fillcolor=faint(colour, opacity), hoverinfo="skip", **more)


def band(x: Any, low: Any, high: Any, name: str, colour: str) -> Spec:
    return area([*_listed(x), *_listed(x)[::-1]], [*_listed(low), *_listed(high)[::-1]], name, colour)


def axis(title: str, **more: Any) -> Spec:
    return {
        "title": {"text": title, "font": {"size": 14}, "standoff": 10},
        "ticklabelstandoff": 3,
        "tickfont": {"size": 13},
        "zeroline": False,
        **more,
    }


def log_axis(title: str, low: float, high: float, **more: Any) -> Spec:
    """A logarithmic axis with ticks that people read: 1, 2, 5 over a short span, else powers of ten."""
    start, end = math.log10(low), math.log10(high)
    stride = max(1, math.ceil((end - start) / 9))
    powers = range(math.floor(start / stride) * stride, math.ceil(end) + 1, stride)
    ticks = [m * 10.0**p for p in powers for m in ((1, 2, 5) if end - start < 2.4 else (1,))]
    plain = start >= -3.1 and end <= 6.1
    labels = [f"{t:,.10g}" if plain or t == 1 else wording.power_of_ten(t) for t in ticks]
    return axis(title, **{"type": "log", "range": [start, end], "tickvals": ticks, "ticktext": labels, **more})


def pf_axis(values: Iterable[float | None], title: str = "Probability of failure", **more: Any) -> Spec:
    logs = [max(math.log10(value), LOWEST_DECADE) for value in values if value] or [-3.0]
    pad = 0.15 + 0.08 * (max(logs) - min(logs))
    return log_axis(
        title, 10 ** (min(logs) - pad), 10 ** min(max(logs) + pad, 0.02 + pad / 8), hoverformat=".2e", **more
    )


def on_chart(pf: Any) -> Any:
    """A Pf too small for any axis is drawn at the axis's end."""
    return np.maximum(pf, 10.0**LOWEST_DECADE)


def _across(along: str, start: float, end: float) -> Spec:
    other = "y" if along == "x" else "x"
    return {f"{along}0": start, f"{along}1": end, f"{other}ref": "paper", f"{other}0": 0, f"{other}1": 1}


def rule(along: str, at: float, label: str = "", colour: str = RED, dash: str = "dash", side: str = "") -> Spec:
    """A line across the chart at x = at or y = at; `side` is the edge of the label that touches it."""
    place = (
        {"xanchor": side or "center", "yanchor": "bottom"}
        if along == "x"
        else {"xanchor": "right", "yanchor": side or "bottom"}
    )
    caption = {"text": label, "textposition": "end", "textangle": 0, "font": {"color": colour, "size": 13}, **place}
    style = {"color": colour, "dash": dash, "width": 2}
    return {"type": "line", **_across(along, float(at), float(at)), "line": style, "label": caption}


def shade(along: str, start: float, end: float, label: str = "", corner: str = "top left") -> Spec:
    """The unsafe side."""
    caption = {"text": label, "textposition": corner, "font": {"color": RED, "size": 13}}
    look = {"fillcolor": faint(RED, 0.09), "line": {"width": 0}, "layer": "below", "label": caption}
    return {"type": "rect", **_across(along, float(start), float(end)), **look}


def axis_ends(spec: Spec) -> tuple[float, float]:
    low, high = spec["range"]
    return (10**low, 10**high) if spec.get("type") == "log" else (low, high)


def figure(
    traces: Sequence[Spec], x: Spec, y: Spec, shapes: Sequence[Spec] = (), height: int = 370, **more: Any
) -> Figure:
    grid = {"gridcolor": faint(GREY, 0.22), "automargin": True, "showgrid": True}
    layout = {
        "template": {"layout": {}},
        "xaxis": {**grid, **x},
        "yaxis": {**grid, **y},
        "shapes": list(shapes),
        "height": height,
        "margin": {"l": 10, "r": 16, "t": 28, "b": 10},
        "font": {"size": 13},
        "legend": {"orientation": "h", "x": 0, "y": 1.07, "yanchor": "bottom", "font": {"size": 13}},
        **more,
    }
    return Figure({"data": list(traces), "layout": layout}, _validate=False)


def panels(
    groups: dict[str, list[Spec]], titles: tuple[str, str], span: tuple[float, float], ticks: Sequence[float]
) -> Figure:
    """Small charts side by side, each under its title. They share one pair of axes, which draws far quicker."""
    (low, high), traces, notes = span, list[Spec](), []
    offsets = [1.1 * (high - low) * i for i in range(len(groups))]
    for offset, (title, group) in zip(offsets, groups.items(), strict=True):
        frame = line([low, high, high, low, low], [low, low, high, high, low], "", faint(GREY, 0.6), width=1)
        traces += [{**each, "x": [x + offset for x in each["x"]], "hoverinfo": "skip"} for each in [frame, *group]]
        notes.append({"text": title, "showarrow": False, "x": offset + (low + high) / 2, "y": high, "yshift": 12})
    pad, fixed = 0.01 * (high - low), {"showgrid": False, "fixedrange": True, "ticks": "outside"}
    across = {"tickvals": [t + offset for offset in offsets for t in ticks], "ticktext": list(ticks) * len(offsets)}
    x = axis(titles[0], range=[low - pad, offsets[-1] + high + pad], **across, **fixed)
    y = axis(titles[1], range=[low - pad, high + pad], tickvals=list(ticks), **fixed)
    return figure(traces, x, y, height=290, annotations=notes)


def level_lines(x: Any, y: Any, z: np.ndarray, levels: Iterable[float]) -> list[list[np.ndarray]]:
    """For each level, its curves as rows of points. Plotly's own contours take too long for a slider."""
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
    height, margin = 100 + max(23 * len(rows), 90), {"l": 10, "r": 92, "t": 28, "b": 10}
    return figure(traces, x, axis("", type="category", **order), shapes, height, annotations=labels, margin=margin)


def thinned(count: int, most: int = 300) -> np.ndarray:
    """Places in a sorted array to draw: an even spread, and both tails in full."""
    if count <= most:
        return np.arange(count)
    tail = np.geomspace(1, count / 2, most // 3).astype(int) - 1
    return np.unique(np.concatenate([tail, count - 1 - tail, np.linspace(0, count - 1, most // 3).astype(int)]))


def error_bars(sizes: Any) -> Spec:
    return {"type": "data", "array": _listed(sizes), "thickness": 1.2, "width": 3}


def ridges(
    rows: dict[str, tuple[str, np.ndarray]], low: float, high: float, place: Callable[[Any], Any] = np.asarray
) -> tuple[list[Spec], Spec]:
    """A smoothed histogram for each label's (method, values), over its 90% interval; and the y axis."""
    traces = []
    for level, (method, values) in enumerate(rows.values()):
        counts, edges = np.histogram(values, 120, (low, high))
        ends = np.quantile(values, [0.05, 0.5, 0.95])
        width = np.clip(0.27 * (ends[2] - ends[0]) * len(values) ** -0.2 / (edges[1] - edges[0]), 0.7, 8)
        height = np.convolve(counts, np.exp(-0.5 * (np.arange(-24, 25) / width) ** 2), "same")
        top = np.round(0.8 * height / max(height.max(), 1) - level, 3)
        x = place((edges[1:] + edges[:-1]) / 2)
        traces.append(area([x[0], *x, x[-1]], [-level, *top, -level], "", COLOURS[method], 0.55))
        marker = {"size": [0, 9, 0], "color": COLOURS[method]}
        traces.append(
            line(place(ends), [-level] * 3, "", COLOURS[method], mode="lines+markers", marker=marker, hoverinfo="x")
        )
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
