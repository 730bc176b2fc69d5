"""What do descriptive, Latin hypercube and Sobol sampling gain over crude Monte Carlo?"""

from relcore.analyses.common.description import Analysis, Controls, Page
from relcore.analyses.common.method_texts import LEE
from relcore.analyses.compare import charts, run
from relcore.analyses.compare.request import CompareRequest
from relcore.analyses.compare.result import SamplingStudy

PAGE = Page("sampling", "Explore", "Sampling", "What does descriptive sampling gain over crude Monte Carlo?")


def _controls(result: SamplingStudy) -> Controls:
    asked = result.request
    return {"problem": "own", "per_run": asked.samples // asked.runs, "runs": asked.runs, "seed": asked.seed}


ANALYSIS = Analysis(
    name="compare",
    title="Sampling",
    page=PAGE,
    request=CompareRequest,
    result=SamplingStudy,
    run=run.run,
    charts={"Each method's estimates": charts.distributions},
    method=("Each sampling method is repeated many times and held against a computed reference Pf."),
    references=[LEE],
    controls=_controls,
)
