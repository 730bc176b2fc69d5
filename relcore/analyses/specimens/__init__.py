"""How many specimens should be tested?"""

from relcore.analyses.common.description import Analysis, Controls, Page, known_controls
from relcore.analyses.common.method_texts import EXACT_BOUND, PICHENY
from relcore.analyses.specimens import charts, run
from relcore.analyses.specimens.request import SpecimensRequest
from relcore.analyses.specimens.result import SpecimenPlan

PAGE = Page("planner", "Explore", "Test planner", "How many specimens should we test?")


def _controls(result: SpecimenPlan) -> Controls:
    asked = result.request
    return {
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
    request=SpecimensRequest,
    result=SpecimenPlan,
    run=run.run,
    charts={"Chance of showing the target": charts.plan_chance, "Overestimate against specimens": charts.plan_factor},
    method=(f"{EXACT_BOUND} Its distribution gives the counts with no simulation."),
    references=[PICHENY],
    controls=_controls,
)
