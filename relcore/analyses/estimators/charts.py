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

_PFS = (1e-9, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1)


def distributions(study: EstimatorStudy, in_beta: bool = False, campaigns: int = 0) -> Figure:
    """The study's first `campaigns` are drawn as dots."""
    values = {name: betas if in_beta else np.log10(pfs_from_betas(betas)) for name, betas in study.betas.items()}
    truth = beta_from_pf(study.pf) if in_beta else float(np.log10(study.pf))
    low, high = np.quantile(np.concatenate(list(values.values())), [0.01, 0.99])
    low, high = (low, min(high, 2.5 * abs(truth) + 3)) if in_beta else (max(low, 3 * truth - 3, -30), high)
    pad = 0.06 * (max(high, truth) - min(low, truth)) + 1e-3
    low, high = min(low, truth) - pad, max(high, truth) + pad
    place = (lambda v: v) if in_beta else (lambda v: 10.0 ** np.asarray(v))
    rows = {}
    for name, each in values.items():
        safe = wording.whole_percent(study.estimators[name].conservative)
        rows[f"{ESTIMATOR_LABELS[name]}: <b>{safe}</b> safe"] = (name, each)
    dropped = {name: each[:campaigns] for name, each in values.items()} if campaigns else None
    traces, y = parts.ridges(rows, low, high if in_beta else min(high, 0), place, dropped)
    if in_beta:
        x = theme.axis("Estimated β", range=[low, high])
        unsafe = theme.shade("x", truth, high, "unsafe", "top right")
    else:
        x = theme.log_axis("Estimated Pf", 10**low, 10**high)
        unsafe = theme.shade("x", 10**low, study.pf, "unsafe: under the truth")
    return theme.figure(traces, x, y, [unsafe, theme.rule("x", float(place(truth)), "True value")])


def promised_against_achieved(study: EstimatorStudy) -> Figure:
    promised = [100 * level for level in LEVELS]
    traces = [theme.line([50, 100], [50, 100], "As promised", theme.GREY, "dot")]
    for name, results in calibration(study.request, study.pf).items():
        if len(results) > 1:
            errors = parts.error_bars([100 * r.conservative_error for r in results])
            achieved = [100 * r.conservative for r in results]
            traces.append(theme.line(promised, achieved, ESTIMATOR_LABELS[name], COLOURS[name], error_y=errors))
    return theme.figure(traces, theme.axis("Promised", ticksuffix="%"), theme.axis("Achieved", ticksuffix="%"))


def price(study: EstimatorStudy) -> Figure:
    traces = []
    factors = [1.0]
    for name, results in calibration(study.request, study.pf).items():
        x = [100 * r.conservative for r in results]
        y = [max(r.overestimate, 1e-9) for r in results]
        factors += y
        traces.append(theme.line(x, y, ESTIMATOR_LABELS[name], COLOURS[name], mode="lines+markers", marker={"size": 9}))
    y_axis = theme.log_axis("Times the true Pf, one time in 20", min(factors) / 1.5, max(factors) * 1.5)
    return theme.figure(traces, theme.axis("Achieved conservativeness", ticksuffix="%"), y_axis)


def overestimates(study: EstimatorStudy, in_beta: bool = False) -> Figure:
    traces = []
    shown = [1.0]
    pfs = np.array(_PFS)
    for n, colour in zip(sorted({study.n, 100, 200, 500}), theme.SHADES, strict=False):
        repetitions = 400 if study.repetitions < 5000 else 5000
        curves = {
            "solid": bootstrap_high_betas(n, _PFS, study.confidence, repetitions, study.seed),
            "dash": exact_high_betas(n, pfs, study.confidence),
        }
        for dash, betas in curves.items():
            y = 100 * (1 + betas / special.ndtri(pfs)) if in_beta else pfs_from_betas(betas) / pfs
            shown += y.tolist()
            traces.append(theme.line(pfs, y, f"n = {n:,}" if dash == "solid" else "", colour, dash))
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
