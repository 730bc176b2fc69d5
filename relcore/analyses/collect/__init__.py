"""What do the results of a sampling plan, run by hand, show?"""

from relcore.analyses.collect import charts, run
from relcore.analyses.collect.request import CollectRequest
from relcore.analyses.collect.result import Collection
from relcore.analyses.common.description import Analysis, Controls, Saved
from relcore.analyses.common.method_texts import LEE, PICHENY
from relcore.analyses.simulate import PAGE


def _controls(result: Collection) -> Controls:
    asked = result.request
    return {
        "plan_method": asked.plan.method,
        "plan_runs": asked.plan.samples,
        "seed": asked.plan.seed,
        "target_pf": asked.target_pf,
        "confidence": asked.confidence,
        "results": Saved(asked),
    }


ANALYSIS = Analysis(
    name="collect",
    title="Solver results",
    page=PAGE,
    tab="your-solver",
    request=CollectRequest,
    result=Collection,
    run=run.run,
    charts={"Pf against the target": charts.collected},
    method=(
        "Failures are counted, and the verdict rests on their Clopper-Pearson bound. A normal fitted to each mode's "
        "margin gives an estimate with no guarantee."
    ),
    references=[LEE, PICHENY],
    main_figure={"Counted Pf at most": "governing_pf"},
    controls=_controls,
)
