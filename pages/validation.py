import streamlit as st

from relcore.analyses.validate import charts
from relcore.analyses.validate import result as validate
from relcore.records.studies import Study
from relcore.ui import controls, share, show
from relcore.ui.compute import compute

PAPER_TABS = {"Picheny": ("picheny", "picheny_earlier"), "Rocha": ("rocha",), "Lee": ("lee",), "Park": ("park",)}

with st.sidebar:
    help = "Thousands of campaigns for each bound. It takes over an hour; any control interrupts it."
    full = controls.toggle("full_validation", "Full form", help)
    files = st.container(horizontal=True)
    with controls.more():
        seed = controls.seed()

result = compute(validate.run, validate.ValidateRequest(full, seed))
with files:
    share.downloads(result, Study.of(result))
show.answer(result)
show.chart(
    charts.agreement(result), "Each dot is one figure from a paper, computed afresh. All must lie in the clear band."
)

with show.tabs(["Summary", "Coverage", "Verdicts", *PAPER_TABS]) as tab:
    if tab == "Summary":
        show.table(result._summary_table())
        show.note(" ".join(result._assumptions()))
    elif tab == "Coverage":
        show.chart(
            charts.coverage(result), "Simulated campaigns with a known truth. Orange ones are known to miss the aim."
        )
        show.table(result._coverage_table())
    elif tab == "Verdicts":
        show.table(result._audit_table())
    else:
        show.table(*(table for key in PAPER_TABS[tab] for table in result._paper_tables(key)))
