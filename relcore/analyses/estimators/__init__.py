"""How often is each estimator of Pf safe, and at what price?"""

from relcore.analyses.common.description import Analysis, Controls, Page, Saved
from relcore.analyses.common.method_texts import EXACT_BOUND, PICHENY
from relcore.analyses.estimators import charts, run
from relcore.analyses.estimators.laminate import Panel
from relcore.analyses.estimators.request import EstimatorsRequest
from relcore.analyses.estimators.result import EstimatorStudy

PAGE = Page("estimators", "Explore", "Estimators", "How often is each estimator safe, and at what price?")


def panel_controls(panel: Panel) -> Controls:
    angles = {f"angle_{i}": angle for i, angle in enumerate(panel.angles, 1)}
    return angles | {f"ply_{i}": ply for i, ply in enumerate(panel.thicknesses, 1)}


def _controls(result: EstimatorStudy) -> Controls:
    asked = result.request
    values: Controls = {
        "n": asked.n,
        "population": asked.population,
        "criterion": asked.criterion,
        "confidence": asked.confidence,
        "full": asked.repetitions >= 5000,
        "seed": asked.seed,
        "estimators_tab": "table",
    }
    if asked.panel is None:
        return values | {"true_pf": asked.pf}
    curves = None if asked.panel.curves is None else Saved(asked.panel.curves)
    return values | panel_controls(asked.panel) | {"curves": curves}


ANALYSIS = Analysis(
    name="estimators",
    title="Estimators",
    page=PAGE,
    request=EstimatorsRequest,
    result=EstimatorStudy,
    run=run.run,
    charts={
        "Every estimator against the truth": charts.distributions,
        "Promised against achieved conservativeness": charts.promised_against_achieved,
        "Conservativeness against overestimate": charts.price,
        "Normality of the panel's margin": charts.panel_normality,
    },
    method=(f"A test campaign is simulated many times, and each estimator is held against the true Pf. {EXACT_BOUND}"),
    references=[PICHENY],
    controls=_controls,
)
