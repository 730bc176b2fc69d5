"""The result's charts."""

import numpy as np
from scipy import special

from relcore.analyses.system import modes
from relcore.analyses.system.campaigns import Campaigns
from relcore.analyses.system.result import SystemResult
from relcore.charts import parts, theme
from relcore.charts.hills import pf_hills
from relcore.charts.line_labels import Named, labelled_figure
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.core.arrays import Array, Numbers
from relcore.core.cache import memoised
from relcore.probability.pf_and_beta import SMALLEST_PF
from relcore.systems.copulas import COPULA_LABELS, Copula, copula_for, independent_pf
from relcore.systems.curves import has_curves, system_pfs

_REACH = 6.5
_CLAIMED = (1e-10, 0.3)


def _alike(result: SystemResult) -> dict[str, Copula]:
    """Every family that can take this correlation, the result's own first."""
    rho = round(float(np.clip(result.rho, -0.999, 0.999)), 6)
    others = [family for family in COPULA_LABELS if family != result.copula and (rho >= 0 or family != "gumbel")]
    return {result.copula: result.fitted} | {f: copula_for(f, "rho", rho, result.request.freedom) for f in others}


def draws_curves(result: SystemResult) -> bool:
    return has_curves(len(result.request.pfs), result.rho)


@memoised
def _true_pfs(copulas: dict[str, Copula], pfs: Array, system: str) -> dict[str, Array]:
    return {family: system_pfs(copula, pfs, system) for family, copula in copulas.items()}


def _error(claimed: Numbers, true: Numbers, system: str, in_beta: bool) -> Array:
    """As it is drawn; NaN where it has no meaning."""
    true = np.where(np.asarray(true) > SMALLEST_PF, true, np.nan)
    if in_beta:
        return 100 * np.abs(special.ndtri(claimed) / special.ndtri(np.where(true < 0.5, true, np.nan)) - 1)
    return claimed / true if system == "parallel" else 100 * (claimed / true - 1)


def _error_axis(result: SystemResult, in_beta: bool) -> theme.Spec:
    """Wide enough for any positive correlation, so that it holds still."""
    count = len(result.request.pfs)
    most = 100 * (count - 1)
    if in_beta:
        top = most if result.system == "parallel" else 80
        return theme.axis("Error in β", ticksuffix="%", range=[-0.1 * top, top])
    if result.system == "series":
        return theme.axis("Pf overstated by", ticksuffix="%", range=[-0.16 * most, 1.08 * most])
    least = _CLAIMED[0] ** (1 - 1 / count) / 3
    return theme.log_axis("Claimed Pf over true Pf", least, 5 if result.rho >= 0 else 1 / least)


def _error_figure(
    result: SystemResult, x: Array, pfs: Array, x_axis: theme.Spec, here: float | None, in_beta: bool, width: float
) -> Figure:
    """`pfs` holds the modes' Pfs at each x, and `here` is the x of the result's own system."""
    system = result.system
    claimed = independent_pf(pfs, system)
    y_axis = _error_axis(result, in_beta)
    low, high = theme.axis_ends(y_axis)
    traces: list[theme.Spec] = []
    names = []
    for family, true in _true_pfs(_alike(result), pfs, system).items():
        y = _error(claimed, true, system, in_beta)
        label = COPULA_LABELS[family]
        traces.insert(0, theme.line(x, y, label, COLOURS[family], width=4 if family == result.copula else 1.5))
        names.append(Named(x, y, label, COLOURS[family]))
    own = float(_error(result.independent_pf, result.pf, system, in_beta))
    if here is not None and np.isfinite(own):
        shown = min(max(own, low), high)
        symbol = "diamond" if shown == own else "triangle-up" if own > high else "triangle-down"
        label = "This system" if shown == own else "This system: off the chart"
        traces.append(theme.points([here], [shown], label, COLOURS[result.copula], 15, symbol, cliponaxis=False))
        crowded = width < 1 and shown == own  # the caption names it
        names.insert(0, Named([here], [shown], "" if crowded else label, COLOURS[result.copula]))
    if in_beta:
        return labelled_figure(names, traces, x_axis, y_axis, width=width)
    ends = theme.axis_ends(x_axis)
    names.append(Named(ends, [low, low], "Unsafe side", theme.RED, (ends[1], low)))
    unsafe = theme.shade("y", low, 1 if system == "parallel" else 0)
    return labelled_figure(names, traces, x_axis, y_axis, [unsafe], width)


def _this_system_alone(result: SystemResult) -> Figure:
    least, most = result.any_dependence
    rows = [
        ("Ignoring dependence", "independent", result.independent_pf, None, None),
        ("With dependence", "dependent", result.pf, least, most),
    ]
    return parts.estimate_rows(rows, None)


def against_reliability(result: SystemResult, in_beta: bool = False, width: float = 1.0) -> Figure | None:
    """The modes keep their proportions. Where curves would take too long, it shows the result's system alone."""
    if not draws_curves(result):
        return None if in_beta else _this_system_alone(result)
    shares = (np.array(result.request.pfs) / max(result.request.pfs))[:, None]
    shares = np.exp(np.log(shares).round(10))  # the same for every target, and so cached
    low = min(_CLAIMED[0], result.independent_pf)
    high = min(max(_CLAIMED[1], result.independent_pf), 1 - 1e-12)
    # In parallel the curves end where the likeliest mode is sure to fail.
    end = min(high, (1 - 1e-9) * shares.prod()) if result.system == "parallel" else high
    # By the Pf that independence claims, all families share one axis. The curves bend most at high Pf.
    claimed = end * (min(low, end / 10) / end) ** (np.linspace(1, 0, 26) ** 1.4)
    x_axis = theme.log_axis("System Pf claimed by ignoring dependence", low / 1.5, high * 1.5, hoverformat=".2e")
    pfs = modes.scaled(shares, claimed, result.system)
    return _error_figure(result, claimed, pfs, x_axis, result.independent_pf, in_beta, width)


def against_ratio(result: SystemResult, width: float = 1.0) -> Figure | None:
    own = result.request.pfs
    if not draws_curves(result) or result.independent_pf >= 1:
        return None
    here = modes.ratio_of(own, result.system)
    most = max(1000, here)
    possible = result.independent_pf ** (-1 / (len(own) - 1)) * (1 - 1e-9) if result.system == "parallel" else most
    ratio = max(min(most, possible), 1) ** (np.linspace(0, 1, 26) ** 2)
    pfs = modes.scaled(modes.proportions(len(own), ratio), result.independent_pf, result.system)
    x_axis = theme.log_axis("Likeliest mode's Pf over each other's", 0.8, 1.25 * most)
    return _error_figure(result, ratio, pfs, x_axis, here if modes.has_one_ratio(own) else None, False, width)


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


def densities(result: SystemResult) -> Figure:
    """Of more than two modes, the two likeliest."""
    pfs = result.request.pfs
    a, b = np.minimum(special.ndtri(pfs if len(pfs) == 2 else sorted(pfs, reverse=True)[:2]), 4)
    low = min(-_REACH, a - 0.3, b - 0.3)
    corner = (
        ([low, a, a, low], [low, low, b, b])
        if result.system == "parallel"
        else ([low, 4, 4, a, a, low], [low, low, b, b, 4, 4])
    )
    failing = theme.area(*corner, "", theme.RED, 0.2)
    alike = _alike(result)
    groups = {label: [failing, _density_lines(alike[f])] for f, label in COPULA_LABELS.items() if f in alike}
    return parts.panels(groups, ("Margin of mode 1, in standard deviations", "Mode 2"), (low, 4), (-6, -3, 0, 3))


def tail_function(result: SystemResult) -> Figure:
    z = np.geomspace(1e-9, 0.5, 35)
    traces: list[theme.Spec] = []
    names = []
    for family, copula in _alike(result).items():
        chance = 100 * copula.both(z, z) / z
        label = COPULA_LABELS[family]
        traces.insert(0, theme.line(z, chance, label, COLOURS[family], width=4 if family == result.copula else 1.5))
        names.append(Named(z, chance, f"{label} → {copula.tail_dependence:.0%}", COLOURS[family]))
    y_axis = theme.axis("The other fails too, L(z)", ticksuffix="%", range=[-12, 110], dtick=25)
    return labelled_figure(names, traces, theme.log_axis("Each mode's Pf, z", 7e-10, 0.7, hoverformat=".2e"), y_axis)


def campaign_hill(result: SystemResult, campaigns: Campaigns, count: int) -> Figure:
    """What the campaigns report, with the first `count` as dots."""
    logs = np.log10(theme.on_chart(campaigns.pfs))
    true, claimed = theme.on_chart([result.pf, result.independent_pf])
    marks = [*np.quantile(logs, [0.005, 0.995]), *np.log10([true, claimed])]
    pad = 0.02 + 0.3 * np.ptp(marks)
    low = min(marks) - pad
    high = min(max(marks) + pad, 0)
    traces, y_axis = pf_hills({"": (result.copula, logs)}, low, high, {result.copula: logs[:count]})
    x_axis = theme.log_axis("System Pf that a campaign reports", 10**low, 10**high, hoverformat=".2e")
    if high - low < 1:
        ticks = sorted({float(f"{each:.2g}") for each in np.logspace(low, high, 7)[1:-1]})
        x_axis |= {"tickvals": ticks, "ticktext": [wording.probability(tick) for tick in ticks]}
    # The two names point away from each other.
    left, right = ("right", "left") if true < claimed else ("left", "right")
    shapes = [
        theme.rule("x", true, "True Pf" if result.pf >= true else "Truth: lower", theme.GREY, "solid", left),
        theme.rule("x", claimed, "Independent", COLOURS["independent"], side=right),
    ]
    return theme.figure(traces, x_axis, y_axis, shapes)


def campaign_pairs(result: SystemResult, campaigns: Campaigns, count: int) -> Figure:
    """The specimens of campaign number `count`."""
    first, second = campaigns.margins[:, count - 1].astype(float).round(2)
    x, y = (theme.axis(f"Margin of mode {mode}", range=[-4, 4]) for mode in (1, 2))
    return theme.figure(
        [theme.points(first, second, "", theme.faint(COLOURS[result.copula], 0.75), 9)], x, y, height=270
    )
