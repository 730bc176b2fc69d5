import streamlit as st

from relcore.analyses import pairs, system
from relcore.analyses.system import campaigns, charts
from relcore.analyses.system.modes import has_one_ratio, modes_at
from relcore.analyses.system.request import MOST_MODES, SystemRequest
from relcore.analyses.system.result import SystemResult
from relcore.analyses.system.thresholds import thresholds_table
from relcore.core import wording
from relcore.systems.archimedean import MOST_BY_SUBSETS
from relcore.systems.copulas import COPULA_LABELS, DEFAULT_FREEDOM
from relcore.ui import campaign, controls, inputs, paired, reopen, show, state, targets
from relcore.ui.compute import analyse, compute

CORRELATIONS = [-0.95, *(k / 10 for k in range(-9, 8)), 0.75, 0.8, 0.85, 0.9, 0.95, 0.99]
RATIOS = [1.0, 2.0, 5.0, 10.0, 20.0, 100.0, 1000.0]
TABS = {
    "table": "The figures",
    "joint-density": "Where modes fail together",
    "and-ratio": "When it matters less",
    "l-z": "If one fails, will another?",
    "thresholds": "When to ignore it",
    "your-pairs": "Your paired tests",
}
NO_CURVES = f"Curves are drawn for two modes, or for up to {MOST_BY_SUBSETS} with a correlation from 0 to 0.999."


def possible_correlations(modes: int) -> list[float]:
    return [rho for rho in CORRELATIONS if rho > -1 / (modes - 1)]


def keep_possible(modes: int) -> None:
    state.put(rho=max(state.get("rho"), possible_correlations(modes)[0]))


def error_chart(result: SystemResult) -> None:
    if not charts.draws_curves(result):
        caption = f"This system alone. The bar spans every possible dependence. {NO_CURVES}"
    else:
        caption = "The error of assuming independence, for each shape of dependence (copula) at this correlation."
        if result.system == "parallel" and result.rho < 0:
            caption += " Where a curve is missing, joint failure is rarer still, or impossible."
        if result.system == "parallel" and min(result.request.pfs) < max(result.request.pfs):
            caption += " The curves end where the likeliest mode is sure to fail."
    show.chart(charts.against_reliability(result), caption)


def first_chart(result: SystemResult, specimens: int, seed: int) -> None:
    if not campaigns.can_run(result):
        error_chart(result)
        return
    count, beside = campaign.buttons((result.request, specimens, seed), campaigns.WORKED_OUT)
    if not count:
        error_chart(result)
        return
    run = compute(campaigns.run_campaigns, result, specimens, seed)
    under = int((run.pfs[:count] < 0.99 * result.pf).sum())
    outcome = (
        f"Pf came out over 1% too low {campaign.times(under)}. The last one measured a correlation of "
        f"{run.rhos[count - 1]:.2f}, and reports {wording.probability(run.pfs[count - 1])}"
    )
    campaign.tell(beside, count, outcome)
    caption = (
        f"Each campaign measures the correlation on {specimens} generated specimens. The hill is "
        f"{campaigns.CAMPAIGNS:,} of them. They are told the modes' Pfs and the copula, so real ones would scatter "
        f"more.{'' if campaigns.takes_negative(result) else ' A negative correlation is taken as 0.'}"
    )
    left, right = st.columns([2, 1], gap="medium")
    with left:
        show.chart(charts.campaign_hill(result, run, count), caption)
    with right:
        show.chart(charts.campaign_pairs(result, run, count), "The last one's specimens, in standard deviations.")


def your_pairs() -> None:
    ranking = analyse(pairs.ANALYSIS, paired.choose())
    show.answer(ranking, main=False)
    show.side_by_side(
        (pairs.charts.pair_ranks(ranking), "The pairs by rank, turned so that joint failure is at the bottom left."),
        (
            pairs.charts.empirical_tail(ranking, 0.45),
            "How often one is among the worst when the other is, ± one standard error.",
        ),
    )
    show.note(ranking.request.first.source)
    show.table(*ranking.tables())


with inputs.main():
    help = "The ways in which the system can fail. Every pair of them has the same dependence."
    counts = range(2, MOST_BY_SUBSETS + 1)
    modes = controls.slider("modes", "Number of modes", counts, 2, help, wording.whole, (2, MOST_MODES), keep_possible)
    help = "The linear correlation between any two modes' margins. The more modes, the less they can all oppose."
    rho = controls.slider("rho", "Correlation", possible_correlations(modes), 0.8, help, span=(-1, 1))
    help = "A series system fails when any mode does; a parallel one only when all do."
    kind = controls.choice("system", "System", {"series": "Series", "parallel": "Parallel"}, help, buttons=True)
with inputs.rest():
    target = targets.choose()
    help = "The shape of the dependence. Clayton and Student t tie the extremes together."
    copula = controls.choice("copula", "Copula", COPULA_LABELS, help)
    help = "The likeliest mode's Pf over that of each other mode."
    ratio = controls.slider("ratio", "Ratio between the modes", RATIOS, 1.0, help, span=(1, 1e100))
    with controls.more():
        help = "Of the Student t copula: the fewer, the stronger its tails."
        freedom = controls.number("freedom", "Degrees of freedom", DEFAULT_FREEDOM, help, 1, 1000)
        help = "On each, a campaign measures the margins of two modes."
        specimens = controls.number("specimens_paired", "Specimens in a campaign", 20, help, 5, 500)
        seed = controls.seed()

if not reopen.leads(pairs.ANALYSIS):
    saved = state.visit().opened
    # A saved study's modes are taken as they are: the controls may not be able to make them.
    pfs = saved.pfs if isinstance(saved, SystemRequest) else modes_at(target, modes, ratio, kind)
    result = analyse(system.ANALYSIS, SystemRequest(pfs, copula, "rho", rho, kind, freedom))
    show.answer(result)
    if not has_one_ratio(pfs):
        show.note(
            "The study's modes each have their own Pf. Moving a control makes all but the likeliest equal, with the "
            "same Pf for independent modes."
        )
    first_chart(result, specimens, seed)

with show.tabs(TABS) as tab:
    if modes > 2 and tab in ("joint-density", "l-z", "thresholds", "your-pairs"):
        show.sentence(f"This tab is about one pair of modes, not about all {modes} together.")
    if tab == "joint-density":
        failing = "The system fails" if modes == 2 else "Both fail" if kind == "parallel" else "One of the two fails"
        which = "" if modes == 2 else "The two likeliest modes. "
        caption = f"{which}The same correlation, with different corners. {failing} in the shaded region."
        show.chart(charts.densities(result), caption)
    elif tab == "and-ratio" and not charts.draws_curves(result):
        show.sentence(NO_CURVES)
    elif tab == "and-ratio":
        show.side_by_side(
            (charts.against_reliability(result, True, 0.45), "The same error in β. The diamond is this system."),
            (charts.against_ratio(result, 0.45), "In series, dependence matters less when one mode dominates."),
        )
    elif tab == "l-z":
        caption = (
            "The chance that a second mode fails, given that an equally likely one does. After each arrow is its "
            "limit for very rare failures: the tail dependence."
        )
        show.chart(charts.tail_function(result), caption)
    elif tab == "thresholds":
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
    elif tab == "table":
        show.table(*result.tables())
    else:
        your_pairs()
