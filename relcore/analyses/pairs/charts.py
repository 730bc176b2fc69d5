"""The result's charts."""

import numpy as np
from scipy import special

from relcore.analyses.pairs.result import CopulaRanking
from relcore.charts import theme
from relcore.charts.line_labels import Named, labelled_figure
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.systems.copulas import COPULA_LABELS


def pair_ranks(ranking: CopulaRanking) -> Figure:
    shown = special.ndtri(ranking.ranks[:, :: ranking.n // 1500 + 1])
    x, y = (theme.axis(f"{theme.text(s.name)}, as a score") for s in (ranking.request.first, ranking.request.second))
    return theme.figure(
        [theme.points(shown[0], shown[1], "", theme.faint(theme.BLUE, 0.6), 5 if ranking.n > 100 else 9)], x, y
    )


def empirical_tail(ranking: CopulaRanking, width: float = 1.0) -> Figure:
    z = np.geomspace(min(4 / ranking.n, 0.3), 0.5, 20)
    seen = (ranking.ranks.max(axis=0) <= z[:, None]).mean(axis=1) / z
    error = np.sqrt(np.clip(seen * (1 - seen), 0.05, None) / (ranking.n * z))
    curves = {family: 100 * copula.both(z, z) / z for family, copula in ranking.copulas.items()}
    traces = [theme.line(z, y, COPULA_LABELS[f], COLOURS[f], width=2) for f, y in curves.items()]
    # A share of a count can pass 1 by chance, or through ties; the chance that it estimates cannot.
    seen = np.minimum(seen, 1)
    low, high = (100 * np.clip(seen + way * error, 0, 1) for way in (-1, 1))
    traces.insert(0, theme.band(z, low, high, "", theme.GREY))
    traces.append(theme.points(z, 100 * seen, wording.plural(ranking.n, "pair"), theme.GREY, 7))
    names = [Named(z, y, COPULA_LABELS[f], COLOURS[f]) for f, y in curves.items()]
    names.append(Named(z, 100 * seen, "Measured"))
    ticks = [1e-4, 1e-3, 0.01, 0.1, 0.5] if z[0] < 0.005 else [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5]
    shares = [wording.percent(tick) for tick in ticks]
    x_axis = theme.log_axis("One is in its worst share z", z[0] / 1.1, 0.55, tickvals=ticks, ticktext=shares)
    y_axis = theme.axis("The other is too, L(z)", ticksuffix="%", range=[-10, 112], dtick=25)
    return labelled_figure(names, traces, x_axis, y_axis, width=width)
