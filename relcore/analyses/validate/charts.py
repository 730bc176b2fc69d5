"""The result's charts."""

from relcore.analyses.validate.coverage_trials import PROMISED
from relcore.analyses.validate.result import Validation
from relcore.charts import parts, theme
from relcore.charts.theme import Figure

_KINDS = {
    "agrees": ("Against the published figure", theme.BLUE, "circle"),
    "explained": ("Against an independent one, where the paper is off", theme.ORANGE, "diamond"),
    "mismatch": ("Mismatch", theme.RED, "x"),
}
_SHORT = {"picheny": "Picheny", "picheny_earlier": "Picheny, earlier", "rocha": "Rocha", "lee": "Lee", "park": "Park"}


def agreement(result: Validation) -> Figure:
    dots: dict[str, list[tuple[float, float, str]]] = {status: [] for status in _KINDS}
    for column, figures in enumerate(result.papers.values()):
        for place, each in enumerate(figures):
            reference = each.published if each.recomputed is None else each.recomputed
            if each.tolerance and each.ours is not None and reference is not None:
                miss = max(min((each.ours - reference) / each.tolerance, 1.45), -1.45)
                dots[each.status].append(
                    (column + 0.8 * (place / len(figures) - 0.5), miss, f"{each.table}: {each.quantity}")
                )
    traces = [
        theme.points(
            [d[0] for d in own],
            [d[1] for d in own],
            label,
            colour,
            7,
            symbol,
            hovertext=[d[2] for d in own],
            hoverinfo="text",
        )
        for (label, colour, symbol), own in zip(_KINDS.values(), dots.values(), strict=True)
        if own
    ]
    x = theme.axis("", tickvals=list(range(len(_SHORT))), ticktext=list(_SHORT.values()), showgrid=False)
    y = theme.axis("Our difference, in tolerances", range=[-1.5, 1.5], dtick=1)
    return theme.figure(traces, x, y, [theme.shade("y", 1, 1.5, "mismatch"), theme.shade("y", -1.5, -1)], 340)


def _without_share(setting: str) -> str:
    return setting.rpartition(", ")[0] if setting.endswith("between them") else setting


def coverage(result: Validation) -> Figure:
    rows = [each for each in result.coverage[::-1] if each.claimed[0] >= 0.9]  # the others promise no 95%
    labels = [f"{each.bound}: {_without_share(each.setting)}" for each in rows]
    colours = [_KINDS[each.status][1] for each in rows]
    errors = parts.error_bars([200 * each.error for each in rows])
    dots = theme.points(
        [100 * each.coverage for each in rows], labels, "", colours, 9, error_x={**errors, "color": theme.GREY}
    )
    x = theme.axis("Share held, ± 2 standard errors", ticksuffix="%", range=[min(75, *dots["x"]) - 2, 101])
    y = theme.axis("", type="category", dtick=1, range=[-0.7, len(rows) - 0.3])
    return theme.figure([dots], x, y, [theme.rule("x", 100 * PROMISED, "Promised")], 100 + 21 * len(rows))
