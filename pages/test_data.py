import streamlit as st

from relcore.analyses import assess
from relcore.analyses.assess import charts
from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.result import Assessment
from relcore.core.verdict import still_open
from relcore.estimation.fitted_families import FAMILIES
from relcore.ui import controls, data, doubts, editor, show
from relcore.ui.compute import analyse
from relcore.ui.navigation import script


def send_to_model(result: Assessment) -> None:
    if any(doubt.name == "reading" for doubt in still_open(result.doubts)):
        show.sentence("Settle the doubt on the reading first: a model keeps the values, and not their file.")
        return
    if result.governing_sample.under:
        show.sentence("A model cannot take these results: some are known only to be under a number.")
        return
    worst = f" It gets the worst condition, {result.condition}." if len(result.conditions) > 1 else ""
    show.sentence(f"The Model page can carry the uncertainty of these few tests through your limit states.{worst}")
    names = editor.variable_names()
    name = st.selectbox(
        "The variable that these results measure",
        names,
        index=names.index("strength") if "strength" in names else None,
        help="Its distribution is replaced by these results. Type another name to add a variable.",
        accept_new_options=True,
        key="control_send_as",
    )
    if st.button("Send to the Model page", type="primary", disabled=not name) and name:
        editor.add_tests(name.strip(), result.governing_sample, result.request.family)
        st.switch_page(script("model"))


def ways_out(result: Assessment) -> doubts.Actions:
    nameable = [name for name in result.finding.plausible if name in FAMILIES]
    return {
        "family": [doubts.setting(data.FAMILY_OPTIONS[name], "Name it…", family=name) for name in nameable],
        "fit": [doubts.setting("Name no family", family=assess.NOT_SURE)] if result.family_named else [],
        "observed": [doubts.setting("See the fit", **{"test-data_tab": "probability-plot"})],
        "reading": chosen.ways_out(),
    }


with st.sidebar:
    target, confidence = controls.target_pf(), controls.confidence()
    chosen = data.choose()
    data.limit_controls()
    family = data.family()
    with controls.more():
        controls.typed_target()
        data.format_settings()
        seed = controls.seed()

reading = chosen.read()
limit = chosen.limit()
result = analyse(
    assess.ANALYSIS, AssessRequest(reading.sample, limit, family, confidence, target, seed, reading.conditions)
)
doubts.card(result, ways_out(result))
chosen.check_if_asked()
if len(result.conditions) > 1:
    show.table(result.conditions_table())
others = "estimates with no guarantee"
if family is None:
    others = "the other plausible families, and the target is missed only if every bar lies past it"
show.chart(
    charts.overview(result),
    f"The verdict rests on the top row: its dot is the upper bound and its bar reaches down to the lower bound. "
    f"The other rows are {others}.",
)
show.note(reading.sample.source)

with show.tabs(
    ["Estimates", "Probability plot", "Families", "Empirical CDF", "Bootstrap", "Data read", "Send to the model"]
) as tab:
    if tab == "Estimates":
        show.table(result.estimates_table())
    elif tab == "Probability plot":
        show.chart(
            charts.probability_plot(result),
            "Tests that fit the family fall on a straight line. The target is met when the whole band "
            "passes on the safe side of the point where limit and target cross.",
        )
    elif tab == "Families":
        show.chart(charts.by_family(result), "The same tests under each family, from lower to upper bound.")
        show.table(result.families_table())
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
        send_to_model(result)
