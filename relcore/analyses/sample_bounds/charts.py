"""The result's charts."""

import numpy as np

from relcore.analyses.sample_bounds.campaigns import Campaigns
from relcore.analyses.sample_bounds.result import SampleBounds
from relcore.bounds.chernov_estimates import COVERAGE_SIZES, Series, direct_curve
from relcore.charts import parts, theme
from relcore.charts.hills import pf_hills
from relcore.charts.line_labels import Named, labelled_figure, level
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.probability.true_populations import POPULATIONS

_LOWEST_PF = 1e-12  # under every true Pf of the slider, so that the axis holds still


def _truth(pf: float, x_axis: theme.Spec) -> list[theme.Spec]:
    """Its line, and the unsafe side of it."""
    line = theme.rule("x", pf, f"True Pf {wording.chosen(pf)}", side="right" if pf > 0.01 else "")
    return [line, theme.shade("x", theme.axis_ends(x_axis)[0], pf)]


def estimates(result: SampleBounds) -> Figure:
    """An estimate under the axis is an arrowhead at its end."""
    truth = result.request.true_pf
    low = min(_LOWEST_PF, (truth or 1) / 1000)
    rows = [(label, name, pf) for label, name, pf, _ in result.method_rows() if pf is not None]
    labels = [f"{label}: <b>{theme.text(wording.probability(pf))}</b>" for label, _, pf in rows]
    dots = theme.points(
        [max(pf, low) for *_, pf in rows],
        range(len(rows)),
        "",
        [COLOURS[name] for _, name, _ in rows],
        15,
        ["circle" if pf >= low else "triangle-left" for *_, pf in rows],
        hoverinfo="skip",
        cliponaxis=False,
    )
    x_axis = theme.log_axis("Probability of failure", low / 1.5, 1.5)
    y_axis = theme.axis("", tickvals=list(range(len(rows))), ticktext=labels, range=[len(rows) - 0.5, -0.5])
    shapes = [] if truth is None else _truth(truth, x_axis)
    margin = {"l": 190, "r": 16, "t": 28, "b": 10}  # wide enough for any figure, or the axis would shift with them
    return theme.figure([dots], x_axis, y_axis, shapes, 260, margin=margin)


def campaign_hills(campaigns: Campaigns, truth: float, count: int) -> Figure:
    """What the campaigns report, with the first `count` as dots."""
    labels = {"binomial": "Binomial bound", "direct": "Chernov, direct", "moments": "Chernov, moments"}
    logs = {name: np.log10(theme.on_chart(pfs)) for name, pfs in campaigns.pfs.items()}
    dropped = {name: each[:count][np.isfinite(each[:count])] for name, each in logs.items()}
    rows = {labels[name]: (name, each[np.isfinite(each)]) for name, each in logs.items() if len(dropped[name])}
    low = min(np.log10(truth) - 1, *(np.quantile(each, 0.01) for _, each in rows.values()))
    high = -0.02 * low
    traces, y_axis = pf_hills(rows, low, high, dropped)
    x_axis = theme.log_axis("Pf that a campaign reports", 10**low, 10**high, hoverformat=".2e")
    return theme.figure(traces, x_axis, y_axis, _truth(truth, x_axis))


def estimated_function(result: SampleBounds) -> Figure | None:
    direct, moments = result.direct, result.moments
    if direct.s == 0 or direct.pf < 1e-30:
        return None
    t = np.linspace(0, -1.35 * min(direct.s, moments.s or 0), 40)
    log_g, cov = np.array([direct_curve(result.margins, each)[:2] for each in t[:, None]])[:, :, 0].T
    g = np.exp(np.clip(log_g, -80, 10))
    truth = result.request.true_pf
    x_axis = theme.axis("s, per standard deviation", range=[-t[-1], 0])
    lowest = min(direct.pf, moments.pf or 1, truth or 1)
    y_axis = theme.pf_axis([1, lowest / 3], "Estimate of G(s)")
    traces = [
        theme.band(-t, g * (1 - cov), g * (1 + cov), "", COLOURS["direct"]),
        theme.line(-t, g, "Direct", COLOURS["direct"]),
        theme.points([direct.s], [direct.pf], "", COLOURS["direct"], 12),
    ]
    names = [Named(-t, g, "Direct", COLOURS["direct"], (direct.s, direct.pf))]
    if moments.pf is not None and moments.s is not None:
        series = Series(result.margins, moments.order)
        along = np.unique([*t, -moments.s])
        curve = np.exp(np.clip([series.log_g(each) for each in along], -80, 10))
        label = f"Moments to order {moments.order}"
        traces.append(theme.line(-along, curve, label, COLOURS["moments"], "dash"))
        traces.append(theme.points([moments.s], [moments.pf], "", COLOURS["moments"], 12))
        names.append(Named(-along, curve, label, COLOURS["moments"], (moments.s, moments.pf)))
    shapes = []
    if truth is not None:
        shapes.append(theme.rule("y", truth))
        names.append(level(truth, x_axis, "True Pf", theme.RED))
    return labelled_figure(names, traces, x_axis, y_axis, shapes)


def coverage(shares: dict[str, list[float]], repetitions: int) -> Figure:
    traces, names = [], []
    for name, values in shares.items():
        share = np.array(values)
        errors = parts.error_bars(100 * np.sqrt(share * (1 - share) / repetitions))
        label = wording.capital(POPULATIONS[name].label)
        traces.append(theme.line(COVERAGE_SIZES, 100 * share, label, COLOURS[name], error_y=errors))
        names.append(Named(COVERAGE_SIZES, 100 * share, label.partition(" (")[0], COLOURS[name]))
    sizes = list(COVERAGE_SIZES)
    x_axis = theme.log_axis("Sample size", sizes[0] / 1.2, sizes[-1] * 1.2, tickvals=sizes, ticktext=sizes)
    y_axis = theme.axis("Estimate on the safe side", ticksuffix="%", range=[-10, 112], dtick=25)
    return labelled_figure(names, traces, x_axis, y_axis)
