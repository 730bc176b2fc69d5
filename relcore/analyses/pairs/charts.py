"""The result's charts."""

import numpy as np
from scipy import special

from relcore.analyses.pairs.result import CopulaRanking
from relcore.charts import parts, theme
from relcore.charts.theme import COLOURS, Figure
from relcore.core import wording
from relcore.systems.copulas import COPULA_LABELS


def pair_ranks(ranking: CopulaRanking) -> Figure:
    shown = special.ndtri(ranking.ranks[:, :: ranking.n // 1500 + 1])
    x, y = (theme.axis(f"{theme.text(s.name)}, as a score") for s in (ranking.request.first, ranking.request.second))
    return theme.figure([theme.points(shown[0], shown[1], "", theme.faint(theme.BLUE, 0.6), 5)], x, y)


def empirical_tail(ranking: CopulaRanking) -> Figure:
    z = np.geomspace(min(4 / ranking.n, 0.3), 0.5, 20)
    seen = (ranking.ranks.max(axis=0) <= z[:, None]).mean(axis=1) / z
    error = np.sqrt(np.clip(seen * (1 - seen), 0.05, None) / (ranking.n * z))
    traces = [
        theme.line(z, copula.both(z, z) / z, COPULA_LABELS[f], COLOURS[f], width=2)
        for f, copula in ranking.copulas.items()
    ]
    traces.append(
        theme.points(z, seen, wording.plural(ranking.n, "pair"), theme.GREY, 7, error_y=parts.error_bars(error))
    )
    return theme.figure(traces, theme.log_axis("z", z[0] / 1.1, 0.55), theme.axis("L(z)", range=[0, 1.05]))
