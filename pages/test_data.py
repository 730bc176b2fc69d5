import streamlit as st

from relcore.analyses import assess
from relcore.analyses.assess import charts
from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.result import Assessment
from relcore.analyses.common.description import NOTHING_KNOWN
from relcore.core.verdict import still_open
from relcore.estimation.fitted_families import FAMILIES
from relcore.ui import controls, data, doubts, editor, show, targets
from relcore.ui.compute import analyse, watched
from relcore.ui.navigation import script

FACTOR_STEPS = [1.0, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3, 1.35, 1.4, 1.5, 1.6, 1.75, 2.0, 2.5, 3.0, 4.0, 5.0]
FACTOR_SPAN = (1, 1e6)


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


def margins(result: Assessment) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        help = "The factor that the limit is multiplied by, such as 1.5 from limit load to ultimate load."
        controls.slider("required_factor", "Required factor", FACTOR_STEPS, 1.0, help, span=FACTOR_SPAN)
    with right:
        controls.content("margin_content", "Content of the basis value")
    show.table(result.margin.table())
    if found := watched(charts.what_tests_buy, result):
        show.chart(*found)
    else:
        show.note("No factor can be charted: these tests, or more like them, support no positive limit at the target.")


def ways_out(result: Assessment) -> doubts.Actions:
    nameable = [name for name in result.finding.plausible if name in FAMILIES]
    return {
        "family": [doubts.setting(data.FAMILY_OPTIONS[name], "Name it…", family=name) for name in nameable],
        "fit": [doubts.setting("Name no family", family=assess.NOT_SURE)] if result.family_named else [],
        "observed": [doubts.setting("See the fit", **{"test-data_tab": "probability-plot"})],
        "known": [doubts.setting("Leave it out", known=NOTHING_KNOWN)],
        "reading": chosen.ways_out(),
    }


with st.sidebar:
    target, confidence = targets.choose(), controls.confidence()
    chosen = data.choose()
    data.limit_controls(two_allowed=True)
    family = data.family()
    data.known_beforehand()
    factor = controls.undrawn("required_factor", "The required factor", 1.0, FACTOR_SPAN)
    content = controls.undrawn("margin_content", "The content", 0.9, controls.CONTENT_SPAN)
    with controls.more():
        help = "For a factor between the steps of the slider in the Margins tab."
        controls.number("required_factor", "Required factor", 1.0, help, *FACTOR_SPAN, "typed_factor", step=0.05)
        data.unit()
        data.format_settings()
        seed = controls.seed()

reading = chosen.read()
limit, upper_limit = chosen.limits()
request = AssessRequest(
    chosen.informed_sample(),
    limit,
    family,
    confidence,
    target,
    seed,
    reading.conditions,
    upper_limit=upper_limit,
    factor=factor,
    content=content,
)
result = analyse(assess.ANALYSIS, request)
doubts.card(result, ways_out(result))
chosen.check_if_asked()
if len(result.conditions) > 1:
    show.table(result.conditions_table())
others = "estimates with no guarantee"
if not result.family_named:
    others = "the other plausible families, and the target is missed only if every bar lies past it"
if result.known:
    others += ", and last the bound without what is known beforehand"
show.chart(
    charts.overview(result),
    f"The verdict rests on the top row: its dot is the upper bound and its bar reaches down to the lower bound. "
    f"The other rows are {others}.",
)
show.note(reading.sample.source)

with show.tabs(
    [
        "Estimates",
        "Margins",
        "Probability plot",
        "Families",
        "Empirical CDF",
        "Bootstrap",
        "Data read",
        "Send to the model",
    ]
) as tab:
    if tab == "Estimates":
        show.table(result.estimates_table())
    elif tab == "Margins":
        margins(result)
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
