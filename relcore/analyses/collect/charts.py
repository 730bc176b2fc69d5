"""The result's charts."""

from typing import Any

from relcore.analyses.collect.result import Collection
from relcore.charts import parts, theme
from relcore.charts.theme import Figure


def collected(result: Collection) -> Figure:
    rows: list[Any] = [
        ("<b>Counted bound</b>", "binomial", result.governing_pf, result.least_pf or None, result.governing_pf)
    ]
    for name, own in list(result.modes.items())[:8]:
        if own.pf is not None:
            rows.append((f"{theme.text(name)}, estimated by a fit", "classical", own.pf, None, None))
    return parts.estimate_rows(rows, result.target_pf)
