"""Rocha and Riera."""

from collections.abc import Iterator

from relcore.analyses.known_bounds.run import known_bounds
from relcore.analyses.validate.papers.judging import Erratum, Figure, judge
from relcore.core import wording
from relcore.examples import published

_ROUNDED_BETA = "The paper squares β after rounding it to three decimals."
_ERRATA = {
    (1e-6, "Tchebychev"): Erratum("0.044257", _ROUNDED_BETA),
    (1e-5, "Tchebychev"): Erratum("0.054977", _ROUNDED_BETA),
}


def figures(full: bool, seed: int) -> Iterator[Figure]:
    for table, family, rows in (
        ("Table 1", "normal", published.BOUNDS_TABLE_1),
        ("Table 2", "uniform", published.BOUNDS_TABLE_2),
    ):
        for pf, row in rows.items():
            found = known_bounds(family, pf)
            ours = {"Chernov": found.chernov, "Tchebychev": found.tchebychev, "β": found.margin}
            for (name, value), text in zip(ours.items(), row.split(), strict=False):
                erratum = _ERRATA.get((pf, name)) if family == "normal" else None
                yield judge(table, f"{name}, {family} at {wording.chosen(pf)}", text, value, erratum=erratum)
