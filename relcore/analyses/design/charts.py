"""The result's charts."""

from dataclasses import replace

import numpy as np
from scipy import special

from relcore.analyses.design import two_sizes
from relcore.analyses.design.request import pf_of
from relcore.analyses.design.result import Design, typed
from relcore.analyses.design.units import minimised_size, objective_unit, size_title, unit_of
from relcore.charts import theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording, work
from relcore.systems.sizing import Rule, Sizing, optimise

_LABELS = {"dependent": "With dependence", "independent": "Ignoring it"}
_DECADES = 4  # shown on each side of the target


def overview(design: Design) -> Figure | None:
    """Pf along one size, a map of two, or a row for each of more."""
    if design.dependent is None:
        return None
    count = len(design.dependent.variables)
    return _along_one(design) if count == 1 else two_sizes.contours(design) if count == 2 else _within_bounds(design)


def _along_one(design: Design) -> Figure:
    model = design.request.model
    ((name, ends),) = model.design_variables.items()
    groups, converged = Sizing(design.sized, Rule(groups=design.rule.groups)).betas(np.linspace(0, 1, 60)[None])
    sizes = np.linspace(ends.lower, ends.upper, 60)[converged]
    pfs = np.maximum(special.ndtr(-groups[:, converged]), 1e-300)
    labels = [theme.text(mode) for mode in design.modes] if len(groups) > 1 else ["Pf by FORM"]
    if design.conservative:
        labels = [f"{label}, for the fitted distributions" for label in labels]
    colours = theme.PALETTE * len(groups)
    traces = [theme.line(sizes, pf, label, colour) for label, pf, colour in zip(labels, pfs, colours, strict=False)]
    targets = sorted({pf_of(each) for each in design.request.targets})
    shown = [targets[0] / 10**_DECADES, min(targets[-1] * 10**_DECADES, 1)]
    if pfs.size:  # a curve that is far from the target all along is still drawn
        worst = pfs.max(axis=0)
        shown += [min(worst.max() / 10, shown[0]), max(worst.min(), shown[1])]
    if (own := design.confirmed) is not None:
        pf = design.governing_pf or design.target_pf
        label = theme.text(f"Build this: {wording.with_unit(typed(own.variables[name]), unit_of(model, name))}")
        traces.append(theme.points([own.variables[name]], [pf], label, theme.GREEN, 20, "star", cliponaxis=False))
        shown.append(pf / 2)
    y = theme.log_axis("Probability of failure", max(min(shown), 1e-30), max(shown), hoverformat=".2e")
    for pf in targets:
        whose = [mode for mode, each in design.modes.items() if pf_of(each.target_beta) == pf and len(targets) > 1]
        label = f"Target of {wording.listing(whose, most=3)}" if whose else "Target"
        label = theme.text(f"{label} {wording.chosen(float(f'{pf:.2g}'))}")
        dash = ("dash", "dot", "dashdot", "longdash")[targets.index(pf) % 4]
        traces.append(theme.line([ends.lower, ends.upper], [pf] * 2, label, theme.RED, dash, 2, hoverinfo="skip"))
    x = theme.axis(theme.text(size_title(model, name)), range=[ends.lower, ends.upper])
    return theme.figure(traces, x, y, [theme.shade("y", targets[-1], 1)])


def _within_bounds(design: Design) -> Figure:
    model = design.request.model
    shown = design.confirmed or design.dependent
    assert shown is not None
    sizing = Sizing(design.sized, Rule())
    form = typed if design.confirmed else wording.quantity
    rows = [
        theme.text(f"{name} = {wording.with_unit(form(x), unit_of(model, name))}")
        for name, x in shown.variables.items()
    ]
    look = two_sizes.marker_of(design)
    ends = [f"{typed(each.lower)} to {typed(each.upper)}" for each in model.design_variables.values()]
    hover = {"hovertext": ends, "hoverinfo": "text"}
    traces = [
        theme.bars([1] * len(rows), rows, "", theme.faint(theme.GREY, 0.3), orientation="h", width=0.25, **hover),
        theme.points(sizing.start, rows, "As in the model", theme.GREY, 11, hoverinfo="skip"),
        theme.points(sizing.shares_of(shown.variables), rows, *look, hoverinfo="skip"),
    ]
    x = theme.axis("", range=[-0.08, 1.08], tickvals=[0, 1], ticktext=["Least allowed", "Most allowed"])
    y = theme.axis("", type="category", range=[len(rows) - 0.5, -0.5], showgrid=False)
    return theme.figure(traces, x, y, height=max(110 + 30 * len(rows), 260))


def trade_off(design: Design) -> tuple[Figure, Figure | None]:
    """The objective, and the penalty of ignoring dependence, against the target. Several targets move together."""
    request = design.request
    compares = not request.by_mode and len(request.model.limit_states) > 1
    rows = []
    usual = (2.0, 3.0, 4.0) if request.conservative else (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0)
    targets = sorted({*usual, design.target_beta})
    for done, target in enumerate(targets):
        with work.stage(done / len(targets), (done + 1) / len(targets), "Optimising for each target"):
            moved = tuple(target + (each - design.target_beta) for each in request.targets)
            optima = [optimise(design.sized, moved, design.rule), None]
            if compares:
                optima[1] = optimise(design.sized, moved, replace(design.rule, dependent=False))
        rows.append([target, *(each.objective if each and each.reached else np.nan for each in optima)])
    beta, dependent, independent = np.array(rows).T
    weights = [
        theme.line(beta, own, _LABELS[key], COLOURS[key], dash)
        for key, own, dash in (("dependent", dependent, "solid"), ("independent", independent, "dash"))
    ]
    with np.errstate(all="ignore"):
        added = 100 * (independent - dependent) / np.abs(dependent)
    span = [-0.1, 1, *1.1 * added[np.isfinite(added)]]  # a whole percent, so that the search's tolerance lies flat
    x = theme.axis("Target β", range=[targets[0] - 0.5, targets[-1] + 0.5])
    model = request.model
    y = theme.axis(theme.text(wording.titled(minimised_size(model) or "Objective", objective_unit(model))))
    here = [theme.rule("x", design.target_beta, "Target")]
    if not compares:
        return theme.figure([theme.line(beta, dependent, "", COLOURS["dependent"])], x, y, here), None
    penalty = theme.line(beta, added, "", COLOURS["independent"])
    in_percent = theme.axis("Added to it", ticksuffix="%", range=[float(min(span)), float(max(span))])
    return theme.figure(weights, x, y, here), theme.figure([penalty], x, in_percent, here)


def truss_sketch(design: Design) -> str:
    """As SVG, with each bar as thick as its area."""
    shown = design.confirmed or design.dependent
    areas = shown.variables if shown else {"A1": 170, "A2": 130}
    bars = "".join(
        f'<path d="M120 150L{end} 50" stroke="{theme.BLUE}" stroke-width="{areas[name] / 16:.1f}"/>'
        f'<text x="{label}" y="14">{name}</text><text x="{label}" y="32">{wording.quantity(areas[name])} mm²</text>'
        for name, end, label in (("A1", 20, 46), ("A2", 220, 194))
    )
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 240 270" font-family="sans-serif" font-size="14" '
        f'text-anchor="middle" fill="{theme.GREY}">{bars}<path d="M4 48H236" stroke="{theme.GREY}" stroke-width="10"/>'
        f'<path d="M120 150v70m-6 -10l6 10l6 -10M120 150h56m-10 -6l10 6l-10 6" stroke="{theme.RED}" stroke-width="2.5" '
        'fill="none"/><text x="120" y="240">v</text><text x="176" y="176">h</text></svg>'
    )
