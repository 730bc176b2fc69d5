"""The result's charts."""

from relcore.analyses.sweep.result import Sweep
from relcore.charts import theme
from relcore.charts.theme import Figure
from relcore.core import wording

_DECADES = 6  # under the target, or under the highest Pf


def along_the_range(result: Sweep) -> Figure | None:
    asked = result.request
    points = [each for each in result.points if each.pf]
    if not points:
        return None
    pfs = theme.on_chart([each.pf for each in points])
    floor = min(result.target_pf or 1, pfs.max()) / 10**_DECADES
    name = wording.capital(result.figure_name.removeprefix("the "))
    traces = [theme.line([each.value for each in points], pfs, name, theme.BLUE)]
    if sampled := [each for each in (*points, result.checked) if each.upper_pf and each.pf]:
        traces.append(
            theme.points([each.value for each in sampled], [each.pf for each in sampled], "Sampled", theme.BLUE)
        )
    y = theme.pf_axis([max(pfs.min(), floor), pfs.max(), result.target_pf])
    shapes = [] if result.target_pf is None else [theme.rule("y", result.target_pf, "Target")]
    if result.crossing is not None:
        label = f"Crossing, at about {result.worded(result.crossing)}"
        traces.append(theme.points([result.crossing], [result.target_pf], label, theme.GREEN, 17, "star"))
    if asked.start <= result.present <= asked.stop:
        shapes.append(theme.rule("x", result.present, "Now", theme.GREY, "dot"))
    title = theme.text(wording.titled(result.name, result.unit))
    x = theme.log_axis(title, asked.start, asked.stop) if asked.is_logarithmic else theme.axis(title)
    return theme.figure(traces, x, y, shapes, 340)
