"""Charts of the Bounds page."""

import numpy as np

from relcore.analyses.known_bounds.run import BOUND_LABELS, KnownBounds
from relcore.analyses.sample_bounds.run import SampleBounds
from relcore.bounds.chernov import moment_bounds
from relcore.bounds.chernov_estimates import COVERAGE_SIZES, Series, direct_curve
from relcore.charts import theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.probability.true_populations import POPULATIONS


def against_margin(result: KnownBounds) -> Figure:
    total, target, needed = result.total, result.target_pf, result.margins_needed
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


def estimates(result: SampleBounds) -> Figure:
    rows = [(label, name, pf, None, None) for label, name, pf, _ in result._rows() if pf is not None]
    return theme.estimate_rows(rows, result.request.true_pf, "True Pf")


def estimated_function(result: SampleBounds) -> Figure | None:
    direct, moments = result.direct, result.moments
    if direct.s == 0 or direct.pf < 1e-30:
        return None
    t = np.linspace(0, -1.35 * min(direct.s, moments.s or 0), 50)
    log_g, cov = np.array([direct_curve(result.margins, each)[:2] for each in t[:, None]])[:, :, 0].T
    g = np.exp(np.clip(log_g, -70, 10))
    traces = [
        theme.band(-t, g * (1 - cov), g * (1 + cov), "± one standard error", COLOURS["direct"]),
        theme.line(-t, g, "Direct", COLOURS["direct"]),
        theme.points([direct.s], [direct.pf], "", COLOURS["direct"], 12),
    ]
    if moments.pf is not None:
        series = Series(result.margins, moments.order)
        curve = np.exp(np.clip([series.log_g(each) for each in t], -70, 10))
        traces.append(theme.line(-t, curve, f"Moments to order {moments.order}", COLOURS["moments"], "dash"))
        traces.append(theme.points([moments.s], [moments.pf], "", COLOURS["moments"], 12))
    truth = result.request.true_pf
    shapes = [] if truth is None else [theme.rule("y", truth, "True Pf", theme.GREY)]
    return theme.figure(
        traces, theme.axis("s, per standard deviation"), theme.pf_axis([1, g.min(), truth], "G(s)"), shapes
    )


def coverage(shares: dict[str, list[float]], repetitions: int) -> Figure:
    traces = []
    for name, values in shares.items():
        share = np.array(values)
        errors = theme.error_bars(100 * np.sqrt(share * (1 - share) / repetitions))
        label = wording.capital(POPULATIONS[name].label)
        traces.append(theme.line(COVERAGE_SIZES, 100 * share, label, COLOURS[name], error_y=errors))
    y = theme.axis("Estimate at or above the true Pf", ticksuffix="%", range=[0, 104])
    return theme.figure(traces, theme.axis("Sample size", type="log", tickvals=list(COVERAGE_SIZES)), y)


FIGURES = {
    "KnownBounds": {"Bounds against the margin": against_margin, "G(s) and its minimum": generating_function},
    "SampleBounds": {"Estimates from the sample": estimates, "G(s) from the sample": estimated_function},
}
