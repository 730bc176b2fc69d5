"""The result's charts."""

import math
from collections.abc import Callable

import numpy as np

from relcore.analyses.specimens.result import SpecimenPlan
from relcore.charts import theme
from relcore.charts.theme import COLOURS, Figure, Spec
from relcore.core import wording
from relcore.core.cache import memoised
from relcore.estimation.inference import MOST_TESTS_PLANNED
from relcore.estimation.sample import FEWEST_VALUES
from relcore.estimation.specimen_counts import chance_to_show, overestimate

_USUAL_MOST = 10_000  # the axis holds still for any answer well under this


def _curve(
    plan: SpecimenPlan, found: int | None, height: Callable[[int], float], points: int, rising: bool
) -> tuple[list[Spec], Spec]:
    """`height` against the specimens, with the answer marked on it; and the x axis."""
    fewest = 1 if plan.request.known else FEWEST_VALUES
    most = _USUAL_MOST if found and found < _USUAL_MOST / 2 else MOST_TESTS_PLANNED
    sizes = sorted({*np.geomspace(fewest, most, points).round().astype(int).tolist(), found or most})
    heights = [height(n) for n in sizes]
    traces = [theme.line(sizes, heights, "", COLOURS["exact"], width=3)]
    if found:
        # The label takes a corner that the curve leaves free, on the side that has room.
        leftward = math.log(found) > 0.75 * math.log(most)
        corner = f"{'top' if leftward == rising else 'bottom'} {'left' if leftward else 'right'}"
        label = {"text": [f"<b>{wording.plural(found, 'specimen')}</b>"], "textposition": corner, "cliponaxis": False}
        at = [heights[sizes.index(found)]]
        traces.append(theme.points([found], at, "", COLOURS["exact"], 14, mode="markers+text", **label))
    return traces, theme.log_axis("Specimens tested", fewest, 1.2 * most)


def plan_factor(plan: SpecimenPlan) -> Figure:
    asked = plan.request
    traces, x = _curve(
        plan, plan.for_factor, lambda n: overestimate(n, asked.pf, asked.confidence, asked.known), 16, rising=False
    )
    y = theme.log_axis("Times the true Pf, one time in 20", 0.7, 2 * max(1 / asked.pf, asked.factor))
    return theme.figure(
        traces, x, y, [_aim(traces, x, asked.factor, f"Allowed: {wording.entered(asked.factor)} times", "bottom")]
    )


def plan_chance(plan: SpecimenPlan) -> Figure | None:
    asked = plan.request
    target = asked.target_pf
    if target is None:
        return None
    traces, x = _curve(
        plan,
        plan.for_target,
        lambda n: 100 * memoised(chance_to_show)(n, asked.pf, target, asked.confidence, asked.known),
        26,
        rising=True,
    )
    y = theme.axis("Chance of showing the target", ticksuffix="%", range=[0, 110], dtick=25)
    return theme.figure(
        traces, x, y, [_aim(traces, x, 100 * asked.chance, f"Wanted: {wording.percent(asked.chance)}", "top")]
    )


def _aim(traces: list[Spec], x: Spec, level: float, label: str, side: str) -> Spec:
    """The level to reach, labelled at the end that is further from the answer."""
    rule = theme.rule("y", level, label, side=side)
    if math.log10(traces[-1]["x"][-1]) > sum(x["range"]) / 2:
        rule["label"] |= {"textposition": "start", "xanchor": "left"}
    return rule
