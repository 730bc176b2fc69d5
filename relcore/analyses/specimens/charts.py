"""The result's charts."""

import numpy as np

from relcore.analyses.specimens.result import SpecimenPlan
from relcore.charts import theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.estimation.specimen_counts import chance_to_show, overestimate


def _plan_sizes(plan: SpecimenPlan, found: int | None) -> list[int]:
    fewest = 1 if plan.request.known else 4
    return np.unique(np.geomspace(fewest, max(25 * fewest, 3 * (found or 300)), 10).astype(int)).tolist()


def plan_factor(plan: SpecimenPlan) -> Figure:
    asked = plan.request
    sizes = _plan_sizes(plan, plan.for_factor)
    factors = [overestimate(n, asked.pf, asked.confidence, asked.known) for n in sizes]
    y = theme.log_axis("Times the true Pf, one time in 20", 1, 2 * max(*factors, asked.factor))
    shapes = [theme.rule("y", asked.factor, f"{wording.entered(asked.factor)} times")]
    return theme.figure(
        [theme.line(sizes, factors, "", COLOURS["exact"])],
        theme.log_axis("Specimens", sizes[0], sizes[-1]),
        y,
        shapes,
        300,
    )


def plan_chance(plan: SpecimenPlan) -> Figure | None:
    asked = plan.request
    sizes = _plan_sizes(plan, plan.for_target)
    if asked.target_pf is None:
        return None
    chances = [100 * chance_to_show(n, asked.pf, asked.target_pf, asked.confidence, asked.known) for n in sizes]
    y = theme.axis("Chance of showing the target", ticksuffix="%", range=[0, 105])
    shapes = [theme.rule("y", 100 * asked.chance, wording.percent(asked.chance), side="top")]
    return theme.figure(
        [theme.line(sizes, chances, "", COLOURS["exact"])],
        theme.log_axis("Specimens", sizes[0], sizes[-1]),
        y,
        shapes,
        300,
    )
