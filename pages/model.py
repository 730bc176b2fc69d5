from functools import partial

import streamlit as st

from relcore.analyses import simulate
from relcore.analyses.simulate import charts, picture
from relcore.analyses.simulate.mode_dependence import mode_dependence
from relcore.analyses.simulate.request import SimulateRequest
from relcore.analyses.simulate.result import Simulation, methods_table
from relcore.core import wording
from relcore.core.errors import InputError
from relcore.estimation.fitted_families import FAMILIES
from relcore.models.model import Model
from relcore.simulation import family_choice
from relcore.simulation.dispatch import every_method
from relcore.simulation.outcome import METHOD_LABELS
from relcore.ui import (
    by_hand,
    controls,
    doubts,
    editor,
    inputs,
    model_form,
    reopen,
    rounds,
    show,
    state,
    targets,
    what_if,
)
from relcore.ui.compute import analyse, compute
from relcore.ui.navigation import script

TABS = {
    "edit": "As it is read",
    "what-to-change": "What to change",
    "what-if": "What if",
    "factors": "Factors",
    "variables": "What matters",
    "modes": "Modes",
    "failure-region": "Where it fails",
    "tests": "More tests",
    "convergence": "Accuracy",
    "methods": "Methods",
    "your-solver": "Your solver",
}
OWN_ANSWER = ("what-if", "your-solver")
NEED_MORE_RUNS = ("modes", "failure-region", "methods", "tests")


def region(result: Simulation) -> None:
    ranked = sorted(result.names, key=lambda name: -result.importance.get(name, 0))
    if len(ranked) < 2:
        show.note("A region needs two variables.")
        return
    left, right = st.columns(2)
    with left:
        first = controls.choice("across", "Across", {n: n for n in ranked}, "The horizontal variable.", private=True)
    with right:
        second = controls.choice(
            "up", "Up", {n: n for n in ranked if n != first}, "The vertical variable.", private=True
        )
    caption = "Other variables are held at a typical failure, so some failed draws can lie outside the shading."
    show.chart(charts.failure_region(result, (first, second)), caption)


def factors(result: Simulation) -> None:
    review = result.review
    modes = review.likeliest_first()
    mode = modes[0]
    if len(modes) > 1:
        with st.container(width=320):
            mode = controls.choice("factors_of", "Mode", {n: n for n in modes}, "The likeliest first.", private=True)
    if table := review.factors_table(mode):
        show.table(table)
    else:
        show.sentence(
            f"There are no partial factors for {mode}: they take one design point, and it has none or several."
        )
    if figure := charts.capacity_and_demand(result, mode):
        factor = wording.times(review.safety_factors[mode].central_factor)
        show.chart(figure, f"The safety factor of {factor} is the ratio of the dotted lines. The tails decide the Pf.")


def what_to_change(result: Simulation) -> None:
    if not result.levers:
        show.sentence("The slopes of β need design points that account for this Pf, and there are none. Try “What if”.")
        return
    show.sentence(result.review.best_change())
    show.chart(charts.levers(result), "Each change alone, to first order. “What if” gives a larger change in full.")
    show.table(result.review.levers_table())


def ways_out(result: Simulation) -> doubts.Actions:
    asked = result.request
    naming = []
    if any(doubt.name == "family" for doubt in result.doubts):
        naming = [
            doubts.Action(f"{name}: {FAMILIES[family].label}", partial(editor.name_family, name, family), "Name it…")
            for name, families in family_choice.in_play(asked.model).items()
            for family in families
            if asked.model.tested[name].family is None and family in FAMILIES
        ]
    automatic = doubts.setting("Use the automatic method", method="auto", samples=0, target_cov=None)
    in_full = (asked.method, asked.samples, asked.target_cov) == ("auto", None, None)
    return {"family": naming, "method": [] if in_full or asked.recording else [automatic]}


def answer(asked: SimulateRequest, target: float) -> Simulation | None:
    """From the solver's results if there are any, or else from the formulas. None if there are neither."""
    model = asked.model
    request = rounds.uploaded(model, asked.confidence, target, asked.seed) or reopen.with_solver_runs(asked)
    if request.recording or (model.limit_states and not model.outputs):
        return analyse(simulate.ANALYSIS, request)
    return None


def detail(tab: str, result: Simulation) -> None:
    model = result.governing_model
    if result.request.recording and tab in NEED_MORE_RUNS and not (tab == "tests" and result.tests):
        show.sentence("This takes further runs of the solver, and a page never starts a program.")
    elif tab == "factors":
        factors(result)
    elif tab == "what-to-change":
        what_to_change(result)
    elif tab == "variables":
        show.chart(charts.importance(result), "Less scatter in the top variables would lower Pf the most.")
        show.table(result.variables_table())
    elif tab == "modes":
        show.chart(
            charts.margins(result),
            "Each limit state's margin over plain draws, in its own deviations. Rare failures lie beyond the hills.",
        )
        if len(model.limit_states) > 1:
            found = compute(mode_dependence, model, result.seed)
            show.sentence(found.sentence())
            show.chart(charts.mode_shares(result), "The modes that matter most.")
            show.table(*found.tables())
    elif tab == "failure-region":
        region(result)
    elif tab == "convergence" and result.surrogate is not None:
        rounds.evidence(result)
        show.table(result.outcome_table())
    elif tab == "convergence":
        show.chart(charts.overview(result), "Each bar runs from the lower to the upper bound.")
        show.chart(charts.convergence(result), "The estimate as the evaluations came in.")
        show.table(result.outcome_table())
    elif tab == "methods":
        outcomes = compute(every_method, model, result.seed)
        caption = "Methods that agree lend each other trust. FORM and SORM have no interval."
        show.chart(charts.methods(outcomes, result.confidence, result.target_pf), caption)
        show.table(
            methods_table(outcomes, result.confidence, "Each on a budget of 200,000 evaluations.", "Every method")
        )
    elif tab == "tests" and result.tests is not None:
        show.chart(charts.spread(result), "Few tests leave the distributions, and so Pf, this uncertain.")
        show.table(result.tests_table())
    elif tab == "tests":
        show.sentence(
            "No variable is given by test results. Set a family to “from tests”, or send them from the Test data page."
        )


def go_on_to_design() -> None:
    is_sized = bool(editor.draft().design_variables.strip())
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Size it on the Design page", icon=":material/arrow_forward:", disabled=not is_sized):
            state.change(structure="own")
            st.switch_page(script("design"))
        if not is_sized:
            show.note("First tick “size” on a variable.")


def lead(model: Model, result: Simulation | None, tab: str) -> None:
    if tab in OWN_ANSWER:
        show.sentence(f"The answer is in the open tab “{TABS[tab]}”, below.")
    elif result is not None:
        doubts.card(result, ways_out(result))
        show.chart(*picture.own_problem(result))
        if not inputs.presenting():
            go_on_to_design()
    else:
        show.headline(
            "This model takes results from your own solver: run it from the tab “Your solver”, below."
            if model.outputs
            else "Now type a limit state, or get the margins from the tab “Your solver”, below."
        )


with inputs.first():
    editor.choose()
with inputs.main():
    target, confidence = targets.choose(), controls.confidence()
with inputs.rest():
    editor.upload()
    with controls.more():
        help = "Automatic picks a method and checks it against another."
        method = controls.choice("method", "Method", METHOD_LABELS, help)
        help = "The number of draws, or the budget of a search or a surrogate. 0 leaves it to the method."
        samples = controls.number("samples", "Samples", 0, help, 0, 1e9)
        help = "The runs that the samples are split into. With 0 samples, the paper's three stages choose the sizes."
        runs = controls.number("model_runs", "Runs", 0, help, 0, 1e6) if method == "descriptive" else 0
        help = "Stop when Pf's standard error is this share of it. Empty leaves it to the method."
        target_cov = controls.number("target_cov", "Target c.o.v.", None, help, 0.0005, 0.5)
        seed = controls.seed()

if inputs.presenting():
    show.heading(editor.draft().name)
    top = st.container()
else:
    with st.container(key="workbench"):
        bench, top = st.columns([57, 43], gap="medium")
    with bench:
        model_form.edit()

with show.tabs(TABS) as tab:
    with top:
        try:
            model = editor.current()
            asked = SimulateRequest(model, method, samples or None, runs or None, target_cov, confidence, target, seed)
            result = None if tab in OWN_ANSWER else answer(asked, target)
        except InputError as error:
            show.refusal(error)
            show.wait()
        lead(model, result, tab)
    if tab == "edit":
        model_form.as_read(model)
    elif tab == "your-solver":
        by_hand.round_trip(model, confidence, target, seed, st.container())
    elif tab == "what-if":
        what_if.sweep_of(model, confidence, target, seed)
    elif result is not None:
        detail(tab, result)
