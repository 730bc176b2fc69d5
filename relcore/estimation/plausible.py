"""The families that are in play when the user names none."""

from collections.abc import Iterable

import numpy as np

from relcore.estimation.diagnostics import check_fit
from relcore.estimation.families import EVERY_FAMILY
from relcore.estimation.sample import Sample

LEAST_P_VALUE = 0.01
# Gumbel below and Weibull above have doubly exponential tails, which would flatter any design.
_BY_SIDE = {"below": ("normal", "lognormal", "weibull"), "above": ("normal", "lognormal", "gumbel")}


def candidates(sample: Sample, side: str, limit: float = 1.0) -> list[str]:
    """Those that suit the failing side and can hold the values and the limit."""
    if np.all(sample.array > 0) and limit > 0:
        return list(_BY_SIDE[side])
    # Without a stand-in for the Weibull, a load written as a negative number would be taken as normal.
    names = [name for name in _BY_SIDE[side] if not EVERY_FAMILY[name].on_logs]
    return [*names, "gumbel_min"] if side == "below" else names


def fitting(sample: Sample, families: Iterable[str]) -> list[str]:
    """Those that the tests do not reject. Where the fit cannot be checked, none is rejected."""
    p_values = {name: check_fit(sample, name).p_value for name in families}
    return [name for name, p in p_values.items() if p is None or p >= LEAST_P_VALUE]


def in_play(sample: Sample, side: str, limit: float = 1.0) -> list[str]:
    """The candidates that fit; if none does, all of them."""
    names = candidates(sample, side, limit)
    return fitting(sample, names) or names
