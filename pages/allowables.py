import streamlit as st

from relcore.analyses import basis
from relcore.analyses.basis import charts
from relcore.analyses.basis.request import BASIS_LABELS
from relcore.core import wording
from relcore.ui import controls, data, doubts, show
from relcore.ui.compute import analyse, watched


def content_label(content: float) -> str:
    return wording.percent(content) + {0.9: " (B)", 0.99: " (A)"}.get(content, "")


with st.sidebar:
    help = "The share of parts that the value must cover. At 95% confidence, 90% is a B-basis and 99% an A-basis."
    steps = [0.5, 0.75, 0.8, 0.9, 0.95, 0.99, 0.999]
    content = controls.slider("content", "Content", steps, 0.9, help, content_label, (0.5, 1 - 1e-9))
    confidence = controls.confidence()
    chosen = data.choose()
    help = "Recommended follows the handbook's checks."
    method = controls.choice("basis_method", "Method", {"auto": "Recommended", **BASIS_LABELS}, help)
    help = "Lower for a strength or a life; upper for a load."
    side = controls.choice("basis_side", "Value", {"lower": "Lower", "upper": "Upper"}, help, buttons=True)
    with controls.more():
        data.format_settings()

reading = chosen.read()
request = basis.BasisRequest(reading.sample, method, content, confidence, side, reading.conditions)
result = analyse(basis.ANALYSIS, request)
recommended = [] if method == "auto" else [doubts.setting("Use the recommended method", basis_method="auto")]
doubts.card(result, {"reading": chosen.ways_out(), "fit": recommended, "batches": recommended})
chosen.check_if_asked()
condition = result.condition
if len(result.conditions) > 1:
    show.table(result.conditions_table())
    options = {name: name for name in result.conditions}
    condition = controls.choice(
        "shown_condition", "Condition shown", options, "For the chart and tabs below.", condition, private=True
    )
show.chart(
    charts.by_batch(result, condition), "The thick line is the value given; the dotted ones are the other methods."
)
show.note(reading.sample.source)

with show.tabs(["Methods", "More tests", "Checks", "Data read"]) as tab:
    if tab == "Methods":
        show.table(result.methods_table(condition))
    elif tab == "More tests":
        show.chart(*(watched(charts.what_more_would_buy, result, condition) or (None, "")))
    elif tab == "Checks":
        own = result.conditions[condition]
        show.checks(own.diagnostics, everything=True)
        show.sentence(f"In that order, the checks lead to the {BASIS_LABELS[own.recommended]} method. {own.reason}")
        show.note(result.assumptions()[-1])
    else:
        data.show_reading(chosen)
