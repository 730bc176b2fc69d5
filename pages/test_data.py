from functools import partial

import streamlit as st

from relcore.analyses import assess
from relcore.analyses.assess import charts, picture
from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.result import Assessment
from relcore.analyses.common.description import NOTHING_KNOWN
from relcore.core.verdict import still_open
from relcore.estimation.fitted_families import FAMILIES
from relcore.ui import controls, data, doubts, editor, inputs, limits, show, state, targets
from relcore.ui.compute import analyse, watched
from relcore.ui.navigation import script

TABS = {
    "assumptions": "What it assumes",
    "data-read": "Your data, as read",
    "margins": "Margins",
    "families": "Other families",
    "probability-plot": "How well it fits",
    "estimates": "Ten estimators",
    "empirical-cdf": "Cautious fits",
    "bootstrap": "Resampling",
    "send-to-the-model": "Send to the model",
}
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
        "family": [doubts.setting(limits.FAMILY_OPTIONS[name], "Name it…", family=name) for name in nameable],
        "fit": [doubts.setting("Name no family", family=assess.NOT_SURE)] if result.family_named else [],
        "observed": [doubts.setting("See the fit", **{"test-data_tab": "probability-plot"})],
        "known": [doubts.setting("Leave it out", known=NOTHING_KNOWN)],
        "reading": chosen.ways_out(),
    }


def welcome() -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="welcome"):
        st.html(
            '<p class="relcore-text"><b>Is your design safe enough, given the few tests you have?</b> '
            "What follows is a generated example.</p>"
        )
        paste = partial(state.change, source="paste")
        st.button(
            "Paste your tests", key="paste_yours", on_click=paste, type="primary", icon=":material/content_paste:"
        )
        st.button("Upload a file", on_click=partial(state.change, source="upload"), icon=":material/upload:")


def caption(result: Assessment) -> str:
    if result.governing_family is None:
        return "Too few specimens failed to fit a family, so the bound comes from counting."
    band = (
        f"The band is what the tests allow{' under any plausible family' if len(result.finding.in_play) > 1 else ''}."
    )
    if result.request.upper_limit:
        return f"{band} The target is for the chances at the two limits together."
    return f"{band} At the limit, all of it must lie under the target."


def estimators(result: Assessment) -> None:
    caption = "Several ways to estimate Pf from the same tests. Only the top row keeps its promised confidence."
    if not result.family_named and result.governing_family is not None:
        caption += " All take the scatter as normal; the verdict takes the worst plausible family."
    show.chart(charts.by_estimator(result), caption)
    show.table(result.estimates_table())


intro = inputs.first() if state.visit().on_phone else st.container()
with inputs.first():
    chosen = data.choose()
    limits.draw_controls(two_allowed=True)
with inputs.rest():
    family = limits.family()
with inputs.main():
    target, confidence = targets.choose(), controls.confidence()
with inputs.rest():
    data.known_beforehand()
    factor = controls.undrawn("required_factor", "The required factor", 1.0, FACTOR_SPAN)
    content = controls.undrawn("margin_content", "The content", 0.9, controls.CONTENT_SPAN)
    with controls.more():
        help = "For a factor between the steps of the slider in the Margins tab."
        controls.number("required_factor", "Required factor", 1.0, help, *FACTOR_SPAN, "typed_factor", step=0.05)
        data.unit()
        data.format_settings()
        seed = controls.seed()

with intro:
    if state.get("source") == "example" and not inputs.presenting():
        welcome()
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
show.chart(picture.tests_against_limit(result), f"{caption(result)} {reading.sample.source}")
if len(result.conditions) > 1:
    show.table(result.conditions_table())

with show.tabs(TABS) as tab:
    if tab == "assumptions":
        show.bullets(result.all_assumptions())
    elif tab == "data-read":
        data.show_reading(chosen)
    elif tab == "estimates":
        estimators(result)
    elif tab == "margins":
        margins(result)
    elif tab == "probability-plot":
        show.chart(
            charts.probability_plot(result),
            "Tests that fit the family fall on a straight line. The target is met when the whole band "
            "passes on the safe side of the point where limit and target cross.",
        )
    elif tab == "families":
        show.chart(charts.by_family(result), "The same tests under each family, from lower to upper bound.")
        show.table(result.families_table())
    elif tab == "empirical-cdf":
        show.chart(
            charts.empirical_cdf(result),
            "On the failing half of the data, one cautious fit (CSP) stays on the safe side of the tests, and one "
            "(CEC) of the whole staircase. Click the legend for those that go by the largest gap (K-S).",
        )
    elif tab == "bootstrap":
        show.chart(
            charts.bootstrap_distribution(result),
            "The estimate recomputed on many redraws of your own data. With few tests, its upper tail "
            "understates the uncertainty.",
        )
    else:
        send_to_model(result)
