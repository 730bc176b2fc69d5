"""The map of a design's first two sizes, with any others at their optimum."""

from dataclasses import dataclass

import numpy as np

from relcore.analyses.design.result import Design
from relcore.analyses.design.units import minimised_size, size_title
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure, Spec
from relcore.core import wording
from relcore.core.arrays import Array
from relcore.models.followers import with_followers
from relcore.simulation.form_variants import Variants, solve_variants
from relcore.systems.sizing import Rule, Sizing, optimise

_SIDE = 23  # points
_REACH = 0.16  # of the bounds' width, to each side of the designs
_VISIBLE_PENALTY = 5e-4  # under this, the line that ignores dependence only hides the other
_LABEL_ROOM = 0.09  # of the chart's height


@dataclass(frozen=True)
class _Grid:
    """Values over it are flat, with x running fastest."""

    x: Array
    y: Array

    def lines(self, z: Array, level: float) -> list[Array]:
        return parts.level_lines(self.x, self.y, z.reshape(_SIDE, _SIDE), [level])[0]

    def under_zero(self, z: Array, name: str, colour: str = theme.RED) -> Spec:
        from contourpy import contour_generator

        known = np.ma.masked_invalid(z.reshape(_SIDE, _SIDE))
        rings = contour_generator(self.x, self.y, known, fill_type="OuterOffset").filled(-np.inf, 0)[0]
        outline = parts.curves(rings, name, colour)  # type: ignore[arg-type]
        return theme.area(outline["x"], outline["y"], name, colour, 0.15)


def _beside_the_target(grid: _Grid, betas: Array, target: float) -> tuple[Spec, list[Spec]]:
    """Lines of β and their labels, which stand in the right margin, where no line can cross them. A line that does
    not end there, or ends too near another, is left out."""
    lines = []
    labels = list[Spec]()
    for level in (target, target + 1, target - 1, target + 2, target - 2):
        found = grid.lines(betas, level)
        ends = [float(y) for each in found for x, y in each[[0, -1]] if np.isclose(x, grid.x[-1], 1e-9, 0)]
        free = [y for y in ends if all(abs(y - other["y"]) > _LABEL_ROOM * np.ptp(grid.y) for other in labels)]
        text = f"<b>β {wording.index(level)}</b>" if level == target else f"β {wording.index(level)}"
        place = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 4, "showarrow": False}
        labels += [{"text": text, "y": y, "font": {"size": 13}, **place} for y in free[:1]]
        if free and level != target:
            lines += found
    return parts.curves(lines, "", theme.faint(COLOURS["dependent"], 0.7), width=1.2), labels


def _of_system(design: Design, grid: _Grid, found: Variants) -> tuple[list[Spec], list[Spec]]:
    target = design.target_beta
    unknown = np.where(found.converged, 0, np.nan)
    betas = Sizing(design.sized, Rule()).system_betas(found) + unknown
    others, labels = _beside_the_target(grid, betas, target)
    traces = [
        grid.under_zero(betas - target, "Misses the target"),
        others,
        parts.curves(grid.lines(betas, target), f"Target, β {wording.index(target)}", COLOURS["dependent"], width=3),
    ]
    if abs(design.weight_penalty or 0) > _VISIBLE_PENALTY:
        apart = Sizing(design.sized, Rule(dependent=False)).system_betas(found) + unknown
        traces.append(parts.curves(grid.lines(apart, target), "Ignoring dependence", COLOURS["independent"], "dash", 2))
    return traces, labels


def _of_modes(design: Design, grid: _Grid, found: Variants) -> list[Spec]:
    betas = Sizing(design.sized, Rule(groups=design.rule.groups)).group_betas(found)
    rooms = np.where(found.converged, betas - np.array(design.request.targets)[:, None], np.nan)
    lines = {
        theme.text(f"{name}: β {wording.index(mode.target_beta)}"): grid.lines(room, 0)
        for (name, mode), room in zip(design.modes.items(), rooms, strict=True)
    }
    crossing = zip(filter(lines.get, lines), theme.PALETTE, strict=False)
    return [
        grid.under_zero(rooms.min(axis=0), "Misses a target"),
        *(parts.curves(lines[label], label, colour, width=3) for label, colour in crossing),
    ]


def _solved(sizing: Sizing, sizes: dict[str, Array]) -> Variants:
    """Far from the optimum a search can be slow to settle, and would leave a hole in the map."""
    found = sizing.solve(sizes, _SIDE**2)
    slow = ~found.converged
    if slow.any():
        changes = with_followers(sizing.space, {name: each[slow] for name, each in sizes.items()})
        with np.errstate(all="ignore"):
            again = solve_variants(sizing.space, changes, int(slow.sum()), found.points[:, :, slow], iterations=90)
        for name, figures in vars(found).items():
            figures[..., slow] = getattr(again, name)
    return found


def marker_of(design: Design) -> tuple[str, str, int, str]:
    """The name, colour, size and symbol of the sizes that are shown."""
    return ("Build this", theme.GREEN, 20, "star") if design.confirmed else ("Not confirmed", theme.RED, 12, "x")


def contours(design: Design) -> Figure:
    """For a design at which FORM converged."""
    shown = design.confirmed or design.dependent
    assert shown is not None
    model = design.request.model
    sizing = Sizing(design.sized, Rule())
    at = sizing.shares_of(shown.variables)
    # The lines are for the fitted distributions, and a conservative design may lie far beyond them.
    plain = Rule(groups=design.rule.groups)
    fitted = (optimise(design.sized, design.request.targets, plain) if design.conservative else None) or shown
    spans = np.sort([at, sizing.shares_of(fitted.variables)], axis=0).T[:2]
    sides = [np.linspace(max(low - _REACH, 0), min(high + _REACH, 1), _SIDE) for low, high in spans]
    shares = np.tile(at[:, None], _SIDE**2)
    shares[:2] = np.reshape(np.meshgrid(*sides), (2, -1))
    values = sizing.values(shares)
    first, second, *_ = sizing.names
    grid = _Grid(values[first][:_SIDE], values[second][::_SIDE])
    found = _solved(sizing, values)

    traces, labels = (_of_modes(design, grid, found), []) if len(design.modes) > 1 else _of_system(design, grid, found)
    traces.append(grid.under_zero(np.where(found.converged, 1, -1e9), "FORM has no answer", theme.GREY))
    broken = [line for room in sizing.constraints(shares) for line in grid.lines(room, 0)]
    traces.append(parts.curves(broken, "Constraint", theme.RED, "dash", 2))
    as_light = grid.lines(sizing.objective(shares), shown.objective)
    same = theme.text(f"Same {minimised_size(model) or 'objective'}")
    traces.append(parts.curves(as_light, same, theme.GREY, "dot", 2))
    look = marker_of(design)
    traces.append(theme.points([shown.variables[first]], [shown.variables[second]], *look, cliponaxis=False))
    across, up = (
        theme.axis(theme.text(size_title(model, name)), showgrid=False, range=[side[0], side[-1]])
        for name, side in ((first, grid.x), (second, grid.y))
    )
    margin = {"l": 10, "r": 84 if labels else 16, "t": 28, "b": 10}
    return theme.figure([each for each in traces if each["x"]], across, up, annotations=labels, margin=margin)
