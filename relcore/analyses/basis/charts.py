"""The result's charts."""

import numpy as np

from relcore.analyses.basis.methods import family_of, value_with
from relcore.analyses.basis.request import BASIS_LABELS
from relcore.analyses.basis.result import Basis
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording, work
from relcore.estimation.batches import grouped


def by_batch(result: Basis, condition: str | None = None) -> Figure:
    own = result.conditions[condition or result.condition]
    sample = own.sample
    traces = []
    count = len(sample.values)
    whose = (condition or result.condition) if len(result.conditions) > 1 else "All tests"
    groups = grouped(np.arange(count), sample.batches or (whose,) * count) or {"Summary": np.arange(0)}
    row = np.zeros(count)
    for level, places in enumerate(groups.values()):
        row[places] = level + 0.4 * (work.stream(0).random(len(places)) - 0.5)
    kept = np.argsort(sample.array)[parts.thinned(count, 600)]
    for name, symbol, places in (
        ("Tests", "circle", kept[sample.failed[kept]]),
        ("Run-outs", "triangle-right-open", kept[sample.sides[kept] > 0]),
        ("Under this value", "triangle-left-open", kept[sample.sides[kept] < 0]),
    ):
        if len(places):
            traces.append(theme.points(sample.array[places], row[places], name, theme.GREY, 8, symbol, hoverinfo="x"))
    if sample.summary:
        spread = parts.error_bars([sample.std])
        traces.append(theme.points([sample.mean], [0], "Mean and one deviation", theme.GREY, 10, error_x=spread))
    ends = [-0.6, len(groups) - 0.4]
    shown = [*sample.array[kept]] or [sample.mean - sample.std, sample.mean + sample.std]
    reach = max(
        12 * sample.scatter, abs(own.value - sample.mean) if own.supports(own.value, result.request.sign) else 0
    )
    for method, each in own.methods.items():
        if each.value is not None and own.supports(each.value, result.request.sign):
            label = (
                f"{result.request.label(method)} {wording.measured(each.value, sample.scatter, -result.request.sign)}"
            )
            # The headline may name the value by another plausible family.
            near = method in own.rivals or abs(each.value - sample.mean) <= reach
            shown += [each.value] if near else []
            look = ("solid", 4) if method == own.method else ("dot", 2)
            traces.append(
                theme.line(
                    [each.value] * 2, ends, label, COLOURS.get(method, theme.OLIVE), *look, visible=near or "legendonly"
                )
            )
    labels = {
        "tickvals": list(range(len(groups)))[:: len(groups) // 15 + 1],
        "ticktext": list(map(theme.text, groups))[:: len(groups) // 15 + 1],
    }
    y = theme.axis("Batch" if sample.batches else "", range=ends[::-1], **labels)
    pad = 0.04 * (np.ptp(shown) or abs(shown[0]) or 1)
    x = theme.axis(theme.text(sample.name), range=[float(min(shown) - pad), float(max(shown) + pad)])
    return theme.figure(traces, x, y, height=min(250 + 30 * len(groups), 340))


def what_more_would_buy(result: Basis, condition: str | None = None) -> tuple[Figure | None, str] | None:
    """The chart, if there is a value to draw, and a sentence on ten more tests. A distribution-free value is stood in
    for by a fitted one."""
    own = result.conditions[condition or result.condition]
    stand_ins = ("weibull" if result.request.sign > 0 else "gumbel", "normal")
    own_method = "anova" if own.method == "anova" else family_of(own.method)
    method = next((name for name in (own_method, *stand_ins) if name and own.methods[name].value is not None), None)
    if method is None or own.annex or result.request.pooled_method:
        return None
    sizes = sorted({own.n + 10, *(round(own.n * times) for times in (1, 1.2, 1.5, 2, 3, 5, 10))})
    values = [value_with(own.sample, method, result.request, size) for size in sizes]
    now = values[0]
    then = values[sizes.index(own.n + 10)]
    sign = result.request.sign
    drawn = [value if own.supports(value, sign) else None for value in values]
    usable = [value for value in drawn if value is not None]
    if not usable:
        return None, f"Even {sizes[-1]:,} tests would give no usable {BASIS_LABELS[method]} value at this scatter."
    marked = [drawn[0], drawn[sizes.index(own.n + 10)]]
    traces = [
        theme.line(sizes, drawn, f"{BASIS_LABELS[method]} method", COLOURS[method]),
        theme.points([own.n, own.n + 10], marked, "Now, and with ten more", COLOURS[method], 12),
    ]
    shown = [own.worded(value, sign) for value in (now, then)]
    fresh = ", in new batches of the same size," if method == "anova" else ""
    change = f"move the {BASIS_LABELS[method]} value from {shown[0]} to {shown[1]}"
    if shown[0] == shown[1]:
        change = f"leave the {BASIS_LABELS[method]} value at {shown[0]}" if marked[1] else "still give no usable value"
    sentence = f"Ten more tests{fresh} would {change}, if mean and scatter hold."
    # An axis of some width, so that a value that hardly moves lies flat.
    pad = max(0.08 * float(np.ptp(usable)), 0.1 * own.sample.scatter)
    low = max(min(usable) - pad, 0) if own.sample.is_positive else min(usable) - pad
    return theme.figure(
        traces,
        theme.log_axis("Specimens", own.n / 1.1, sizes[-1] * 1.1),
        theme.axis(theme.text(wording.titled("Basis value", result.unit)), range=[low, max(usable) + pad]),
    ), sentence


def against_specimens(result: Basis) -> Figure | None:
    found = what_more_would_buy(result)
    return None if found is None else found[0]
