"""Charts of the Design page."""

import numpy as np

from relcore import wording, work
from relcore.charts import theme
from relcore.charts.theme import COLOURS, Figure
from relcore.systems.design import Design
from relcore.systems.input_errors import SOURCES, InputErrorStudy
from relcore.systems.sizing import Rule, Sizing, optimise

_LABELS = {"dependent": "With dependence", "independent": "Ignoring it"}


def contours(design: Design) -> Figure | None:
    """Over the first two design variables, with any others at their optimum."""
    best, model = design.dependent, design.request.model
    if best is None:
        return None
    sizing = Sizing(model, Rule())
    at = ((np.array(list(best.variables.values()))[:, None] - sizing.low) / (sizing.high - sizing.low))[:, 0]
    if len(at) == 1:
        return _along_one(design, sizing)
    sides = [np.linspace(max(centre - 0.14, 0), min(centre + 0.14, 1), 23) for centre in at[:2]]
    shares = np.tile(at[:, None], 23 * 23)
    shares[:2] = np.reshape(np.meshgrid(*sides), (2, -1))
    values = sizing.values(shares)
    x, y = values[sizing.names[0]][:23], values[sizing.names[1]][::23]
    found = sizing.solve(values, shares.shape[1])

    def lines(z: np.ndarray, name: str, colour: str, dash: str, width: float, **levels: object) -> theme.Spec:
        style = {
            "colorscale": [[0, colour], [1, colour]],
            "showscale": False,
            "line": {"width": width, "dash": dash},
            "hoverinfo": "skip",
        }
        grid = np.where(found.converged, z, np.nan).reshape(23, 23).round(4).tolist()
        return theme.trace(
            "contour", x, y, name, z=grid, contours={"coloring": "lines", **levels}, ncontours=8, **style
        )

    traces = [lines(sizing.objective(shares), "Objective", theme.GREY, "dot", 1, showlabels=True)]
    for key, optimum in (("dependent", best), ("independent", design.independent)):
        betas = Sizing(model, Rule(key == "dependent")).system_betas(found)
        levels = {
            "start": design.target_beta - 2,
            "end": design.target_beta + 2,
            "size": 1,
            "showlabels": key == "dependent",
            "labelformat": ".2f",
        }
        traces.append(
            lines(
                betas, f"β {_LABELS[key].lower()}", COLOURS[key], "solid" if key == "dependent" else "dash", 2, **levels
            )
        )
        if optimum is not None:
            point = [[value] for value in optimum.variables.values()]
            look = (17, "star") if key == "dependent" else (18, "circle-open")
            traces.append(
                theme.points(point[0], point[1], "Optimum" if key == "dependent" else "", COLOURS[key], *look)
            )
    return theme.figure(traces, *(theme.axis(theme.text(name), showgrid=False) for name in sizing.names[:2]))  # type: ignore[arg-type]


def _along_one(design: Design, sizing: Sizing) -> Figure:
    shares = np.linspace(0, 1, 40)[None]
    betas, converged = sizing.betas(shares)
    shown, (name,) = converged & (np.abs(betas - design.target_beta) < 6), sizing.names
    traces = [theme.line(sizing.values(shares)[name][shown], betas[shown], "β", COLOURS["dependent"])]
    if design.dependent is not None:
        traces.append(
            theme.points(
                [design.dependent.variables[name]], [design.dependent.beta], "Optimum", COLOURS["dependent"], 17, "star"
            )
        )
    return theme.figure(
        traces, theme.axis(theme.text(name)), theme.axis("β"), [theme.rule("y", design.target_beta, "Target")]
    )


def trade_off(design: Design) -> tuple[Figure, Figure]:
    """The objective, and the penalty of ignoring dependence, against the target."""
    request, rows = design.request, []
    targets = (2.0, 3.0, 4.0) if request.conservative else (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0)
    for done, target in enumerate(targets):
        with work.stage(done / len(targets), (done + 1) / len(targets), "Optimising for each target"):
            optima = [optimise(request.model, target, request.rule(dependent)) for dependent in (True, False)]
        rows.append([target, *(each.objective if each and each.reached else np.nan for each in optima)])
    beta, dependent, independent = np.array(rows).T
    weights = [
        theme.line(beta, y, _LABELS[key], COLOURS[key], dash)
        for key, y, dash in (("dependent", dependent, "solid"), ("independent", independent, "dash"))
    ]
    with np.errstate(all="ignore"):
        penalty = [theme.line(beta, 100 * (independent - dependent) / np.abs(dependent), "", COLOURS["independent"])]
    x, here = theme.axis("Target β"), [theme.rule("x", design.target_beta, "Target")]
    return theme.figure(weights, x, theme.axis("Objective"), here), theme.figure(
        penalty, x, theme.axis("Penalty", ticksuffix="%", rangemode="tozero"), here
    )


def truss_sketch(design: Design) -> Figure:
    areas = design.dependent.variables if design.dependent else {"A1": 170, "A2": 130}
    traces = [theme.line([-1.3, 1.3], [1, 1], "", theme.GREY, width=6, hoverinfo="skip")]
    notes = []
    for name, end in (("A1", -1), ("A2", 1)):
        traces.append(theme.line([0, end], [0, 1], "", theme.BLUE, width=areas[name] / 16, hoverinfo="skip"))
        notes.append(
            {"x": 0.95 * end, "y": 0.36, "text": f"{name}<br>{wording.quantity(areas[name])} mm²", "showarrow": False}
        )
    for label, x, y in (("v", 0, -0.7), ("h", 0.7, 0)):
        arrow = {
            "axref": "x",
            "ayref": "y",
            "ax": 0,
            "ay": 0,
            "arrowhead": 2,
            "arrowwidth": 2.5,
            "arrowcolor": theme.RED,
        }
        notes += [
            {"x": x, "y": y, "text": "", **arrow},
            {"x": x + 0.14, "y": y - 0.08, "text": label, "showarrow": False},
        ]
    hidden = {"visible": False, "fixedrange": True}
    return theme.figure(
        traces,
        {**hidden, "range": [-1.45, 1.45]},
        {**hidden, "range": [-0.9, 1.1], "scaleanchor": "x"},
        annotations=notes,
    )


def input_errors(study: InputErrorStudy, in_beta: bool = False) -> Figure:
    errors = {name: 100 * each[int(in_beta)] for name, each in study.drawn.items()}
    marked = float(errors["independence"][0])
    low, high = np.quantile(errors["both"], [0.005, 0.98])
    edges = np.linspace(min(low, marked) - 1e-6, max(high, marked) + 1e-6, 45)
    traces = [
        theme.histogram(errors[name], edges, label, colour)
        for (name, label), colour in zip(SOURCES.items(), (theme.SKY, theme.GREEN, theme.GREY), strict=True)
    ]
    shapes = [theme.rule("x", marked, "Ignoring dependence", COLOURS["independent"])]
    return theme.figure(
        traces, theme.axis(f"Error in {'β' if in_beta else 'Pf'}", ticksuffix="%"), theme.axis("Draws"), shapes, 330
    )


FIGURES = {
    "Design": {"Objective and β around the optimum": contours},
    "InputErrorStudy": {"The error in Pf": input_errors, "The error in β": lambda study: input_errors(study, True)},
}
