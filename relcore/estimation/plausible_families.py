"""The families that are in play when the user names none."""

from collections.abc import Iterable, Sequence

import numpy as np

from relcore.core.cache import memoised
from relcore.estimation.batches import check_batches, grouped
from relcore.estimation.fit_checks import SIGNIFICANCE, check_fit
from relcore.estimation.fitted_families import EVERY_FAMILY
from relcore.estimation.inference import fitted_curve
from relcore.estimation.sample import Limit, Sample

LEAST_P_VALUE = 0.01
_FEWEST_MEANS = 5
# Gumbel below and Weibull above have doubly exponential tails, which would flatter any design.
_BY_SIDE = {"below": ("normal", "lognormal", "weibull"), "above": ("normal", "lognormal", "gumbel")}


def candidates(sample: Sample, side: str, limit: float = 1.0) -> list[str]:
    """Those that suit the failing side and can hold the values and the limit."""
    if sample.is_positive and limit > 0:
        return list(_BY_SIDE[side])
    # Without a stand-in for the Weibull, a load written as a negative number would be taken as normal.
    names = [name for name in _BY_SIDE[side] if not EVERY_FAMILY[name].on_logs]
    return [*names, "gumbel_min"] if side == "below" else names


def _apart(sample: Sample, family: str) -> list[Sample]:
    """The values with their batches' differences taken out, and the batches' own means."""
    curve = fitted_curve(sample, family)
    groups = list(grouped(curve.standardise(sample.array), sample.batches or ()).values())
    parts = [np.concatenate([group - group.mean() for group in groups if len(group) > 1])]
    if len(groups) >= _FEWEST_MEANS:
        parts.append(np.array([group.mean() for group in groups]))
    return [Sample.of(curve.value_at(part)) for part in parts if len(part) >= 3 and np.ptp(part) > 1e-6]


@memoised
def fit_p_value(sample: Sample, family: str) -> float | None:
    """Batches that differ make pooled values lumpy under any family, so there a misfit must also show apart."""
    p = check_fit(sample, family).p_value
    if p is None or p >= SIGNIFICANCE or sample.censored or check_batches(sample).status != "failed":
        return p
    apart = [check_fit(part, family).p_value or 0.0 for part in _apart(sample, family)]
    return max(p, min(apart, default=0.0))


def fitting(sample: Sample, families: Iterable[str]) -> list[str]:
    """Those that the tests do not reject. Where the fit cannot be checked, none is rejected."""
    p_values = {name: fit_p_value(sample, name) for name in families}
    return [name for name, p in p_values.items() if p is None or p >= LEAST_P_VALUE]


def candidates_for(sample: Sample, limits: Sequence[Limit]) -> list[str]:
    """Those of each limit's side."""
    return list(dict.fromkeys(name for limit in limits for name in candidates(sample, limit.side, limit.value)))


def in_play(sample: Sample, limits: Sequence[Limit]) -> list[str]:
    """For each limit, the candidates that fit; if none does, all of them. So a second limit takes none out of play."""
    found = []
    for limit in limits:
        names = candidates(sample, limit.side, limit.value)
        found += fitting(sample, names) or names
    return list(dict.fromkeys(found))
