"""The result's charts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relcore.analyses.design.result import Design
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording, work
from relcore.systems.sizing import Rule, Sizing, optimise

_LABELS = {"dependent": "With dependence", "independent": "Ignoring it"}


def contours(design: Design) -> Figure | None:
    """Over the first two design variables, with any others at their optimum."""
    best, model = design.dependent, design.sized
    if best is None:
        return None
    sizing = Sizing(model, Rule())
    at = sizing.shares_of((design.confirmed or best).variables)
    if len(at) == 1:
        return _along_one(design, sizing)
    sides = [np.linspace(max(centre - 0.14, 0), min(centre + 0.14, 1), 23) for centre in at[:2]]
    shares = np.tile(at[:, None], 23 * 23)
    shares[:2] = np.reshape(np.meshgrid(*sides), (2, -1))
    values = sizing.values(shares)
    x = values[sizing.names[0]][:23]
    y = values[sizing.names[1]][::23]
    found = sizing.solve(values, shares.shape[1])
    unknown = np.where(found.converged, 0, np.nan)

    def lines(z: np.ndarray, levels: Sequence[float], name: str, colour: str, dash: str, width: float) -> list:
        traced = parts.level_lines(x, y, z.reshape(23, 23), levels)
        traces.append(parts.curves([part for level in traced for part in level], name, colour, dash, width))
        return [np.vstack(level) if level else None for level in traced]

    def labels(places: dict[str, np.ndarray], position: str, **look: object) -> None:
        at = np.reshape(list(places.values()), (-1, 2)).T
        style = {"mode": "text", "text": list(places), "textposition": position, "hoverinfo": "skip", **look}
        traces.append(theme.trace("scatter", at[0], at[1], "", **style))

    traces = list[theme.Spec]()
    objective = sizing.objective(shares)
    step = float(f"{np.ptp(objective) / 6:.1g}")
    weights = [best.objective + step * k for k in range(-3, 4)]
    drawn = lines(objective, weights, "Objective", theme.GREY, "dot", 1)
    marked = {
        wording.quantity(w, 3): at[at[:, 1].argmin()] for w, at in zip(weights, drawn, strict=True) if at is not None
    }
    labels({text: at for text, at in marked.items() if at[0] < x[-3]}, "top right", textfont={"color": theme.GREY})
    levels = [design.target_beta + k for k in range(-2, 3)]
    for place, room in enumerate(sizing.constraints(shares)):
        lines(room, [0], "" if place else "Constraint", theme.RED, "dash", 2)
    compared = {"dependent": best, "independent": design.independent}
    if len(design.modes) > 1:
        compared = {}
        by_mode = zip(
            design.modes.items(), Sizing(model, replace(design.rule, confidence=None)).group_betas(found), strict=True
        )
        crossed = [(name, mode.target_beta, z) for (name, mode), z in by_mode if z.min() < mode.target_beta < z.max()]
        for (name, target, betas), colour in zip(crossed, theme.PALETTE, strict=False):
            lines(betas + unknown, [target], theme.text(f"{name}: β {wording.index(target)}"), colour, "solid", 2)
        first, second, *_ = best.variables.values()
        traces.append(theme.points([first], [second], "FORM's optimum", COLOURS["dependent"], 9))
    for key, optimum in compared.items():
        betas = Sizing(model, Rule(key == "dependent")).system_betas(found)
        own = key == "dependent"
        drawn = lines(betas + unknown, levels, f"β {_LABELS[key].lower()}", COLOURS[key], "solid" if own else "dash", 2)
        if own:
            names = [f"β {wording.index(level)}" for level in levels]
            names[levels.index(design.target_beta)] += " (target)"
            ends = {n: at[at[:, 0].argmax()] for n, at in zip(names, drawn, strict=True) if at is not None}
            labels({name: end for name, end in ends.items() if end[1] < y[-2]}, "top left")
        if optimum is not None:
            point = [[value] for value in optimum.variables.values()]
            look = (9, "circle") if own else (16, "circle-open")
            traces.append(theme.points(point[0], point[1], "FORM's optimum" if own else "", COLOURS[key], *look))
    if design.confirmed is not None:
        first, second, *_ = design.confirmed.variables.values()
        traces.append(theme.points([first], [second], "Confirmed", theme.GREEN, 17, "star"))
    across, up = (
        theme.axis(theme.text(name), showgrid=False, range=[grid[0], grid[-1]])
        for name, grid in zip(sizing.names, (x, y), strict=False)
    )
    return theme.figure(traces, across, up)


def _along_one(design: Design, sizing: Sizing) -> Figure:
    shares = np.linspace(0, 1, 40)[None]
    groups, converged = Sizing(design.sized, Rule(groups=design.rule.groups)).betas(shares)
    (name,) = sizing.names
    labels = [theme.text(f"β of {mode}") for mode in design.modes] if len(groups) > 1 else ["β by FORM"]
    colours = theme.PALETTE if len(groups) > 1 else [COLOURS["dependent"]]
    traces = []
    for label, betas, colour in zip(labels, groups, colours, strict=False):
        shown = converged & (np.abs(betas - design.target_beta) < 6)
        traces.append(theme.line(sizing.values(shares)[name][shown], betas[shown], label, colour))
    if (best := design.dependent) is not None:
        traces.append(theme.points([best.variables[name]], [best.beta], "FORM's optimum", COLOURS["dependent"], 9))
    if (own := design.confirmed) is not None and own.simulated_beta is not None:
        traces.append(theme.points([own.variables[name]], [own.simulated_beta], "Confirmed", theme.GREEN, 17, "star"))
    whose = {own.target_beta: theme.text(f"Target of {mode}") for mode, own in design.modes.items()}
    captions = whose if len(whose) > 1 else {design.target_beta: "Target"}
    targets = [theme.rule("y", beta, caption) for beta, caption in captions.items()]
    return theme.figure(traces, theme.axis(theme.text(name)), theme.axis("β"), targets)


def trade_off(design: Design) -> tuple[Figure, Figure | None]:
    """The objective, and the penalty of ignoring dependence, against the target. Several targets move together."""
    request = design.request
    rows = []
    targets = (2.0, 3.0, 4.0) if request.conservative else (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0)
    for done, target in enumerate(targets):
        with work.stage(done / len(targets), (done + 1) / len(targets), "Optimising for each target"):
            moved = tuple(target + (each - design.target_beta) for each in request.targets)
            optima = [optimise(design.sized, moved, design.rule), None]
            if not request.by_mode:
                optima[1] = optimise(design.sized, moved, replace(design.rule, dependent=False))
        rows.append([target, *(each.objective if each and each.reached else np.nan for each in optima)])
    beta, dependent, independent = np.array(rows).T
    weights = [
        theme.line(beta, y, _LABELS[key], COLOURS[key], dash)
        for key, y, dash in (("dependent", dependent, "solid"), ("independent", independent, "dash"))
    ]
    with np.errstate(all="ignore"):
        penalty = [theme.line(beta, 100 * (independent - dependent) / np.abs(dependent), "", COLOURS["independent"])]
    x = theme.axis("Target β")
    here = [theme.rule("x", design.target_beta, "Target")]
    if request.by_mode:
        return theme.figure(
            [theme.line(beta, dependent, "", COLOURS["dependent"])], x, theme.axis("Objective"), here
        ), None
    return theme.figure(weights, x, theme.axis("Objective"), here), theme.figure(
        penalty, x, theme.axis("Penalty", ticksuffix="%", rangemode="tozero"), here
    )


def truss_sketch(design: Design) -> str:
    """As SVG, with each bar as thick as its area."""
    shown = design.confirmed or design.dependent
    areas = shown.variables if shown else {"A1": 170, "A2": 130}
    bars = "".join(
        f'<path d="M120 150L{end} 50" stroke="{theme.BLUE}" stroke-width="{areas[name] / 16:.1f}"/>'
        f'<text x="{label}" y="122">{name}</text><text x="{label}" y="140">{wording.quantity(areas[name])} mm²</text>'
        for name, end, label in (("A1", 20, 42), ("A2", 220, 198))
    )
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 240 270" font-family="sans-serif" font-size="14" '
        f'text-anchor="middle" fill="{theme.GREY}">{bars}<path d="M4 48H236" stroke="{theme.GREY}" stroke-width="10"/>'
        f'<path d="M120 150v70m-6 -10l6 10l6 -10M120 150h56m-10 -6l10 6l-10 6" stroke="{theme.RED}" stroke-width="2.5" '
        'fill="none"/><text x="120" y="240">v</text><text x="176" y="176">h</text></svg>'
    )
