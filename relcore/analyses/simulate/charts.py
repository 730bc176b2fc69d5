"""The result's charts."""

import textwrap

import numpy as np

from relcore.analyses.simulate.result import Simulation
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure, Spec
from relcore.core import wording, work
from relcore.core.arrays import Array
from relcore.models.model import Model
from relcore.models.sides import Sides
from relcore.models.space import UNDEFINED, Space
from relcore.simulation.outcome import METHOD_LABELS, Outcome

_PREVIEW = 5000


def _rows(outcomes: list[Outcome], confidence: float) -> list[tuple[str, str, float, float | None, float | None]]:
    rows = []
    for each in outcomes:
        low, high = each.bounds(confidence)
        if pf := each.pf or high:
            label = METHOD_LABELS[each.method]
            if each.pf is None:
                label += " (no failure seen)"
            rows.append((label, each.method, pf, low, high))
    return rows


def methods(outcomes: list[Outcome], confidence: float, target: float | None) -> Figure | None:
    rows = _rows(outcomes, confidence)
    return parts.estimate_rows(rows, target) if rows else None


def overview(result: Simulation) -> Figure | None:
    rows = _rows([result.outcome, *result.outcome.others], result.confidence)
    if (tests := result.tests) is not None:
        rows.insert(0, ("<b>Conservative Pf</b>", "exact", tests.upper, tests.lower, tests.upper))
    return parts.estimate_rows(rows, result.target_pf) if rows else None


def convergence(result: Simulation) -> Figure | None:
    if len(result.outcome.history) < 2:
        return None
    count, pf, error = np.array(result.outcome.history).T
    colour = COLOURS[result.method_used]
    factor = np.exp(np.minimum(2 * error / pf, 3))
    traces = [
        theme.band(count, pf / factor, pf * factor, "± two standard errors", colour),
        theme.line(count, pf, "Pf so far", colour),
    ]
    x = theme.log_axis("Evaluations", count[0], count[-1]) if count[-1] > 10 * count[0] else theme.axis("Evaluations")
    settled = slice(len(pf) // 8, None)  # the first few points would set the scale
    ticks = np.linspace((pf / factor)[settled].min(), (pf * factor)[settled].max(), 5)
    labels = [wording.probability(tick, 3) for tick in ticks]
    span = [1.5 * ticks[0] - 0.5 * ticks[1], 1.5 * ticks[-1] - 0.5 * ticks[-2]]
    return theme.figure(traces, x, theme.axis("Pf", tickvals=ticks.tolist(), ticktext=labels, range=span))


def _shares(shares: dict[str, float], title: str) -> Figure | None:
    names = sorted(shares, key=shares.__getitem__)[-15:]
    if not names:
        return None
    labels = [wording.whole_percent(shares[name]) for name in names]
    bars = theme.bars(
        [100 * shares[n] for n in names],
        map(theme.text, names),
        "",
        theme.BLUE,
        orientation="h",
        text=labels,
        textposition="outside",
    )
    x = theme.axis(title, ticksuffix="%", range=[0, 110])
    return theme.figure([bars], x, theme.axis("", type="category"), height=110 + 30 * len(names))


def importance(result: Simulation) -> Figure | None:
    return _shares(result.importance, "Share of the uncertainty that drives failure")


def mode_shares(result: Simulation) -> Figure | None:
    return (
        _shares(result.mode_shares, "Share of failures in which the mode fails")
        if len(result.mode_shares) > 1
        else None
    )


def _preview(result: Simulation) -> tuple[Space, list[Array], Array]:
    space = Space(result.governing_model)
    values = space.draw(work.stream(result.seed, 60), _PREVIEW)
    return space, values, space.evaluate(values)


def margins(result: Simulation) -> Figure | None:
    """Each mode in its own deviations, since their units differ, and with bins of its own that break at zero."""
    if result.request.recording:
        return None
    space, _, modes = _preview(result)
    traces = []
    for row, name, colour in zip(modes[:, modes[0] != UNDEFINED], space.mode_names, theme.PALETTE, strict=False):
        low, high = np.quantile(row, [0.001, 0.999], method="nearest")
        if not np.isfinite(high - low) or high == low:
            continue
        scale = np.std(np.clip(row, low, high))
        width = (high - low) / 40
        edges = width * np.arange(np.floor(low / width), np.floor(high / width) + 2)
        counts = np.histogram(-row, -edges[::-1])[0][::-1]  # mirrored, so that a margin of zero counts as failed
        heights = np.concatenate([[0], np.repeat(counts / len(row) * scale / width, 2), [0]])
        traces.append(theme.area(np.repeat(edges / scale, 2), heights, theme.text(name), colour, 0.45))
    if not traces:
        return None
    right = max(1.0, *(each["x"][-1] for each in traces))
    left = min(-0.12 * right, *(each["x"][0] for each in traces))
    x = theme.axis("Margin, in its own standard deviations", range=[left, right])
    return theme.figure(traces, x, theme.axis("", visible=False), [theme.shade("x", left, 0, "fails")], showlegend=True)


def _unit_of(model: Model, sides: Sides) -> str:
    """That of a side which is one variable alone."""
    lone = [side.steps[0] for side in (sides.capacity, sides.demand) if len(side.steps) == 1]
    return next((unit for name in lone if name in model.variables and (unit := model.variables[name].labels.unit)), "")


def _hill(values: Array, colour: str, on_logs: bool) -> Spec | None:
    values = np.log10(values) if on_logs else values
    ends = np.quantile(values, [0.0003, 0.9997]) if len(values) else np.zeros(2)
    if not np.ptp(ends) > 0:
        return None
    heights, edges = np.histogram(values, 45, (ends[0], ends[1]), density=True)
    smooth = np.convolve(heights, [0.25, 0.5, 0.25], "same")
    x = np.array([edges[0], *(edges[1:] + edges[:-1]) / 2, edges[-1]])
    return theme.area(10**x if on_logs else x, [0, *smooth / smooth.max(), 0], "", colour, 0.45)


def capacity_and_demand(result: Simulation, mode: str | None = None) -> Figure | None:
    """Of the likeliest mode that has two sides, unless one is named."""
    review = result.review
    mode = mode or next((name for name in review.likeliest_first() if name in review.safety_factors), None)
    if mode not in review.safety_factors or result.request.recording:
        return None
    own = review.safety_factors[mode]
    space = Space(review.model)
    known = review.model.fixed_values | dict(
        zip(space.names, space.draw(work.stream(result.seed, 60), 40_000), strict=True)
    )
    sides = (own.sides.capacity, own.sides.demand)
    drawn = [np.ravel(side(review.model.programs.run(known, side.names))) for side in sides]
    drawn = [values[np.isfinite(values)] for values in drawn]
    both = np.concatenate([*drawn, [own.capacity, own.demand]])
    on_logs = both.min() > 0 and both.max() > 100 * both.min()  # as for a life
    unit = theme.text(_unit_of(review.model, own.sides))
    traces = []
    shapes = []
    for label, values, mean, colour in (
        ("Capacity", drawn[0], own.capacity, theme.BLUE),
        ("Demand", drawn[1], own.demand, theme.ORANGE),
    ):
        shapes.append(theme.rule("x", mean, f"{label}<br>{wording.quantity(mean)}", colour, "dot"))
        if hill := _hill(values, colour, on_logs):
            traces.append(hill)
    is_ahead = own.capacity > own.demand
    x = [own.capacity, own.demand, *(trace["x"][end] for trace in traces for end in (0, -1))]
    if abs(own.capacity - own.demand) < np.ptp(x) / 5 and not on_logs:  # so that their labels do not meet
        shapes[0]["label"]["xanchor"] = "left" if is_ahead else "right"
        shapes[1]["label"]["xanchor"] = "right" if is_ahead else "left"
    title = wording.titled(theme.text(f"{mode}: capacity and demand"), unit)
    across = theme.axis(title, range=[min(x) - np.ptp(x) / 9, max(x) + np.ptp(x) / 9])
    if on_logs:
        across = theme.log_axis(title, min(x) / 3, max(x) * 2)
    margin = {"l": 10, "r": 16, "t": 44, "b": 10}
    return theme.figure(traces, across, theme.axis("", visible=False, range=[0, 1.08]), shapes, 240, margin=margin)


def levers(result: Simulation) -> Figure | None:
    shown = result.levers[:10][::-1]
    if not shown:
        return None
    gains = [each.gain for each in shown]
    labels = [theme.text(textwrap.shorten(result.review.advice(each), 60, placeholder="…")) for each in shown]
    colours = [theme.BLUE if each.quantity == "mean" else theme.GREEN for each in shown]
    words = {"text": [f"gains {wording.index(gain)}" for gain in gains], "textposition": "outside"}
    bars = theme.bars(gains, range(len(shown)), "", colours, orientation="h", hoverinfo="skip", **words)
    y = theme.axis("", tickvals=list(range(len(shown))), ticktext=labels)
    return theme.figure([bars], theme.axis("Gain in β", range=[0, 1.18 * max(gains)]), y, height=110 + 30 * len(shown))


def failure_region(result: Simulation, pair: tuple[str, str] | None = None) -> Figure | None:
    """A slice through the model, with the other variables held at a typical failure."""
    if result.request.recording or len(result.names) < 2:
        return None
    space, values, modes = _preview(result)
    ranked = sorted(result.names, key=lambda name: -result.importance.get(name, 0))
    places = [space.names.index(name) for name in pair or ranked[:2]]
    held = [np.median(x) for x in values]
    failures = result.outcome.failures
    failed = np.array(values)[:, space.combine(modes) <= 0]
    if failures is not None:
        failed = failures.values[:, work.stream(0).choice(len(failures.weights), 400, p=failures.weights)]
        held = list(np.median(failed, axis=1))
    elif result.design_points:
        held = list(min(result.design_points, key=lambda point: point.beta).values.values())
    grids = []
    for i in places:
        low, high = np.quantile(np.concatenate([values[i], failed[i], [held[i]] * 20]), [0.0005, 0.9995])
        grids.append(np.linspace(low - 0.12 * (high - low), high + 0.12 * (high - low), 70))
    held[places[0]] = grids[0][None, :]
    held[places[1]] = grids[1][:, None]
    slice_ = space.combine(space.evaluate(held))
    margin = np.arcsinh(slice_ / (np.median(np.abs(slice_)) or 1))
    safe = np.array(values)[places][:, space.combine(modes) > 0][:, :500]
    traces = [
        parts.region(grids[0], grids[1], margin, "Fails here"),
        theme.points(safe[0], safe[1], "Safe draws", theme.faint(theme.GREY, 0.7), 4),
    ]
    traces.append(theme.points(failed[places[0], :400], failed[places[1], :400], "Failed draws", theme.RED, 4))
    if points := result.design_points[:10]:
        at = [[point.values[space.names[i]] for point in points] for i in places]
        traces.append(theme.points(at[0], at[1], "Design point", theme.BLUE, 15, "star"))
    x, y = (
        theme.axis(theme.text(space.names[i]), range=[grid[0], grid[-1]]) for i, grid in zip(places, grids, strict=True)
    )
    return theme.figure(traces, x, y, height=420)


def spread(result: Simulation) -> Figure | None:
    if result.tests is None or not len(result.tests.spread.pfs):
        return None
    pfs = theme.on_chart(result.tests.spread.pfs)
    bound = float(theme.on_chart(result.tests.upper))
    edges = np.geomspace(np.quantile(pfs, 0.01) / 1.01, max(np.quantile(pfs, 0.995), bound) * 1.01, 50)
    traces = [parts.histogram(pfs, edges, "Pf under the distributions that the tests allow", theme.GREY)]
    shapes = [theme.rule("x", bound, "Conservative Pf", COLOURS["exact"], "solid", "left")]
    if result.target_pf is not None:
        shapes.append(theme.rule("x", result.target_pf, "Target", side="right"))
    return theme.figure(traces, theme.pf_axis([*edges[[0, -1]], result.target_pf]), theme.axis("Draws"), shapes)
