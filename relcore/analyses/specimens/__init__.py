"""How many specimens should be tested?"""

from relcore.analyses.common.description import Analysis, Controls, known_controls
from relcore.analyses.common.method_texts import EXACT_BOUND, PICHENY
from relcore.analyses.estimators import PAGE
from relcore.analyses.specimens import charts, run
from relcore.analyses.specimens.request import SpecimensRequest
from relcore.analyses.specimens.result import SpecimenPlan


def _controls(result: SpecimenPlan) -> Controls:
    asked = result.request
    return {
        "population": "normal",
        "true_pf": asked.pf,
        "target_pf": asked.target_pf,
        "factor": asked.factor,
        "chance": asked.chance,
        "confidence": asked.confidence,
        **known_controls(asked.known, "plan_"),
    }


ANALYSIS = Analysis(
    name="specimens",
    title="Test planner",
    page=PAGE,
    tab="test-planner",
    request=SpecimensRequest,
    result=SpecimenPlan,
    run=run.run,
    charts={"Overestimate against specimens": charts.plan_factor, "Chance of showing the target": charts.plan_chance},
    method=(f"{EXACT_BOUND} Its distribution gives the counts with no simulation."),
    references=[PICHENY],
    controls=_controls,
)
