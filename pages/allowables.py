import streamlit as st

from relcore.analyses import basis
from relcore.analyses.basis import NOT_POOLED, charts
from relcore.analyses.basis.request import ANNEX_D_METHODS, BASIS_LABELS, USUAL_CONFIDENCE, USUAL_CONTENT, BasisRequest
from relcore.analyses.basis.result import Basis
from relcore.analyses.common.description import NOTHING_KNOWN
from relcore.ui import controls, data, doubts, inputs, new_lot, show, state
from relcore.ui.compute import analyse, watched

LOT_TAB = "lot-acceptance"
TABS = {
    "methods": "Other methods",
    "table-to-file": "Table to file",
    "more-tests": "What more tests would buy",
    "checks": "Checks",
    LOT_TAB: "Accept a new lot",
    "data-read": "Data read",
}


def suit_the_side(method: str) -> None:
    if method == "gumbel":
        state.put(basis_side="upper")


def pooling() -> str | None:
    ways = {NOT_POOLED: "No", "std": "By deviation", "cov": "By c.o.v."}
    help = "CMH-17's pooling: each condition keeps its mean, and the scatter comes from all. It can lower a value."
    way = controls.choice("pool", "Pool the conditions", ways, help)
    return None if way == NOT_POOLED else way


def ways_out(result: Basis) -> doubts.Actions:
    asked = result.request
    simpler = [] if asked.method == "auto" else [doubts.setting("Use the recommended method", basis_method="auto")]
    if asked.pool:
        simpler = [doubts.setting("Do not pool", pool=NOT_POOLED)]
    unaided = [doubts.setting("Leave it out", known=NOTHING_KNOWN)]
    return {"reading": chosen.ways_out(), "fit": simpler, "batches": simpler, "known": unaided}


def answer(result: Basis) -> str:
    """Gives the condition that is shown."""
    doubts.card(result, ways_out(result))
    chosen.check_if_asked()
    picture = st.container()
    condition = result.condition
    if len(result.conditions) > 1:
        options = {name: name for name in result.conditions}
        with st.container(width=320):
            help = "For the chart and the tabs."
            condition = controls.choice("shown_condition", "Condition shown", options, help, condition, private=True)
        show.table(result.conditions_table())
    with picture:
        caption = "The thick line is the value given; the dotted ones are the other methods."
        own = result.conditions[condition]
        if not own.supports(own.value, result.request.sign):
            caption = "This method gives no usable value. Any dotted lines are the other methods."
        show.chart(charts.by_batch(result, condition), caption)
        show.note(result.request.sample.source)
    return condition


def more_tests(result: Basis, condition: str) -> None:
    figure, sentence = watched(charts.what_more_would_buy, result, condition) or (None, "")
    if figure is None and sentence:
        show.sentence(sentence)
    else:
        show.chart(figure, sentence)


with inputs.first():
    chosen = data.choose()
sliders = inputs.main()
with inputs.rest():
    help = "Recommended follows the handbook's checks. EN 1990 gives characteristic and design values."
    method = controls.choice(
        "basis_method", "Method", {"auto": "Recommended", **BASIS_LABELS}, help, then=suit_the_side
    )
    help = "Lower for a strength or a life; upper for a load."
    side = controls.choice("basis_side", "Value", {"lower": "Lower", "upper": "Upper"}, help, buttons=True)
    period = None
    if side == "upper" and method not in ANNEX_D_METHODS:
        help = "If each value is a year's largest: the years in which the load is passed once. It sets the content."
        period = controls.number("return_period", "Return period in years", None, help, step=10.0)
    has_conditions = chosen.reading is not None and len(set(chosen.reading.conditions or ())) > 1
    pool = pooling() if has_conditions else None
    data.known_beforehand()
    with controls.more():
        help = "CMH-17's allowance for production: a c.o.v. under 8% is raised, to at least 6%."
        modified = controls.toggle("modified_cv", "Modified c.o.v.", help)
        data.unit()
        data.format_settings()

content, confidence = USUAL_CONTENT, USUAL_CONFIDENCE
with sliders:
    if method in ANNEX_D_METHODS:
        show.note("EN 1990 sets its own fractiles and confidence.")
    else:
        content = controls.content("content", "Content") if period is None else content
        confidence = controls.confidence()

reading = chosen.read()
# The lot has an answer of its own, which then stands alone on the page.
if not show.is_on_tab(LOT_TAB):
    sample = chosen.informed_sample()
    request = BasisRequest(sample, method, content, confidence, side, reading.conditions, (), pool, modified, period)
    result = analyse(basis.ANALYSIS, request)
    condition = answer(result)

# With conditions, the table to file stands under the chart.
with show.tabs(
    {slug: label for slug, label in TABS.items() if not (has_conditions and slug == "table-to-file")}
) as tab:
    if tab == "methods":
        if result.return_values:
            show.table(result.return_table())
        show.table(result.methods_table(condition))
    elif tab == "table-to-file":
        show.table(result.conditions_table())
    elif tab == "more-tests":
        more_tests(result, condition)
    elif tab == "checks":
        own = result.conditions[condition]
        show.checks(own.diagnostics, everything=True)
        show.sentence(f"In that order, the checks lead to the {BASIS_LABELS[own.recommended]} method. {own.reason}")
        show.note(result.assumptions()[-1])
    elif tab == LOT_TAB:
        new_lot.judge(chosen.sample())
    else:
        data.show_reading(chosen)
