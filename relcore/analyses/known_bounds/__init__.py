"""Chernov, Tchebychev and Cantelli for a known distribution, or for strengths less loads."""

from relcore.analyses.common.description import Analysis, Controls, Page
from relcore.analyses.common.method_texts import ROCHA
from relcore.analyses.known_bounds import charts, run
from relcore.analyses.known_bounds.request import KnownBoundsRequest
from relcore.analyses.known_bounds.result import KnownBounds
from relcore.probability.law_from_moments import Distribution

PAGE = Page("bounds", "Explore", "Bounds", "What can be said with no distribution?")


def _typed(terms: tuple[Distribution, ...]) -> str:
    return "\n".join("{}, {:.10g}, {:.10g}".format(each.family, *each.law.moments) for each in terms)


def _controls(result: KnownBounds) -> Controls:
    asked = result.request
    if asked.family is None:
        return {
            "basis": "sum",
            "target_pf": asked.pf,
            "strengths": _typed(asked.strengths),
            "loads": _typed(asked.loads),
        }
    return {"basis": "known", "target_pf": asked.pf, "known_family": asked.family, "cov": asked.cov, "role": asked.side}


ANALYSIS = Analysis(
    name="known-bounds",
    title="Bounds for a known distribution",
    page=PAGE,
    request=KnownBoundsRequest,
    result=KnownBounds,
    run=run.run,
    charts={"Bounds against the margin": charts.against_margin, "G(s) and its minimum": charts.generating_function},
    method=(
        "Chernov's bound is the least value of the margin's moment generating function. Tchebychev's and Cantelli's "
        "use only the mean and the deviation."
    ),
    references=[ROCHA],
    main_figure={"Pf at most": "chernov"},
    controls=_controls,
)
