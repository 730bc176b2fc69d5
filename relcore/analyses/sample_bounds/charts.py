"""The result's charts."""

import numpy as np

from relcore.analyses.sample_bounds.result import SampleBounds
from relcore.bounds.chernov_estimates import COVERAGE_SIZES, Series, direct_curve
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.probability.true_populations import POPULATIONS


def estimates(result: SampleBounds) -> Figure:
    rows = [(label, name, pf, None, None) for label, name, pf, _ in result.method_rows() if pf is not None]
    return parts.estimate_rows(rows, result.request.true_pf, "True Pf")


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
        errors = parts.error_bars(100 * np.sqrt(share * (1 - share) / repetitions))
        label = wording.capital(POPULATIONS[name].label)
        traces.append(theme.line(COVERAGE_SIZES, 100 * share, label, COLOURS[name], error_y=errors))
    y = theme.axis("Estimate at or above the true Pf", ticksuffix="%", range=[0, 104])
    return theme.figure(traces, theme.axis("Sample size", type="log", tickvals=list(COVERAGE_SIZES)), y)
