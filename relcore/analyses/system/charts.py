"""The result's charts."""

import numpy as np
from scipy import special

from relcore.analyses.system.result import SystemResult
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core.cache import memoised
from relcore.systems.copulas import COPULA_LABELS, Copula, copula_for
from relcore.systems.independence import errors

_REACH = 6.5


def _alike(result: SystemResult) -> dict[str, Copula]:
    """Every family that can take this correlation."""
    rho = round(float(np.clip(result.rho, -0.999, 0.999)), 6)
    return {
        family: result.fitted if family == result.copula else copula_for(family, "rho", rho, result.request.freedom)
        for family in COPULA_LABELS
        if rho >= 0 or family != "gumbel"
    }


def _curves(result: SystemResult, x: dict[str, np.ndarray], y: dict[str, np.ndarray]) -> list[theme.Spec]:
    return [theme.line(x[f], y[f], COPULA_LABELS[f], COLOURS[f], width=4 if f == result.copula else 1.5) for f in y]


def _error_figure(
    result: SystemResult,
    x: dict[str, np.ndarray],
    y: dict[str, np.ndarray],
    x_axis: theme.Spec,
    here: float,
    in_beta: bool,
) -> Figure:
    own = result.error_beta if in_beta else result.error_pf
    as_ratio = result.system == "parallel" and not in_beta

    def drawn(error: np.ndarray) -> np.ndarray:
        return np.clip(1 + error, 1e-12, 1e12) if as_ratio else 100 * error

    y = {family: drawn(values) for family, values in y.items()}
    low = min(v.min() for v in y.values())
    high = max(v.max() for v in y.values())
    traces = _curves(result, x, y)
    if own is not None:
        traces.append(
            theme.points([here], drawn(np.array([own])), "This system", COLOURS[result.copula], 14, "diamond")
        )
    if as_ratio:
        y_axis = theme.log_axis("Independent Pf over true Pf", min(low, 0.5) / 2, max(high, 1) * 2)
    else:
        pad = 0.06 * (max(high, 0) - min(low, 0)) + 1e-6
        y_axis = theme.axis(
            f"Error in {'β' if in_beta else 'Pf'}", ticksuffix="%", range=[min(low, 0) - pad, max(high, 0) + pad]
        )
    shapes = []
    if not in_beta and low < as_ratio - 1e-9:
        shapes.append(theme.shade("y", theme.axis_ends(y_axis)[0], float(as_ratio), "unsafe", "bottom left"))
    return theme.figure(traces, x_axis, y_axis, shapes)


def against_reliability(result: SystemResult, in_beta: bool = False) -> Figure | None:
    if len(result.request.pfs) != 2:
        return None
    larger, smaller = max(result.request.pfs), min(result.request.pfs)
    first = (
        special.ndtr(-np.linspace(0.9, 6.4, 30))
        if result.system == "series"
        else np.geomspace(0.3, 1e-5 * (larger / smaller) ** 0.5, 30)
    )
    found = {
        family: errors(copula, first, first * smaller / larger, result.system)
        for family, copula in _alike(result).items()
    }
    # By the Pf that independence claims, all families share one axis.
    claimed = (
        first + first * smaller / larger * (1 - first) if result.system == "series" else first**2 * smaller / larger
    )
    x_axis = theme.pf_axis([*claimed[[0, -1]], result.independent_pf], "System Pf, ignoring dependence")
    y = {family: each[2 if in_beta else 1] for family, each in found.items()}
    return _error_figure(result, dict.fromkeys(y, claimed), y, x_axis, result.independent_pf, in_beta)


def against_ratio(result: SystemResult) -> Figure | None:
    if len(result.request.pfs) != 2:
        return None
    a, b = result.request.pfs
    ratio = np.geomspace(1, 1000, 25)
    first = (a + b) * ratio / (1 + ratio) if result.system == "series" else np.sqrt(a * b * ratio)
    ratio, first = ratio[first < 1], first[first < 1]
    if len(ratio) < 2:
        return None
    y = {family: errors(copula, first, first / ratio, result.system)[1] for family, copula in _alike(result).items()}
    x_axis = theme.log_axis("Ratio between the modes' Pf", 0.9, 1100)
    return _error_figure(result, dict.fromkeys(y, ratio), y, x_axis, max(a, b) / min(a, b), False)


@memoised
def _density_lines(copula: Copula) -> theme.Spec:
    edges = np.linspace(-_REACH, 4, 64)
    middle = (edges[1:] + edges[:-1]) / 2
    u = special.ndtr(edges)
    if copula.family in ("gaussian", "student") and abs(copula.theta) < 1:  # their joint chances are slow
        at = special.ndtr(middle)
        logs = copula.form.log_density(at[:, None], at) - (middle[:, None] ** 2 + middle**2) / 2
    else:
        logs = np.log(np.maximum(np.diff(np.diff(copula.both(u[:, None], u), axis=0), axis=1), 1e-14))
    found = parts.level_lines(middle, middle, (logs - logs.max()) / np.log(10), (-6.5, -5, -3.5, -2, -0.5))
    return parts.curves([part.round(2) for level in found for part in level], "", COLOURS[copula.family])


def densities(result: SystemResult) -> Figure | None:
    if len(result.request.pfs) != 2:
        return None
    a, b = special.ndtri(result.request.pfs)
    low = min(-_REACH, a - 0.5, b - 0.5)
    corner = (
        ([low, a, a, low], [low, low, b, b])
        if result.system == "parallel"
        else ([low, 4, 4, a, a, low], [low, low, b, b, 4, 4])
    )
    failing = theme.area(*corner, "", theme.RED, 0.2)
    groups = {COPULA_LABELS[family]: [failing, _density_lines(copula)] for family, copula in _alike(result).items()}
    return parts.panels(groups, ("Margin 1", "Margin 2"), (low, 4), (-6, -3, 0, 3))


def tail_function(result: SystemResult) -> Figure:
    z = np.geomspace(1e-9, 0.5, 35)
    traces = []
    for family, copula in _alike(result).items():
        label = f"{COPULA_LABELS[family]} → {copula.tail_dependence:.2f}"
        traces.append(
            theme.line(z, copula.both(z, z) / z, label, COLOURS[family], width=4 if family == result.copula else 1.5)
        )
    return theme.figure(traces, theme.pf_axis(z, "z, each mode's Pf"), theme.axis("L(z)", range=[-0.02, 1.02]))
