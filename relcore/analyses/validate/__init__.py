"""Why trust this tool? The papers' tables recomputed, each bound's coverage, and the audit of verdicts."""

from relcore.analyses.common.description import Analysis, Controls, Page
from relcore.analyses.common.method_texts import HANDBOOK, LEE, PARK, PICHENY, ROCHA
from relcore.analyses.validate import charts, run
from relcore.analyses.validate.request import ValidateRequest
from relcore.analyses.validate.result import Validation

PAGE = Page("validation", "Records", "Validation", "Why trust this tool?")


def _controls(result: Validation) -> Controls:
    asked = result.request
    return {"full_validation": asked.full, "seed": asked.seed}


ANALYSIS = Analysis(
    name="validate",
    title="Validation",
    page=PAGE,
    request=ValidateRequest,
    result=Validation,
    run=run.run,
    charts={"Every recomputed figure": charts.agreement, "Measured coverage": charts.coverage},
    method=(
        "Each published figure is computed afresh and held to a tolerance from its rounding and from the standard "
        "error of both simulations. Coverage is counted over simulated campaigns whose true Pf is known, and "
        "verdicts are counted over campaigns that should and should not be met."
    ),
    references=[PICHENY, ROCHA, LEE, PARK, HANDBOOK],
    controls=_controls,
)
