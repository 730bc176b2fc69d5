"""The result's charts."""

import numpy as np
from scipy import special

from relcore.analyses.assess.result import Assessment
from relcore.analyses.common.estimator_labels import ESTIMATOR_LABELS
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure, Spec
from relcore.core import wording
from relcore.estimation.batches import inferences
from relcore.estimation.fitted_families import EVERY_FAMILY
from relcore.estimation.sample import plotting_positions
from relcore.probability.pf_and_beta import beta_from_pf, pfs_from_betas

_FITS = ("classical", "rms_fit", "csp", "cec", "ks_fit", "csp_ks", "cec_ks")


def _family_row(result: Assessment, name: str) -> tuple[str, str, float, float | None, float | None]:
    bound = result.families[name]
    label = wording.capital(EVERY_FAMILY[name].label)
    colour = "weibull" if name == "gumbel_min" else name
    if name == result.governing_family:
        return f"<b>{label} (decides)</b>", colour, bound.pf or 0, bound.lower_pf, bound.pf
    if bound.fit.status == "failed":
        label += " (poor fit)"
    return label, colour, bound.pf or 0, bound.lower_pf, bound.pf


def overview(result: Assessment) -> Figure:
    """With no family named, the bound under each plausible one; else every estimate under the one named."""
    if not result.family_named and result.governing_family is not None:
        worst_first = sorted(result.finding.in_play, key=lambda name: result.families[name].beta or 0)
        return parts.estimate_rows([_family_row(result, name) for name in worst_first], result.target_pf)
    rows = [
        (label, name, pf, None, None)
        if place
        else (f"<b>{label}</b>", "exact", result.governing_pf, result.lower_pf, result.upper_pf)
        for place, (name, label) in enumerate(result.estimate_labels().items())
        if (pf := result.estimates[name].pf) is not None
    ]
    return parts.estimate_rows(rows, result.target_pf)


def by_family(result: Assessment) -> Figure | None:
    if result.governing_family is None:
        return None
    rows = [_family_row(result, name) for name, bound in result.families.items() if bound.pf is not None]
    return parts.estimate_rows(rows, result.target_pf)


def _fit_line(name: str, x: np.ndarray, y: np.ndarray) -> Spec:
    by_distance = "ks" in name
    dash, shown = ("dot", "legendonly") if by_distance else ("solid", True)
    return theme.line(x, y, ESTIMATOR_LABELS[name], COLOURS[name], dash, 2, visible=shown)


def probability_plot(result: Assessment) -> Figure | None:
    """On the governing family's own paper, where a good fit is a straight line."""
    if (family := result.governing_family) is None:
        return None
    sample = result.governing_sample
    limit = result.request.limit
    bounding = inferences(sample, family, result.bound == "pooled")
    inference = bounding[0]
    curves = result.curves if family == result.family else {"classical": inference.curve}
    standard = inference.curve.family.standard
    sign = limit.sign
    values, positions = plotting_positions(sample)
    kept = parts.thinned(len(values))
    edge = beta_from_pf(0.3 / sample.n)
    far = max(edge, beta_from_pf(result.target_pf or 0.5), min(inference.curve.beta(limit), 8)) + 0.2
    scores = -sign * np.linspace(far, -edge, 12)
    z = standard.from_score(scores)
    levels = np.array([[result.confidence], [1 - result.confidence]])
    lows, highs = np.stack([each.quantile_bound(scores, levels) for each in bounding], axis=1)
    low, high = lows.min(axis=0), highs.max(axis=0)
    traces = [
        theme.area(
            [*low, *high[::-1]], [*z, *z[::-1]], f"{wording.percent(result.confidence)} bounds", COLOURS["exact"]
        )
    ]
    traces += [_fit_line(name, curves[name].value_at(z), z) for name in _FITS if name in curves]
    ranked = sample.sides[np.lexsort((sample.sides, sample.array))]
    is_under = ranked[ranked <= 0] < 0
    for name, symbol, own in (("Tests", "circle", ~is_under), ("Under this value", "triangle-left-open", is_under)):
        if len(places := kept[own[kept]]):
            traces.append(
                theme.points(values[places], standard.quantile(positions[places]), name, theme.BLUE, 7, symbol)
            )
    if sample.runouts:
        stopped = np.unique(sample.array[sample.sides > 0])[:300]
        traces.append(
            theme.points(
                stopped, [z.max() - 0.03 * np.ptp(z)] * len(stopped), "Run-outs", theme.BLUE, 9, "triangle-right-open"
            )
        )
    marks = [0.99, 0.9, 0.5, 0.1, *(10.0**-k for k in range(2, 31, 1 if far < 5 else 2 if far < 8 else 4))]
    marks = marks if standard.skew * sign >= 0 else [0.9, *marks[3:]]
    y = theme.axis(
        f"Chance of a value {limit.side} this ({EVERY_FAMILY[family].label} paper)",
        tickvals=standard.from_score(sign * special.ndtri(marks)).tolist(),
        ticktext=[f"{p:g}" if p >= 0.01 else wording.power_of_ten(p) for p in marks],
        range=sorted([float(z[0]), float(z[-1])]),
    )
    shapes = [theme.rule("x", limit.value, "Limit")]
    if result.target_pf is not None:
        shapes.append(
            theme.rule("y", float(standard.from_score(-sign * beta_from_pf(result.target_pf))), "Target", dash="dot")
        )
    x = theme.axis(theme.text(sample.name), type="log" if inference.curve.family.on_logs else "linear")
    return theme.figure(traces, x, y, shapes, 400)


def empirical_cdf(result: Assessment) -> Figure | None:
    if "csp" not in result.curves:
        return None
    sample = result.governing_sample
    limit = result.request.limit
    values, kept = np.sort(sample.array), parts.thinned(sample.n)
    classical = result.curves["classical"]
    ends = classical.standardise(values[[0, -1]])
    x = classical.value_at(np.linspace(ends[0] - 1.5, ends[1] + 1.5, 120))
    steps = [x[0], *values[kept], x[-1]], [0, *((kept + 1) / sample.n), 1]
    traces = [theme.line(*steps, "Tests", theme.BLUE, shape="hv")]
    traces += [_fit_line(name, x, classical.family.standard.cdf(result.curves[name].standardise(x))) for name in _FITS]
    shapes = [theme.rule("x", limit.value, "Limit")] if x[0] <= limit.value <= x[-1] else []
    return theme.figure(traces, theme.axis(theme.text(sample.name)), theme.axis("Share of values at or below"), shapes)


def bootstrap_distribution(result: Assessment) -> Figure | None:
    if not len(result.resampled):
        return None
    logs = np.log10(theme.on_chart(pfs_from_betas(result.resampled)))
    marked = {n: pf for n in ("classical", "bootstrap_percentile", "bootstrap_cvar") if (pf := result.estimates[n].pf)}
    start = min(np.quantile(logs, 0.03), np.log10(theme.on_chart(min(marked.values())))) - 0.05
    edges = np.linspace(start, logs.max() + 0.05, 46)
    label = f"{len(logs):,} resamples ({np.sum(logs < start):,} further left)"
    traces = [parts.histogram(10**logs, 10**edges, label, theme.GREY)]
    height = 1.05 * max(traces[0]["y"])
    for name, pf in marked.items():
        label = f"{ESTIMATOR_LABELS[name]} {wording.probability(pf)}"
        traces.append(theme.line([float(theme.on_chart(pf))] * 2, [0, height], label, COLOURS[name]))
    return theme.figure(
        traces, theme.pf_axis(10 ** edges[[0, -1]], "Classical Pf of a resample"), theme.axis("Resamples")
    )
