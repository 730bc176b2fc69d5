"""Which copula fits paired measurements?"""

from relcore.analyses.common.description import Analysis, Controls, Saved
from relcore.analyses.common.method_texts import PARK
from relcore.analyses.pairs import charts, run
from relcore.analyses.pairs.request import PairsRequest
from relcore.analyses.pairs.result import CopulaRanking
from relcore.analyses.system import PAGE


def _controls(result: CopulaRanking) -> Controls:
    asked = result.request
    return {"pairs": Saved((asked.first, asked.second)), "pair_side_1": asked.sides[0], "pair_side_2": asked.sides[1]}


ANALYSIS = Analysis(
    name="pairs",
    title="Copulas for paired data",
    page=PAGE,
    tab="your-pairs",
    request=PairsRequest,
    result=CopulaRanking,
    run=run.run,
    charts={"Empirical L(z)": charts.empirical_tail, "The pairs": charts.pair_ranks},
    method=("Each copula is fitted to the ranks by maximum pseudo-likelihood, and ranked by AIC."),
    references=[PARK],
    controls=_controls,
)
