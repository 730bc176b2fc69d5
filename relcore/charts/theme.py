"""One look for every chart. Figures are built from plain dicts: Plotly's validation is too slow for sliders."""

import html
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from relcore.core import wording

if TYPE_CHECKING:
    from plotly.graph_objects import Figure as Figure
else:
    Figure = Any  # Plotly is slow to load, so a command that draws nothing never does

Spec = dict[str, Any]

# Okabe and Ito's colour-blind-safe hues, shifted a little to read on both white and near-black.
BLUE = "#1179bd"
SKY = "#4fb0e6"
GREEN = "#00a077"
ORANGE = "#e09a00"
RED = "#d9600a"
PINK = "#cc79a7"
GREY = "#868c96"
OLIVE = "#9a8f22"
PALETTE = (BLUE, ORANGE, GREEN, PINK, SKY, OLIVE, GREY)
SHADES = ("#b9a3e3", "#9878d1", "#7a55bd", "#c2479b", "#e58bb8")  # for sizes and levels, which are no method
_METHODS = {
    BLUE: ("exact", "between_batches", "chernov", "descriptive", "gaussian", "importance", "normal", "dependent"),
    ORANGE: ("csp", "csp_ks", "tchebychev", "lhs", "clayton", "lognormal", "form", "independent"),
    GREEN: ("bootstrap_percentile", "cantelli", "sobol", "frank", "weibull", "surrogate"),
    PINK: ("cec", "cec_ks", "moments", "gumbel", "subset", "anova"),
    SKY: ("bootstrap_cvar", "direct", "student", "sorm", "nonparametric"),
    OLIVE: ("rms_fit", "ks_fit", "binomial"),
    GREY: ("classical", "crude", "true", "data"),
}
COLOURS = {method: colour for colour, methods in _METHODS.items() for method in methods}
LOWEST_DECADE = -30
PRESENTED_TYPE = 18  # pixels
_ENLARGEMENT = 1.4
_LENGTHS = {"margin": ("l", "r", "t", "b"), "line": ("width",), "marker": ("size",), "layout": ("height",)}


def text(users: str) -> str:
    """Users' text, made safe for Plotly's HTML and templates."""
    return html.escape(users, quote=False).replace("%{", "%\u2060{").replace("$", "&#36;")


def faint(colour: str, opacity: float = 0.18) -> str:
    return f"rgba({int(colour[1:3], 16)},{int(colour[3:5], 16)},{int(colour[5:7], 16)},{opacity})"


def as_list(values: Any) -> Any:
    return values.tolist() if isinstance(values, np.ndarray) else list(values)


def trace(kind: str, x: Any, y: Any, name: str, **more: Any) -> Spec:
    return {"type": kind, "x": as_list(x), "y": as_list(y), "name": name, "showlegend": bool(name), **more}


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
    return area([*as_list(x), *as_list(x)[::-1]], [*as_list(low), *as_list(high)[::-1]], name, colour)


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
    from plotly import graph_objects

    grid = {"gridcolor": faint(GREY, 0.22), "automargin": True, "showgrid": True}
    layout = {
        "template": {"layout": {}},
        "xaxis": {**grid, **x},
        "yaxis": {**grid, **y},
        "shapes": list(shapes),
        "height": height,
        "margin": {"l": 10, "r": 16, "t": 28, "b": 10},
        "font": {"size": 13},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.09,
            "yanchor": "bottom",
            "font": {"size": 13},
            "bgcolor": "rgba(0,0,0,0)",
        },
        **more,
    }
    return graph_objects.Figure({"data": list(traces), "layout": layout}, _validate=False)


def _larger(part: Any, key: str = "") -> Any:
    if isinstance(part, list) and part and isinstance(part[0], dict):
        return [_larger(each, key) for each in part]
    if not isinstance(part, dict):
        return part
    copy = {name: _larger(each, name) for name, each in part.items()}
    if key.endswith("font"):
        copy["size"] = max(PRESENTED_TYPE, round(_ENLARGEMENT * part.get("size", 0)))
    for name in _LENGTHS.get(key, ()):
        if isinstance(part.get(name), int | float):
            copy[name] = _ENLARGEMENT * part[name]
    return copy


def enlarged(small: Figure) -> Figure:
    """For a projector: large type, and lines and margins to match."""
    from plotly import graph_objects

    content = small.to_plotly_json()
    return graph_objects.Figure({key: _larger(part, key) for key, part in content.items()}, _validate=False)


def plotly_script() -> str:
    """Plotly's script, for a file that must work offline."""
    from plotly.offline import get_plotlyjs

    return get_plotlyjs()
