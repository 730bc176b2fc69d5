import streamlit as st

from relcore.analyses import design, input_error
from relcore.analyses.design import charts
from relcore.analyses.design.request import DesignRequest, needs_a_target
from relcore.analyses.design.result import Design
from relcore.analyses.design.run import on_model_page
from relcore.analyses.input_error.request import FULL_DRAWS, InputErrorRequest
from relcore.core import wording
from relcore.examples.models import examples
from relcore.models.altered import at_sizes
from relcore.models.model import Model
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.ui import controls, doubts, editor, reopen, show, state, targets
from relcore.ui.compute import analyse, watched
from relcore.ui.navigation import script


def check_on_model_page(result: Design) -> None:
    if result.confirmed is None or result.request.by_mode:  # the Model page judges the system
        return
    if st.button("Check these sizes on the Model page", icon=":material/fact_check:"):
        asked = on_model_page(result.request, result.confirmed.variables)
        editor.load(asked.model)
        doubts.remember(asked.accepted)
        state.put(method="auto", samples=0, target_cov=None, model_tab="edit")
        st.switch_page(script("model"))


def what_matters_more(model: Model, seed: int) -> None:
    left, middle, right = st.columns(3, gap="medium", vertical_alignment="bottom")
    with left:
        n = controls.sample_size()
    with middle:
        saved = state.visit().resumed
        groups = [saved.variables] if isinstance(saved, InputErrorRequest) else []
        groups += [("s1", "s2"), *((name,) for name in model.variables)]
        options = {",".join(each): wording.listing(each) for each in groups if set(each) <= set(model.variables)}
        help = "The variable whose mean and deviation are measured."
        names = controls.choice("misjudged", "Known from these tests", options, help, private=True)
    with right:
        draws = FULL_DRAWS if controls.full_precision("100,000 draws, as in the paper.") else 2000
    study = analyse(input_error.ANALYSIS, InputErrorRequest(model, tuple(names.split(",")), n, draws, seed))
    show.answer(study, main=False)
    show.side_by_side(
        (input_error.charts.in_pf(study), "How far the Pf computed from the tests lies from the true one."),
        (input_error.charts.in_beta(study), "The same in β."),
    )
    show.table(*study.tables())


def verdict_and_chart(result: Design, is_truss: bool) -> None:
    allowing = [doubts.setting("Size to the conservative Pf", conservative=True)]
    doubts.card(result, {"method": allowing if result.request.model.tested and not result.conservative else []})
    caption = "FORM's optimum is where the target's β line touches the lowest objective. The star is confirmed."
    if len(result.request.model.design_variables) == 1:
        caption = "FORM's optimum is where β reaches its target. The star is confirmed."
    elif result.modes:
        caption = "Each mode's line is where it just has its own target. The star is confirmed."
    if result.conservative:
        caption = (
            f"The β lines are for the fitted distributions. Being {wording.percent(result.confidence)} sure puts the "
            f"optimum beyond them."
        )
    if not is_truss:
        show.chart(charts.contours(result), caption)
        return
    left, right = st.columns([3, 1])
    with left:
        show.chart(charts.contours(result), caption)
    with right:
        st.image(charts.truss_sketch(result), width="stretch", alt="A sketch of the truss")
        show.note("Two bars carry the loads v and h. The objective, A1 + A2, stands for their weight.")


with st.sidebar:
    target_box = st.container()
    shared = st.container()
    labels = {name: examples()[name].name for name in ("truss", "tested-truss")} | {"own": "From the Model page"}
    name = controls.choice("structure", "Model", labels, "Your own needs an objective and design variables.")
    switches = st.container()
    with controls.more():
        seed = controls.seed()

model = editor.current() if name == "own" else examples()[name]
target = None
with target_box:
    if needs_a_target(model):
        target = beta_from_pf(targets.choose())
    else:
        show.note("Each mode has its own target in the model.")
each_mode = False
if len(model.limit_states) > 1 and model.system == "series" and not model.mode_targets:
    with switches:
        help = "The target is each limit state's own, and not that of all together. It gives a lighter design."
        each_mode = controls.toggle("each_mode", "Target for each mode", help)
conservative = False
if model.tested:
    with switches:
        conservative = controls.toggle(
            "conservative", "Size to the conservative Pf", "Allows for the few tests behind the variables.", True
        )
with shared:
    confidence = controls.confidence()

# A saved study of input errors has its own sizes, and its model may have nothing to design.
as_saved = reopen.leads(input_error.ANALYSIS)
if not as_saved:
    result = analyse(design.ANALYSIS, DesignRequest(model, target, conservative, confidence, seed, each_mode=each_mode))
    verdict_and_chart(result, is_truss=name != "own")

with show.tabs(["Optima", "Against the target", "What matters more?"]) as tab:
    if as_saved:
        what_matters_more(model, seed)
    elif tab == "Optima":
        show.table(*result.tables())
        check_on_model_page(result)
    elif tab == "Against the target":
        weight, penalty = watched(charts.trade_off, result)
        if penalty is None:
            show.chart(weight, "What reliability costs, as all the modes' targets move together.")
        else:
            show.side_by_side((weight, "What reliability costs."), (penalty, "What ignoring dependence adds to it."))
    elif result.dependent is not None:
        what_matters_more(at_sizes(result.sized, result.dependent.variables), seed)
