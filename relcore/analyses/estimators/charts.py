"""The result's charts."""

import numpy as np
from scipy import special

from relcore.analyses.common.estimator_labels import ESTIMATOR_LABELS
from relcore.analyses.estimators.experiment import bootstrap_high_betas
from relcore.analyses.estimators.result import EstimatorStudy
from relcore.analyses.estimators.run import LEVELS, calibration, panel_sample
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.estimation.specimen_counts import exact_high_betas
from relcore.probability.pf_and_beta import beta_from_pf, pfs_from_betas
from relcore.probability.true_populations import POPULATIONS

_PFS = (1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1)
_LEAST_FACTOR = 1e-9  # a smaller one is an arrowhead here


def _lowest_decade(study: EstimatorStudy) -> int:
    """Where the Pf axis starts. Sample size and conservativeness never move it, so the hills are seen to narrow."""
    needed = 2.2 * np.log10(study.pf)
    if study.population in POPULATIONS:
        source = POPULATIONS[study.population]
        endless_fit = pfs_from_betas(source.margins(np.array(source.law.moments[0]), study.pf))
        needed = min(needed, 1.5 * np.log10(theme.on_chart(endless_fit)))
    return next((decade for decade in (-3, -5, -12, -20) if decade <= needed), theme.LOWEST_DECADE)


def distributions(study: EstimatorStudy, in_beta: bool = False, campaigns: int = 0) -> Figure:
    """The study's first `campaigns` are drawn as dots."""
    values = {name: betas if in_beta else np.log10(pfs_from_betas(betas)) for name, betas in study.betas.items()}
    truth = beta_from_pf(study.pf) if in_beta else float(np.log10(study.pf))
    decade = _lowest_decade(study)
    low, high = (min(-1, truth - 1), beta_from_pf(10.0**decade) + 1) if in_beta else (decade, 0)
    place = (lambda v: v) if in_beta else (lambda v: 10.0 ** np.asarray(v))
    rows = {}
    for name, each in values.items():
        safe = wording.whole_percent(study.estimators[name].conservative)
        rows[f"{ESTIMATOR_LABELS[name]}: <b>{safe}</b> safe"] = (name, each)
    dropped = {name: each[:campaigns] for name, each in values.items()} if campaigns else None
    traces, y = parts.ridges(rows, low, high, place, dropped)
    if in_beta:
        x = theme.axis("Estimated β", range=[low, high])
        unsafe = theme.shade("x", truth, high, "unsafe", "top right")
    else:
        x = theme.log_axis("Estimated Pf", 10.0**low, 1)
        unsafe = theme.shade("x", 10.0**low, study.pf, "unsafe")
    return theme.figure(traces, x, y, [unsafe, theme.rule("x", float(place(truth)), "True value")])


def _share_axis(title: str) -> theme.Spec:
    return theme.axis(title, ticksuffix="%", range=[-3, 103])


def promised_against_achieved(study: EstimatorStudy) -> Figure:
    promised = [100 * level for level in LEVELS]
    traces = [theme.line([50, 100], [50, 100], "As promised", theme.GREY, "dot")]
    for name, results in calibration(study.request, study.pf).items():
        if len(results) > 1:
            errors = parts.error_bars([100 * r.conservative_error for r in results])
            achieved = [100 * r.conservative for r in results]
            traces.append(theme.line(promised, achieved, ESTIMATOR_LABELS[name], COLOURS[name], error_y=errors))
    return theme.figure(traces, theme.axis("Promised", ticksuffix="%"), _share_axis("Achieved"))


def price(study: EstimatorStudy) -> Figure:
    traces = []
    factors = [1.0]
    for name, results in calibration(study.request, study.pf).items():
        x = [100 * r.conservative for r in results]
        y = [max(r.overestimate, _LEAST_FACTOR) for r in results]
        factors += y
        marker = {"size": 9, "symbol": ["circle" if factor > _LEAST_FACTOR else "triangle-down" for factor in y]}
        traces.append(theme.line(x, y, ESTIMATOR_LABELS[name], COLOURS[name], mode="lines+markers", marker=marker))
    y_axis = theme.log_axis("Times the true Pf, one time in 20", min(factors) / 2, max(factors) * 1.5)
    return theme.figure(traces, _share_axis("Achieved conservativeness"), y_axis)


def overestimates(study: EstimatorStudy, in_beta: bool = False) -> Figure:
    traces = []
    shown = [1.0]
    pfs = np.array(_PFS)
    colours = dict(zip((100, 200, 500, study.n), theme.SHADES, strict=False))
    for n, colour in sorted(colours.items()):
        repetitions = 400 if study.repetitions < 5000 else 5000
        curves = {
            "solid": bootstrap_high_betas(n, _PFS, study.confidence, repetitions, study.seed),
            "dash": exact_high_betas(n, pfs, study.confidence),
        }
        for dash, betas in curves.items():
            y = 100 * (1 + betas / special.ndtri(pfs)) if in_beta else pfs_from_betas(betas) / pfs
            shown += y.tolist()
            traces.append(theme.line(pfs, y, f"{n:,} tests" if dash == "solid" else "", colour, dash))
    y_axis = (
        theme.axis("β too low by", ticksuffix="%", rangemode="tozero")
        if in_beta
        else theme.log_axis("Times the true Pf", 1, max(shown) * 1.5)
    )
    return theme.figure(traces, theme.pf_axis(_PFS, "True Pf"), y_axis)


def panel_normality(study: EstimatorStudy) -> Figure | None:
    if study.request.panel is None:
        return None
    sample = panel_sample(study.request.panel, study.seed)
    kept = parts.thinned(sample.n)
    scores = special.ndtri((kept + 0.5) / sample.n)
    seen = (np.sort(sample.array)[kept] - sample.mean) / sample.std
    traces = [
        theme.line([-3.5, 3.5], [-3.5, 3.5], "Normal", theme.GREY),
        theme.points(scores, seen, "1,000 panels", theme.BLUE, 5),
    ]
    return theme.figure(traces, theme.axis("Normal score"), theme.axis("Standardised margin"), height=320)
