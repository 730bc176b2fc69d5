"""What if one quantity of a model changes?"""

from relcore.analyses.common.description import Analysis, Controls
from relcore.analyses.simulate import PAGE
from relcore.analyses.sweep import charts, run
from relcore.analyses.sweep.request import SweepRequest
from relcore.analyses.sweep.result import Sweep


def _controls(result: Sweep) -> Controls:
    asked = result.request
    return {
        "varied": asked.name,
        "range_of": (asked.name, result.present),
        "vary_from": asked.start,
        "vary_to": asked.stop,
        "sweep_points": asked.points,
        "target_pf": asked.target_pf,
        "confidence": asked.confidence,
        "seed": asked.seed,
    }


ANALYSIS = Analysis(
    name="sweep",
    title="What if",
    page=PAGE,
    tab="what-if",
    request=SweepRequest,
    result=Sweep,
    run=run.run,
    charts={"Pf along the range": charts.along_the_range},
    method=(
        "FORM gives β at every value. The automatic method samples both ends and the crossing, and its difference from "
        "FORM is interpolated. Where that does not predict a new run, more values are sampled, and all of them where "
        "FORM is poor. With tested variables it is the conservative Pf."
    ),
    references=[],
    main_figure={"Met at": "met_at"},
    controls=_controls,
)
