"""What is the lightest design that meets the target?"""

from relcore.analyses.common.description import Analysis, Controls, Page
from relcore.analyses.common.method_texts import PARK
from relcore.analyses.design import charts, run
from relcore.analyses.design.request import DesignRequest
from relcore.analyses.design.result import Design

PAGE = Page("design", "Decide", "Design", "What is the lightest design that meets the target?")


def _controls(result: Design) -> Controls:
    asked = result.request
    return {
        "structure": "own",
        "conservative": asked.conservative,
        "each_mode": asked.each_mode,
        "target_pf": float(f"{asked.target_pf or result.target_pf:.10g}"),
        "confidence": asked.confidence,
        "seed": asked.seed,
        "design_tab": "optima",
    }


ANALYSIS = Analysis(
    name="design",
    title="Design",
    page=PAGE,
    request=DesignRequest,
    result=Design,
    run=run.run,
    charts={"The design against its target": charts.overview},
    method=(
        "The objective is minimised with the system's β, or each mode's, by FORM, at or over the target, within any "
        "constraints. That optimum is then resized until sampling shows the target, and rounded to the safe side."
    ),
    references=[PARK],
    main_figure={"Objective": "confirmed.objective"},
    controls=_controls,
)
