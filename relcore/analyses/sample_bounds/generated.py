"""Samples whose true Pf is known, for the Bounds page to try the estimates on."""

import numpy as np

from relcore.core import checks, wording, work
from relcore.estimation.sample import Sample
from relcore.probability.true_populations import POPULATIONS

ORDERINGS = {"random": "Random", "printed": "Ordered, as in the paper", "midpoint": "Ordered, at (i − ½)/n"}


def generated_sample(population: str, n: int, pf: float, ordering: str, seed: int = checks.DEFAULT_SEED) -> Sample:
    """Margins with a known Pf. The paper's ordered sample is its eq. 43."""
    source = POPULATIONS[population]
    rank = np.arange(1, n + 1)
    if ordering == "random":
        margins = source.draw(work.stream(seed), n, pf)
    else:
        levels = (rank + 0.5) / (n + 1) if ordering == "printed" else (rank - 0.5) / n
        margins = source.margins(source.law.tail_quantile(levels, source.fails_high), pf)
    account = f"{n:,} generated margins: {source.label}, true Pf {wording.chosen(pf)}."
    if ordering != "random":
        account += " An ordered sample cuts the failing tail short, which is the unsafe side."
    return Sample(tuple(margins), "Margin", source=account)
