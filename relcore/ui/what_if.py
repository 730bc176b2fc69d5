"""The Model page's sweep: Pf against one quantity of the visitor's model."""

import streamlit as st

from relcore.analyses import sweep
from relcore.analyses.sweep.request import MOST_POINTS, USUAL_POINTS, SweepRequest
from relcore.models.model import Model
from relcore.models.varying import quantities
from relcore.ui import controls, doubts, show, state
from relcore.ui.compute import analyse


def _label(name: str) -> str:
    variable, _, moment = name.partition(".")
    return f"{'Mean' if moment == 'mean' else 'Deviation'} of {variable}" if moment else name


def _first_range(model: Model, name: str, present: dict[str, float]) -> tuple[float, float]:
    """Wide enough to move Pf by some decades."""
    if name in model.design_variables:
        return model.design_variables[name].lower, model.design_variables[name].upper
    value = present[name]
    variable, _, moment = name.partition(".")
    reach = abs(value) / (2 if moment == "std" else 4) or present.get(f"{variable}.std") or 1.0
    low = value - reach if value or moment != "std" else 0.0
    return float(f"{low:.3g}"), float(f"{value + reach:.3g}")


def sweep_of(model: Model, confidence: float, target: float, seed: int) -> None:
    present = quantities(model)
    if not present:
        show.sentence("Nothing here can be varied. Put a constant into a limit state, such as a factor on the load.")
        return
    first, second, third, fourth = st.columns([3, 2, 2, 2])
    with first:
        options = {name: _label(name) for name in present}
        name = controls.choice("varied", "Vary", options, "A constant, a size, a mean or a deviation.", private=True)
    if state.get("range_of") != (name, present[name]):
        low, high = _first_range(model, name, present)
        state.put(range_of=(name, present[name]), vary_from=low, vary_to=high)
    with second:
        start = controls.number("vary_from", "From", None, "One end of the range.", private=True)
    with third:
        stop = controls.number("vary_to", "To", None, "The other end.", private=True)
    with fourth:
        points = controls.number("sweep_points", "Points", USUAL_POINTS, "Values in the range.", 3, MOST_POINTS)
    state.used_beyond_link()
    if start is None or stop is None:
        show.ask("Fill in both ends of the range.")
    result = analyse(sweep.ANALYSIS, SweepRequest(model, name, start, stop, points, confidence, target, seed))
    doubts.card(result, {})
    show.chart(sweep.charts.along_the_range(result), "The dots are sampled. The line between them is approximate.")
    show.table(*result.tables())
