"""The result's charts."""

import textwrap

import numpy as np

from relcore.analyses.simulate.result import Simulation
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording, work
from relcore.core.arrays import Array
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
    if result.request.recording:
        return None
    space, _, modes = _preview(result)
    modes = modes[:7, modes[0] != UNDEFINED]
    low, high = np.quantile(modes, [0.001, 0.999])
    pad = 0.08 * (max(high, 0) - min(low, 0)) or 1
    edges = np.linspace(min(low, 0) - pad, max(high, 0) + pad, 70)
    traces = [
        parts.histogram(row, edges, theme.text(name), colour)
        for row, name, colour in zip(modes, space.mode_names, theme.PALETTE, strict=False)
    ]
    return theme.figure(
        traces, theme.axis("Margin"), theme.axis(f"Of {_PREVIEW:,} draws"), [theme.shade("x", edges[0], 0, "fails")]
    )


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
    traces = []
    shapes = []
    for label, side, mean, colour in (
        ("Capacity", own.sides.capacity, own.capacity, theme.BLUE),
        ("Demand", own.sides.demand, own.demand, theme.ORANGE),
    ):
        values = np.ravel(side(review.model.programs.run(known, side.names)))
        shapes.append(theme.rule("x", mean, f"{label} {wording.quantity(mean)}", colour, "dot"))
        if len(values := values[np.isfinite(values)]) and np.ptp(ends := np.quantile(values, [0.0003, 0.9997])) > 0:
            heights, edges = np.histogram(values, 45, tuple(ends), density=True)
            traces.append(
                theme.area([edges[0], *(edges[1:] + edges[:-1]) / 2, edges[-1]], [0, *heights, 0], "", colour, 0.45)
            )
    x = [own.capacity, own.demand, *(trace["x"][end] for trace in traces for end in (0, -1))]
    across = theme.axis(
        theme.text(f"Capacity and demand in {mode}"), range=[min(x) - np.ptp(x) / 15, max(x) + np.ptp(x) / 15]
    )
    return theme.figure(traces, across, theme.axis("", visible=False), shapes, 240)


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
