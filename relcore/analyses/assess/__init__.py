"""Do these test results show that the target is met?"""

from relcore.analyses.assess import charts, picture, run
from relcore.analyses.assess.request import AssessRequest
from relcore.analyses.assess.result import Assessment
from relcore.analyses.common.description import Analysis, Controls, Page
from relcore.analyses.common.method_texts import EXACT_BOUND, PICHENY, VERDICT_RULE

PAGE = Page("test-data", "Decide", "Test data", "Do these results show that the target is met?")
NOT_SURE = "unsure"  # the Family control's value for naming none
OUTSIDE = "outside"  # the Fails control's value for two limits


def _controls(result: Assessment) -> Controls:
    asked = result.request
    return {
        "limit": asked.limit.value,
        "side": OUTSIDE if asked.upper_limit else asked.limit.side,
        "upper_limit": asked.upper_limit.value if asked.upper_limit else None,
        "required_factor": asked.factor,
        "margin_content": asked.content,
        "family": asked.family or NOT_SURE,
        "target_pf": asked.target_pf,
        "confidence": asked.confidence,
        "seed": asked.seed,
    }


ANALYSIS = Analysis(
    name="assess",
    title="Test data",
    page=PAGE,
    request=AssessRequest,
    result=Assessment,
    run=run.run,
    charts={
        "The tests against the limit": picture.tests_against_limit,
        "The safety factor that the target demands": charts.demanded_factor,
        "Probability plot": charts.probability_plot,
        "The bound under each family": charts.by_family,
        "Pf by each estimator": charts.by_estimator,
        "Empirical CDF with CSP and CEC": charts.empirical_cdf,
        "Bootstrap distribution": charts.bootstrap_distribution,
    },
    method=(
        f"{EXACT_BOUND} {VERDICT_RULE} The bootstrap and the fits to the empirical CDF carry no guarantee. "
        "With run-outs at a set time, or batches, the bound is approximate. Two limits add their bounds. The margin "
        "of safety is on the tolerance limit under the same families. A scatter known beforehand takes the place of "
        "the tests' own, or is pooled with it if it comes from earlier tests."
    ),
    references=[PICHENY],
    main_figure={"Pf at most": "governing_pf"},
    controls=_controls,
)
