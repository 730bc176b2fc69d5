import streamlit as st

from relcore.analyses.assess.result import ESTIMATOR_LABELS
from relcore.analyses.estimators import charts
from relcore.analyses.estimators import result as estimators
from relcore.analyses.specimens import run as planner
from relcore.core import wording
from relcore.core.tables import Table
from relcore.examples import published
from relcore.probability.true_populations import POPULATIONS
from relcore.ui import controls, panel, show, state
from relcore.ui.compute import analyse, compute

POPULATION_LABELS = {name: wording.capital(each.label) for name, each in POPULATIONS.items()}

with st.sidebar:
    n = controls.sample_size()
    shared = st.container()
    help = "What the specimens really follow. A normal is always fitted, so most of these are a wrong family."
    population = controls.choice(
        "population", "True population", {**POPULATION_LABELS, "panel": "Composite panel"}, help
    )
    with shared:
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

quick = min(2000, max(100, round((60_000 if criterion == "rms" else 30_000) / n, -2)))
sizes = (5000, 5000) if full else (int(quick), max(500, round(1 / (1 - confidence))))
study = analyse(
    estimators.run, estimators.EstimatorsRequest(n, pf, confidence, population, criterion, *sizes, seed, design)
)
show.answer(study)
show.chart(
    charts.distributions(study, scale == "beta"),
    "Each hill is what one estimator reports over many test campaigns; the line under it spans the middle 90%.",
)
show.note(" ".join(study._assumptions()))

names = ["Table", "Promise and price", "Overestimate", "Test planner", *(["Normality"] if design else [])]
with show.tabs(names) as tab:
    if tab == "Table":
        show.table(*study._tables())
        if n == 100 and confidence == 0.95 and (design or (pf == 0.01 and population == "normal")):
            printed = published.ESTIMATORS_TABLE_7 if design else published.ESTIMATORS_TABLE_2
            title = "Table 7 (first design, true Pf 4.4×10⁻⁴)" if design else "Table 2"
            columns = {
                "Estimator": str,
                "Safe": wording.percent,
                **dict.fromkeys(["Mean Pf", "Pf, 5%", "Pf, 95%"], wording.chosen),
            }
            figures = {name: list(map(float, row.split())) for name, row in printed.items()}
            rows = [(ESTIMATOR_LABELS[name], row[3], row[2], *row[:2]) for name, row in figures.items()]
            show.table(Table(f"As published by Picheny, Kim and Haftka: {title}", columns, rows))
    elif tab == "Promise and price":
        show.side_by_side(
            (
                compute(charts.promised_against_achieved, study),
                "Under the dotted line, an estimator is less safe than it claims.",
            ),
            (charts.price(study), "Further right is safer; lower wastes less margin."),
        )
    elif tab == "Overestimate":
        show.side_by_side(
            (
                compute(charts.overestimates, study),
                "The overestimate that is passed one time in 20, for a normal population.",
            ),
            (charts.overestimates(study, True), "The same in β. Solid: bootstrap percentile. Dashed: exact bound."),
        )
    elif tab == "Test planner":
        first, second, third = st.columns(3, gap="medium")
        with first:
            factors = [1.5, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0, 100.0, 1000.0]
            factor = controls.slider("factor", "Largest overestimate", factors, 10.0, "In times the true Pf.")
        with second:
            target = controls.target_pf()
        with third:
            help = "The chance that the campaign ends with the target shown."
            chance = controls.slider(
                "chance", "Chance of showing it", controls.CONFIDENCE_STEPS, 0.9, help, wording.percent
            )
        true_pf = float(f"{study.pf:.3g}")
        plan = compute(planner.run, planner.PlanRequest(true_pf, target, factor, chance, confidence))
        show.sentence(f"{plan.headline} {plan._assumptions()[0]}")
        show.side_by_side(
            (compute(charts.plan_factor, plan), "More specimens bring the bound nearer the truth."),
            (compute(charts.plan_chance, plan), "The further the true Pf is under the target, the fewer it takes."),
        )
    else:
        show.chart(charts.panel_normality(study), "Points along the line mean that the panel's margin is normal.")
