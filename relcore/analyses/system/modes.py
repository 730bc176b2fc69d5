"""Modes in set proportions, scaled so that the system has a given Pf if they are independent."""

from collections.abc import Sequence

import numpy as np

from relcore.core import wording
from relcore.core.arrays import Array, Numbers
from relcore.core.errors import InputError


def proportions(modes: int, ratio: Numbers) -> Array:
    """One mode, and the others each `ratio` times less likely. Shaped (modes, ratios)."""
    rest = 1 / np.atleast_1d(ratio)
    return np.vstack([np.ones(len(rest)), *[rest] * (modes - 1)])


def scaled(shares: Array, independent: Numbers, system: str) -> Array:
    """`shares` is shaped (modes, systems), with a largest share of 1. In parallel, a result can pass 1."""
    if system == "parallel":
        return shares * np.exp((np.log(independent) - np.log(shares).sum(axis=0)) / len(shares))
    log_holds = np.log1p(-np.asarray(independent))
    likeliest = np.minimum(-log_holds / shares.sum(axis=0), independent)
    for _ in range(60):  # Newton's steps, which fall to the root from above
        pfs = shares * likeliest
        step = (np.log1p(-pfs).sum(axis=0) - log_holds) / (shares / (1 - pfs)).sum(axis=0)
        likeliest = likeliest + step
        if np.all(np.abs(step) < 1e-14 * likeliest):
            break
    return shares * likeliest


def modes_at(target: float, modes: int, ratio: float, system: str) -> tuple[float, ...]:
    """Pfs in these proportions, with which the system just meets the target if they are independent."""
    pfs = scaled(proportions(modes, ratio), target, system)[:, 0]
    if pfs[0] >= 1 - 1e-12:
        raise InputError(
            f"No {modes} modes in this ratio all fail together as often as {wording.chosen(target)}. Lower the "
            f"ratio{', the number of modes' if modes > 2 else ''} or the target."
        )
    return tuple(pfs.tolist())


def has_one_ratio(pfs: Sequence[float]) -> bool:
    """Whether every mode but the likeliest has the same Pf, as on the page."""
    return len(set(sorted(pfs)[:-1])) == 1


def ratio_of(pfs: Sequence[float], system: str) -> float:
    """The likeliest mode's Pf over that of equal modes which would stand for the rest."""
    *rest, likeliest = sorted(pfs)
    return likeliest / float(np.mean(rest) if system == "series" else np.exp(np.mean(np.log(rest))))
