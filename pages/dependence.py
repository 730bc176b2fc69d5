import math

import streamlit as st

from relcore.analyses import pairs, system
from relcore.analyses.system import charts
from relcore.analyses.system.request import SystemRequest
from relcore.analyses.system.thresholds import thresholds_table
from relcore.core import wording
from relcore.core.errors import InputError
from relcore.systems.copulas import COPULA_LABELS, DEFAULT_FREEDOM
from relcore.ui import controls, paired, reopen, show, targets
from relcore.ui.compute import analyse, compute

CORRELATIONS = [-0.95, *(k / 10 for k in range(-9, 8)), 0.75, 0.8, 0.85, 0.9, 0.95, 0.99]


def modes_at(target: float, ratio: float, kind: str) -> tuple[float, float]:
    """Two Pfs in this ratio, with which the system just meets the target if they are independent."""
    if kind == "series":
        likelier = 2 * target / (1 + 1 / ratio + math.sqrt((1 + 1 / ratio) ** 2 - 4 * target / ratio))
    else:
        likelier = math.sqrt(target * ratio)
    if likelier >= 1:
        raise InputError("No two modes in this ratio fail together that often. Lower the ratio or the target.")
    return likelier, likelier / ratio


def your_pairs() -> None:
    ranking = analyse(pairs.ANALYSIS, paired.choose())
    show.answer(ranking, main=False)
    show.side_by_side(
        (pairs.charts.pair_ranks(ranking), "The pairs by rank, turned so that joint failure is at the bottom left."),
        (pairs.charts.empirical_tail(ranking), "The measured L(z), with one standard error, against each fit."),
    )
    show.note(ranking.request.first.source)
    show.table(*ranking.tables())


with st.sidebar:
    target = targets.choose()
    help = "The linear correlation between the two modes' margins."
    rho = controls.slider("rho", "Correlation", CORRELATIONS, 0.8, help, span=(-1, 1))
    help = "The shape of the dependence. Clayton and Student t tie the extremes together."
    copula = controls.choice("copula", "Copula", COPULA_LABELS, help)
    help = "The likelier mode's Pf over the other's."
    ratio = controls.slider("ratio", "Ratio between the modes", [1.0, 2.0, 5.0, 10.0, 20.0, 100.0, 1000.0], 1.0, help)
    help = "A series system fails when either mode does; a parallel one only when both do."
    kind = controls.choice("system", "System", {"series": "Series", "parallel": "Parallel"}, help, buttons=True)
    with controls.more():
        help = "Of the Student t copula: the fewer, the stronger its tails."
        freedom = controls.number("freedom", "Degrees of freedom", DEFAULT_FREEDOM, help, 1, 1000)

if not reopen.leads(pairs.ANALYSIS):
    result = analyse(system.ANALYSIS, SystemRequest(modes_at(target, ratio, kind), copula, "rho", rho, kind, freedom))
    show.answer(result)
    caption = "The error of assuming independence, for every family at this correlation."
    show.chart(charts.against_reliability(result), caption)

with show.tabs(["Table", "Joint density", "β and ratio", "L(z)", "Thresholds", "Your pairs"]) as tab:
    if tab == "Joint density":
        caption = "The same correlation, with different corners. The system fails in the shaded region."
        show.chart(charts.densities(result), caption)
    elif tab == "β and ratio":
        show.side_by_side(
            (charts.against_reliability(result, True), "In β the error is far smaller than in Pf."),
            (charts.against_ratio(result), "In series, dependence matters less when one mode dominates."),
        )
    elif tab == "L(z)":
        caption = (
            "The chance that the second mode fails, given that the first does. The legend gives its limit: the "
            "tail dependence."
        )
        show.chart(charts.tail_function(result), caption)
    elif tab == "Thresholds":
        left, middle, right = st.columns(3, gap="medium", vertical_alignment="bottom")
        sizes = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5]
        with left:
            in_beta = controls.slider(
                "beta_error", "Error in β to accept", sizes, 0.01, "The paper takes 5% and 1%.", wording.percent
            )
        with middle:
            in_pf = controls.slider(
                "pf_error", "Error in Pf to accept", sizes, 0.1, "The paper takes 10% and 5%.", wording.percent
            )
        with right:
            all_rhos = controls.toggle("paper_rhos", "The paper's correlations", "0.7 to 0.9, as in its tables.")
        rhos = (0.7, 0.75, 0.8, 0.85, 0.9) if all_rhos else (rho,)
        show.table(compute(thresholds_table, rhos, sorted({0.05, in_beta}), sorted({0.05, in_pf}), freedom))
    elif tab == "Table":
        show.table(*result.tables())
    else:
        your_pairs()
