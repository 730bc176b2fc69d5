import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from relcore.analyses import estimators, specimens
from relcore.analyses.common.estimator_labels import ESTIMATOR_LABELS
from relcore.analyses.estimators import charts
from relcore.analyses.estimators.experiment import first_specimens
from relcore.analyses.estimators.laminate import panel_pf
from relcore.analyses.estimators.request import EstimatorsRequest
from relcore.analyses.estimators.result import EstimatorStudy
from relcore.core import wording
from relcore.core.tables import Table
from relcore.examples import published
from relcore.probability.true_populations import POPULATIONS
from relcore.ui import campaign, controls, inputs, panel, show, state
from relcore.ui.compute import analyse, watched
from relcore.ui.navigation import script

POPULATION_LABELS = {name: wording.capital(each.label) for name, each in POPULATIONS.items()}


def as_published(of_panel: bool) -> Table:
    printed = published.ESTIMATORS_TABLE_7 if of_panel else published.ESTIMATORS_TABLE_2
    title = "Table 7 (first design, true Pf 4.4×10⁻⁴)" if of_panel else "Table 2"
    pfs = dict.fromkeys(["Mean Pf", "Pf, 5%", "Pf, 95%"], wording.chosen)
    figures = {name: list(map(float, row.split())) for name, row in printed.items()}
    rows = [(ESTIMATOR_LABELS[name], row[3], row[2], *row[:2]) for name, row in figures.items()]
    columns = {"Estimator": str, "Safe": wording.percent, **pfs}
    return Table(f"As published by Picheny, Kim and Haftka: {title}", columns, rows)


def tell_campaigns(study: EstimatorStudy, count: int, beside: DeltaGenerator) -> None:
    bootstrap, exact = (campaign.times(study.unsafe_among(count, name)) for name in ("bootstrap_percentile", "exact"))
    margins = first_specimens(study.request.experiment, study.pf, campaign.MOST)
    outcome = f"the bootstrap was unsafe {bootstrap}, the exact bound {exact}"
    campaign.tell(beside, count, outcome, margins[count - 1], (margins.min(), margins.max()))


def open_planner(true_pf: float) -> None:
    """Links hold the planner as a tab of this page. Its own controls claim what this page leaves unread."""
    key = show.tabs_key("estimators")
    state.visit().unread.pop(key, None)
    state.put(true_pf=true_pf, **{key: "table"})
    st.switch_page(script(specimens.PAGE.path))


with inputs.main():
    n = controls.sample_size()
sliders = inputs.main()
with inputs.rest():
    help = "What the specimens really follow. A normal is always fitted, so most of these are a wrong family."
    population = controls.choice(
        "population", "True population", {**POPULATION_LABELS, "panel": "Composite panel"}, help
    )
    with sliders:
        pf = None if population == "panel" else controls.true_pf()
        confidence = controls.confidence()
    scale = controls.choice("scale", "Show", {"pf": "Pf", "beta": "β"}, "The scale of the charts.", buttons=True)
    layup = st.container()
    full = controls.full_precision("5,000 campaigns with 5,000 resamples each, as in the paper.")
    help = "Sets the sliders to 100 tests, a true Pf of 0.01 and 95%."
    paper = {"n": 100, "true_pf": 0.01, "confidence": 0.95, "criterion": "rms", "full": True}
    st.button("Use the paper's settings", on_click=lambda: state.change(**paper), help=help)
    with controls.more():
        criteria = {"rms": "RMS", "ks": "K-S"}
        criterion = controls.choice("criterion", "Criterion", criteria, "What CSP and CEC minimise.", buttons=True)
        seed = controls.seed()
    with layup:
        design = panel.choose() if population == "panel" else None

if show.is_on_tab("test-planner"):
    open_planner(pf or float(f"{watched(panel_pf, design)[0]:.3g}"))

quick = min(2000, max(100, round((60_000 if criterion == "rms" else 30_000) / n, -2)))
sizes = (5000, 5000) if full else (int(quick), max(500, round(1 / (1 - confidence))))
study = analyse(estimators.ANALYSIS, EstimatorsRequest(n, pf, confidence, population, criterion, *sizes, seed, design))
show.answer(study)
count, beside = campaign.buttons(study.request, min(campaign.MOST, study.repetitions))
if count:
    tell_campaigns(study, count, beside)
show.chart(
    charts.distributions(study, scale == "beta", count),
    "Each hill is what one estimator reports over many test campaigns; the line under it spans the middle 90%. "
    "An arrowhead points to values beyond the chart.",
)
show.note(" ".join(study.assumptions()))

tabs = {"table": "The numbers", "promise-and-price": "Is the promise kept?", "overestimate": "The cost of few tests"}
if design:
    tabs["normality"] = "Is the panel normal?"
with show.tabs(tabs) as tab:
    if tab == "table":
        show.table(*study.tables())
        if n == 100 and confidence == 0.95 and (design or (pf == 0.01 and population == "normal")):
            show.table(as_published(of_panel=design is not None))
    elif tab == "promise-and-price":
        show.side_by_side(
            (
                watched(charts.promised_against_achieved, study),
                "Under the dotted line, an estimator is less safe than it claims.",
            ),
            (charts.price(study), "Further right is safer; lower wastes less margin."),
        )
    elif tab == "overestimate":
        show.side_by_side(
            (
                watched(charts.overestimates, study),
                "The overestimate that is passed one time in 20, for a normal population.",
            ),
            (charts.overestimates(study, True), "The same in β. Solid: bootstrap percentile. Dashed: exact bound."),
        )
    else:
        show.chart(charts.panel_normality(study), "Points along the line mean that the panel's margin is normal.")
