"""What does a sample say about Pf, with no family assumed?"""

from relcore.analyses.common.description import Analysis, Controls
from relcore.analyses.common.method_texts import ROCHA
from relcore.analyses.known_bounds import PAGE
from relcore.analyses.sample_bounds import charts, run
from relcore.analyses.sample_bounds.request import SampleBoundsRequest
from relcore.analyses.sample_bounds.result import SampleBounds


def _controls(result: SampleBounds) -> Controls:
    asked = result.request
    return {
        "basis": "data",
        "limit": asked.limit.value,
        "side": asked.limit.side,
        "max_cov": asked.max_cov,
        "confidence": asked.confidence,
    }


ANALYSIS = Analysis(
    name="sample-bounds",
    title="Bounds from a sample",
    page=PAGE,
    request=SampleBoundsRequest,
    result=SampleBounds,
    run=run.run,
    charts={"Estimates from the sample": charts.estimates, "G(s) from the sample": charts.estimated_function},
    method=(
        "The binomial (Clopper-Pearson) bound holds for any distribution. The moment generating function is estimated "
        "directly and by its series; from a sample, its minimum is an estimate and no longer a bound."
    ),
    references=[ROCHA],
    main_figure={"Pf at most": "binomial"},
    controls=_controls,
)
