"""A list such as data = [241,5, 238,2] is valid TOML, and holds four whole numbers where two were meant.

It is judged by the values, since a study keeps the model and not its text.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from relcore.core.verdict import Concern
from relcore.estimation.sample import Sample

_WIDE_COV = 0.25
_NARROWING = 4  # how many times less the joined numbers must scatter


def _cov(values: Sequence[float]) -> float:
    sizes = np.abs(values)
    return float(sizes.std(ddof=1) / sizes.mean())


def _joined(values: Sequence[int], follows_a_comma: Sequence[bool]) -> list[float]:
    """Empty where no list could have been written so."""
    texts: list[str] = []
    for value, is_tail in zip(values, follows_a_comma, strict=True):
        if not is_tail:
            texts.append(str(value))
        elif texts and "." not in texts[-1] and 0 <= value < 1000:
            texts[-1] += f".{value}"
        else:
            return []
    return [float(text) for text in texts]


def looks_split(sample: Sample) -> bool:
    if sample.summary or sample.n < 4 or np.any(sample.array % 1) or not np.any(sample.array):
        return False
    if _cov(sample.values) < _WIDE_COV:
        return False
    values = [int(value) for value in sample.values]
    half_of_largest = max(map(abs, values)) / 2
    every_second = [place % 2 == 1 for place in range(sample.n)]
    small_ones = [abs(value) < half_of_largest for value in values]  # some results may have no decimals
    for follows_a_comma in (every_second, small_ones):
        joined = _joined(values, follows_a_comma)
        if sum(follows_a_comma) >= 2 and any(joined) and _NARROWING * _cov(joined) < _cov(sample.values):
            return True
    return False


def of_split_numbers(sample: Sample) -> Iterator[Concern]:
    if looks_split(sample):
        start = ", ".join(str(int(value)) for value in sample.values[:4])
        yield Concern(
            "reading",
            f"The results {start}{' …' if sample.n > 4 else ''} look like numbers that were split at a comma.",
            "Write a number with a decimal point and no comma, as in 241.5 or 1250. If each is a test of its own, "
            "accept this.",
        )
