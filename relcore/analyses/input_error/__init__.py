"""What matters more: knowing a variable from few tests, or ignoring dependence?"""

from relcore.analyses.common.description import Analysis, Controls
from relcore.analyses.common.method_texts import PARK
from relcore.analyses.design import PAGE
from relcore.analyses.input_error import charts, run
from relcore.analyses.input_error.request import FULL_DRAWS, InputErrorRequest
from relcore.analyses.input_error.result import InputErrorStudy


def _controls(result: InputErrorStudy) -> Controls:
    asked = result.request
    return {
        "structure": "own",
        "misjudged": ",".join(asked.variables),
        "n": asked.n,
        "full": asked.draws >= FULL_DRAWS,
        "seed": asked.seed,
    }


ANALYSIS = Analysis(
    name="input-error",
    title="Input error",
    page=PAGE,
    tab="what-matters-more",
    request=InputErrorRequest,
    result=InputErrorStudy,
    run=run.run,
    charts={"The error in Pf": charts.in_pf, "The error in β": charts.in_beta},
    method=(
        "Test campaigns are simulated. Each one's mean and deviation take the place of the true ones, and FORM gives "
        "the Pf that they would lead to."
    ),
    references=[PARK],
    controls=_controls,
)
