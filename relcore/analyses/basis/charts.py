"""The result's charts."""

import numpy as np

from relcore.analyses.basis.run import BASIS_LABELS, Basis, value_with
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording, work
from relcore.estimation.batches import grouped


def by_batch(result: Basis, condition: str | None = None) -> Figure:
    own = result.conditions[condition or result.condition]
    sample = own.sample
    traces = []
    groups = grouped(np.arange(sample.n), sample.batches or ("All tests",) * sample.n)
    row = np.zeros(sample.n)
    for level, places in enumerate(groups.values()):
        row[places] = level + 0.4 * (work.stream(0).random(len(places)) - 0.5)
    kept = np.argsort(sample.array)[parts.thinned(sample.n, 600)]
    for name, symbol, places in (
        ("Tests", "circle", kept[sample.failed[kept]]),
        ("Run-outs", "triangle-right-open", kept[sample.sides[kept] > 0]),
        ("Under this value", "triangle-left-open", kept[sample.sides[kept] < 0]),
    ):
        if len(places):
            traces.append(theme.points(sample.array[places], row[places], name, theme.GREY, 8, symbol, hoverinfo="x"))
    ends = [-0.6, len(groups) - 0.4]
    for method, each in own.methods.items():
        if each.value is not None:
            label = f"{BASIS_LABELS[method]} {wording.measured(each.value, sample.std or 1, -result.request.sign)}"
            near = method == own.method or abs(each.value - sample.mean) < 12 * sample.std
            look = ("solid", 4) if method == own.method else ("dot", 2)
            traces.append(
                theme.line([each.value] * 2, ends, label, COLOURS[method], *look, visible=near or "legendonly")
            )
    labels = {
        "tickvals": list(range(len(groups)))[:: len(groups) // 15 + 1],
        "ticktext": list(map(theme.text, groups))[:: len(groups) // 15 + 1],
    }
    y = theme.axis("Batch" if sample.batches else "", range=ends[::-1], **labels)
    return theme.figure(traces, theme.axis(theme.text(sample.name)), y, height=min(220 + 30 * len(groups), 340))


def what_more_would_buy(result: Basis, condition: str | None = None) -> tuple[Figure, str] | None:
    """The chart, and a sentence on ten more tests. A distribution-free value is stood in for by a fitted one."""
    own = result.conditions[condition or result.condition]
    method = next(
        (m for m in (own.method, "weibull", "normal") if m != "nonparametric" and own.methods[m].value is not None),
        None,
    )
    if method is None:
        return None
    sizes = sorted({own.n + 10, *(round(own.n * times) for times in (1, 1.2, 1.5, 2, 3, 5, 10))})
    values = [value_with(own.sample, method, result.request, size) for size in sizes]
    now = values[0]
    then = values[sizes.index(own.n + 10)]
    traces = [
        theme.line(sizes, values, f"{BASIS_LABELS[method]} method", COLOURS[method]),
        theme.points([own.n, own.n + 10], [now, then], "Now, and with ten more", COLOURS[method], 12),
    ]
    shown = [wording.measured(value, own.sample.std, -result.request.sign) for value in (now, then)]
    fresh = ", in new batches of the same size," if method == "anova" else ""
    sentence = (
        f"Ten more tests{fresh} would move the {BASIS_LABELS[method]} value from {shown[0]} to {shown[1]}, if "
        f"mean and scatter hold."
    )
    return theme.figure(
        traces, theme.log_axis("Specimens", own.n / 1.1, sizes[-1] * 1.1), theme.axis("Basis value")
    ), sentence


def against_specimens(result: Basis) -> Figure | None:
    found = what_more_would_buy(result)
    return None if found is None else found[0]
