import streamlit as st

from relcore.analyses.design import charts
from relcore.analyses.design import run as design
from relcore.analyses.design.result import Design, DesignRequest
from relcore.analyses.input_error import run as input_errors
from relcore.core import wording
from relcore.examples.models import examples
from relcore.probability.pf_and_beta import beta_from_pf
from relcore.ui import controls, doubts, editor, show, state
from relcore.ui.compute import analyse, compute
from relcore.ui.navigation import script


def check_on_model_page(result: Design) -> None:
    if result.confirmed is not None and st.button("Check these sizes on the Model page", icon=":material/fact_check:"):
        asked = design.on_model_page(result.request, result.confirmed.variables)
        editor.load(asked.model, private=state.get("structure") == "own" and state.get("private_model"))
        doubts.remember(asked.accepted)
        state.put(method="auto", samples=0, target_cov=None, model_tab="edit")
        st.switch_page(script("model"))


def what_matters_more(result: Design, seed: int) -> None:
    if result.dependent is None:
        return
    model = result.sized._at(result.dependent.variables)
    left, middle, right = st.columns(3, gap="medium", vertical_alignment="bottom")
    with left:
        n = controls.sample_size()
    with middle:
        groups = {"s1,s2": "s1 and s2"} if {"s1", "s2"} <= set(model.variables) else {}
        options = groups | {name: name for name in model.variables}
        names = controls.choice(
            "misjudged",
            "Known from these tests",
            options,
            "The variable whose mean and deviation are measured.",
            private=True,
        )
    with right:
        draws = 100_000 if controls.full_precision("100,000 draws, as in the paper.") else 2000
    study = compute(input_errors.run, input_errors.InputErrorRequest(model, tuple(names.split(",")), n, draws, seed))
    show.answer(study, main=False)
    show.side_by_side(
        (charts.input_errors(study), "How far the Pf computed from the tests lies from the true one."),
        (charts.input_errors(study, True), "The same in β."),
    )
    show.table(*study._tables())


with st.sidebar:
    target = controls.target_pf()
    shared = st.container()
    labels = {name: examples()[name].name for name in ("truss", "tested-truss")} | {"own": "From the Model page"}
    name = controls.choice("structure", "Model", labels, "Your own needs an objective and design variables.")
    switches = st.container()
    with controls.more():
        controls.typed_target()
        seed = controls.seed()

model = editor.current() if name == "own" else examples()[name]
conservative = False
if model._tested:
    with switches:
        conservative = controls.toggle(
            "conservative", "Size to the conservative Pf", "Allows for the few tests behind the variables.", True
        )
with shared:
    confidence = controls.confidence()

result = analyse(design.run, DesignRequest(model, beta_from_pf(target), conservative, confidence, seed))
allowing = [doubts.setting("Size to the conservative Pf", conservative=True)]
doubts.card(result, {"method": allowing if model._tested and not conservative else []})
caption = "FORM's optimum is where the target's β line touches the lowest objective. The star is confirmed."
if conservative:
    caption = (
        f"The β lines are for the fitted distributions. Being {wording.percent(confidence)} sure puts the "
        f"optimum beyond them."
    )
left, right = st.columns([3, 1]) if name != "own" else (st.container(), None)
with left:
    show.chart(charts.contours(result), caption)
if right is not None:
    with right:
        st.image(charts.truss_sketch(result), width="stretch", alt="A sketch of the truss")
        show.note("Two bars carry the loads v and h. The objective, A1 + A2, stands for their weight.")

with show.tabs(["Optima", "Against the target", "What matters more?"]) as tab:
    if tab == "Optima":
        show.table(*result._tables())
        check_on_model_page(result)
    elif tab == "Against the target":
        weight, penalty = compute(charts.trade_off, result)
        show.side_by_side((weight, "What reliability costs."), (penalty, "What ignoring dependence adds to it."))
    else:
        what_matters_more(result, seed)
