"""Names written beside their lines, in the place of a legend, and clear of every line and of each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.charts import theme
from relcore.core.arrays import Array

# As shares of a full-width chart.
_LETTER = 0.0095
_HEIGHT = 0.075
_GAP = np.array([0.008, 0.02])
_ASPECT = np.array([3.0, 1.0])
_CORNERS = {"top right": (1, 1), "top left": (-1, 1), "bottom right": (1, -1), "bottom left": (-1, -1)}
_SAMPLES = 48
_CLASH = 100  # the cost of lying on another name; that of crossing a line is a few units


@dataclass(frozen=True)
class Named:
    """A line, or a single point. With no `text` it is only kept clear of. Its name goes `near` a point if one is
    given, and else where the line runs furthest from the others. A `side` of -1 or 1 leans it to the left or right."""

    x: Any
    y: Any
    text: str = ""
    colour: str = theme.GREY
    near: tuple[float, float] | None = None
    side: int = 0


def _shares(x: Any, y: Any, axes: Sequence[theme.Spec]) -> Array:
    columns = []
    for values, axis in zip((x, y), axes, strict=True):
        low, high = axis["range"]
        along = np.asarray(values, dtype=float)
        along = np.log10(np.maximum(along, 1e-300)) if axis.get("type") == "log" else along
        columns.append((along - low) / (high - low))
    return np.column_stack(columns)


def _value(share: float, axis: theme.Spec) -> float:
    low, high = axis["range"]
    along = float(low + share * (high - low))
    return 10**along if axis.get("type") == "log" else along


def _visible(points: Array) -> Array:
    """Evenly spaced along the part of a line that is on the chart."""
    points = points[np.isfinite(points).all(axis=1)]
    if len(points) > 1:
        steps = np.linspace(0, len(points) - 1, 12 * len(points))
        points = np.column_stack([np.interp(steps, np.arange(len(points)), each) for each in points.T])
    points = points[((points >= 0) & (points <= 1)).all(axis=1)]
    if len(points) < 2:
        return points
    length = np.append(0, np.cumsum(np.hypot(*(np.diff(points, axis=0) * _ASPECT).T)))
    return np.column_stack([np.interp(np.linspace(0, length[-1], _SAMPLES), length, each) for each in points.T])


def _apart(points: Array, others: Array) -> Array:
    """How far each point lies from the nearest of the others, as far as that helps to tell lines apart."""
    across, up = (points[:, None, i] - others[:, i] for i in (0, 1))
    return np.sqrt((across**2 + up**2).min(axis=1, initial=0.01))


def _place(
    path: Array, others: Array, half: Array, taken: Sequence[tuple[Array, Array]], near: Array | None, side: int
) -> tuple[Array, str]:
    """The centre of a name whose size is twice `half`, and the corner in which it lies from its line."""
    on_line = np.repeat(path[::2], len(_CORNERS), axis=0)
    ways = np.tile(list(_CORNERS.values()), (len(path[::2]), 1))
    if near is None:
        preference = -20 * np.repeat(_apart(path[::2], others), len(_CORNERS))
    else:
        preference = np.hypot(*((on_line - near) * _ASPECT).T)
    preference -= 0.3 * side * ways[:, 0]
    lines = np.vstack([others, path])
    for row in range(4):  # where lines crowd, names stack up
        centres = on_line + ways * (_GAP + half + [0, row * _HEIGHT])
        across, up = (np.abs(centres[:, None, i] - lines[:, i]) - half[i] for i in (0, 1))
        cost = preference + 3.0 * ((across < 0.004) & (up < 0.01)).sum(axis=1)
        if near is None:
            cost -= 5 * np.maximum(across * _ASPECT[0], up)[:, : len(others)].min(axis=1, initial=0.1)
        cost += 2 * _CLASH * (np.abs(centres - 0.5) + half > [0.505, 0.54]).any(axis=1)
        for centre, size in taken:
            cost += _CLASH * (np.abs(centres - centre) < half + size + [0.012, -0.001]).all(axis=1)
        best = int(np.argmin(cost))
        if cost[best] < _CLASH / 2:
            break
    return centres[best], list(_CORNERS)[best % len(_CORNERS)]


def _beside_lines(lines: Sequence[Named], x: theme.Spec, y: theme.Spec, width: float) -> theme.Spec:
    """One trace with every name. Each is held by the corner nearest its line, so that larger type grows away."""
    paths = [_visible(_shares(line.x, line.y, (x, y))) for line in lines]
    named = [(place, line) for place, line in enumerate(lines) if line.text and len(paths[place])]
    taken: list[tuple[Array, Array]] = []
    spots, corners = [], []
    for place, line in named:
        half = np.array([_LETTER / width * len(line.text), _HEIGHT]) / 2
        others = np.vstack([np.zeros((0, 2)), *paths[:place], *paths[place + 1 :]])
        near = None if line.near is None else _shares([line.near[0]], [line.near[1]], (x, y))
        centre, corner = _place(paths[place], others, half, taken, near, line.side)
        taken.append((centre, half))
        spots.append(centre - half * _CORNERS[corner])
        corners.append(corner)
    return theme.trace(
        "scatter",
        [_value(spot[0], x) for spot in spots],
        [_value(spot[1], y) for spot in spots],
        "",
        mode="text",
        text=[line.text for _, line in named],
        textposition=corners,
        textfont={"color": [line.colour for _, line in named], "size": 14},
        hoverinfo="skip",
        cliponaxis=False,
    )


def labelled_figure(
    lines: Sequence[Named],
    traces: Sequence[theme.Spec],
    x: theme.Spec,
    y: theme.Spec,
    shapes: Sequence[theme.Spec] = (),
    width: float = 1.0,
) -> theme.Figure:
    """The first of `lines` has the first pick of places. Both axes need a range. `width` is the chart's share of the
    page."""
    return theme.figure([*traces, _beside_lines(lines, x, y, width)], x, y, shapes, showlegend=False)


def level(at: float, x: theme.Spec, text: str, colour: str) -> Named:
    """A horizontal rule, named toward its right end."""
    ends = theme.axis_ends(x)
    return Named(ends, [at, at], text, colour, (ends[1], at))
