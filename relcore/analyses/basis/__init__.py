"""What design value do these test results support?"""

from relcore.analyses.basis import charts, run
from relcore.analyses.basis.request import BasisRequest
from relcore.analyses.basis.result import Basis
from relcore.analyses.common.description import Analysis, Controls, Page
from relcore.analyses.common.method_texts import EUROCODE, HANDBOOK

PAGE = Page("allowables", "Decide", "Allowables", "What design value do these results support?")
NOT_POOLED = "none"  # the Pool control's value


def _controls(result: Basis) -> Controls:
    asked = result.request
    return {
        "basis_method": asked.method,
        "content": asked.content,
        "basis_side": asked.side,
        "confidence": asked.confidence,
        "pool": asked.pool or NOT_POOLED,
        "modified_cv": asked.modified_cv,
        "return_period": asked.return_period,
    }


ANALYSIS = Analysis(
    name="basis",
    title="Allowables",
    page=PAGE,
    request=BasisRequest,
    result=Basis,
    run=run.run,
    charts={
        "The tests and the basis values": charts.by_batch,
        "The basis value against the specimens": charts.against_specimens,
    },
    method=(
        "A basis value is a one-sided tolerance limit. Outliers, pooling of batches, equal variances and fit are "
        "checked in that order, and lead to the recommended method. Pooling takes the scatter from all conditions "
        "together. EN 1990's values are prediction limits, which have less confidence than a basis value."
    ),
    references=[HANDBOOK, EUROCODE],
    main_figure={"Basis value": "value"},
    controls=_controls,
)
