"""What is the Pf of a series or parallel system, and may its modes be taken as independent?"""

from relcore.analyses.common.description import Analysis, Controls, Page
from relcore.analyses.common.method_texts import PARK
from relcore.analyses.system import charts, modes, run
from relcore.analyses.system.request import SystemRequest
from relcore.analyses.system.result import SystemResult

PAGE = Page("dependence", "Explore", "Dependence", "May I ignore dependence between failure modes?")


def _controls(result: SystemResult) -> Controls:
    asked = result.request
    return {
        "copula": asked.copula,
        "system": asked.system,
        "freedom": asked.freedom,
        "rho": round(result.rho, 4),
        "modes": len(asked.pfs),
        "ratio": float(f"{modes.ratio_of(asked.pfs, asked.system):.4g}"),
        "target_pf": float(f"{result.independent_pf:.4g}"),
        "dependence_tab": "table",
    }


ANALYSIS = Analysis(
    name="system",
    title="Dependence",
    page=PAGE,
    request=SystemRequest,
    result=SystemResult,
    run=run.run,
    charts={
        "The error against the system's Pf": charts.against_reliability,
        "The joint density of the two likeliest modes": charts.densities,
        "The error against the ratio of the modes": charts.against_ratio,
        "The chance that a second mode fails with the first, L(z)": charts.tail_function,
    },
    method=("A copula joins the modes' Pfs, and the result is set beside that for independent modes."),
    references=[PARK],
    main_figure={"System Pf": "pf"},
    controls=_controls,
)
