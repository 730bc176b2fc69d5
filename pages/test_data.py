import streamlit as st

from relcore.charts import assessment as charts
from relcore.estimation import assess
from relcore.estimation.assessment import AssessRequest
from relcore.ui import controls, data, editor, show
from relcore.ui.compute import analyse
from relcore.ui.navigation import script

with st.sidebar:
    target, confidence = controls.target_pf(), controls.confidence()
    chosen = data.choose()
    data.limit_controls()
    family = data.family()
    with controls.more():
        controls.typed_target()
        data.format_settings()
        seed = controls.seed()

sample = chosen.sample()
result = analyse(assess.run, AssessRequest(sample, data.limit(sample), family, confidence, target, seed))
show.answer(result)
show.chart(
    charts.overview(result),
    "The verdict rests on the top row: its dot is the upper bound and its bar reaches down to the lower bound. "
    "The other rows are estimates with no guarantee.",
)
show.note(sample.source)

with show.tabs(
    ["Estimates", "Probability plot", "Families", "Empirical CDF", "Bootstrap", "Data read", "Send to the model"]
) as tab:
    if tab == "Estimates":
        show.table(result._estimates_table())
    elif tab == "Probability plot":
        show.chart(
            charts.probability_plot(result),
            "Tests that fit the family fall on a straight line. The target is met when the whole band "
            "passes on the safe side of the point where limit and target cross.",
        )
    elif tab == "Families":
        show.chart(charts.by_family(result), "The same tests under each family, from lower to upper bound.")
        show.table(result._families_table())
    elif tab == "Empirical CDF":
        show.chart(
            charts.empirical_cdf(result),
            "On the failing half of the data, CSP stays on the safe side of the sample points and CEC of the "
            "whole staircase. Click the legend for the K-S versions.",
        )
    elif tab == "Bootstrap":
        show.chart(
            charts.bootstrap_distribution(result),
            "The estimate recomputed on many redraws of your own data. With few tests, its upper tail "
            "understates the uncertainty.",
        )
    elif tab == "Data read":
        data.show_reading(chosen)
    else:
        show.sentence("The Model page can carry the uncertainty of these few tests through your limit states.")
        names = editor.variable_names()
        help = "Its distribution is replaced by these results. Type another name to add a variable."
        name = st.selectbox(
            "The variable that these results measure",
            names,
            index=names.index("strength") if "strength" in names else None,
            help=help,
            accept_new_options=True,
            key="control_send_as",
        )
        if st.button("Send to the Model page", type="primary", disabled=not name) and name:
            editor.add_tests(name.strip(), sample, family)
            st.switch_page(script("model"))
