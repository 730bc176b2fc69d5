from relcore.analyses import specimens
from relcore.analyses.specimens import charts
from relcore.analyses.specimens.request import SpecimensRequest
from relcore.core import wording
from relcore.ui import controls, inputs, known, show, targets
from relcore.ui.compute import analyse, watched

FACTORS = [1.5, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0, 100.0, 1000.0]

with inputs.main():
    true_pf = controls.pf_slider("true_pf", "True Pf", 1e-5, "What you believe the design's Pf to be.", (1e-15, 0.999))
    target = targets.choose()
    help = "The chance that the campaign ends with the target shown."
    chance = controls.slider(
        "chance", "Chance of showing it", controls.CONFIDENCE_STEPS, 0.9, help, wording.percent, (0.5, 0.9999)
    )
with inputs.rest():
    confidence = controls.confidence()
    factor = controls.slider(
        "factor", "Largest overestimate", FACTORS, 10.0, "In times the true Pf.", span=(1.01, 1e12)
    )
    with controls.folded("Known beforehand", "plan_known_beforehand"):
        known.choose("plan_")

request = SpecimensRequest(true_pf, target, factor, chance, confidence, known=known.current("plan_"))
plan = analyse(specimens.ANALYSIS, request)
show.answer(plan)
show.chart(watched(charts.plan_chance, plan), "The further the true Pf is under the target, the fewer tests it takes.")
show.note(plan.assumptions()[0])

with show.tabs({"table": "The numbers", "overestimate": "How close to the truth"}) as tab:
    if tab == "table":
        show.table(*plan.tables())
    else:
        show.chart(watched(charts.plan_factor, plan), "More specimens bring the bound nearer the truth.")
