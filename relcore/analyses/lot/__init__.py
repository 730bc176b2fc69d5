"""Is a new lot as strong as the qualification?"""

from relcore.analyses.basis import PAGE
from relcore.analyses.common.description import Analysis, Controls, Saved
from relcore.analyses.common.method_texts import HANDBOOK
from relcore.analyses.lot import charts, run
from relcore.analyses.lot.request import LotRequest
from relcore.analyses.lot.result import LotAcceptance


def _controls(result: LotAcceptance) -> Controls:
    asked = result.request
    return {"lot_file": Saved(asked.lot), "lot_pasted": "", "alpha": asked.alpha, "modified_cv": asked.modified_cv}


ANALYSIS = Analysis(
    name="lot",
    title="Lot acceptance",
    page=PAGE,
    tab="lot-acceptance",
    request=LotRequest,
    result=LotAcceptance,
    run=run.run,
    charts={"The lot against its limits": charts.against_limits},
    method=(
        "A lot is rejected if its minimum or its mean is under a limit. The limits lie so far under the "
        "qualification's mean that together they reject the share alpha of normal lots, and each as often as the other."
    ),
    references=[HANDBOOK, "M. G. Vangel, Lot Acceptance and Compliance Testing Using the Sample Mean and an Extremum."],
    main_figure={"Mean of the lot": "mean"},
    controls=_controls,
)
