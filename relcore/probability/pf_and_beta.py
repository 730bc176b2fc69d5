"""Pf, beta and the binomial bound."""

import math

import numpy as np
from scipy import special

from relcore.core.arrays import Array, Numbers

# A Pf that underflows is reported as this, never as zero. Its beta stays exact.
SMALLEST_PF = 1e-300


def pfs_from_betas(beta: Numbers) -> Array:
    """Elementwise, and never under SMALLEST_PF."""
    return np.maximum(special.ndtr(-np.asarray(beta, dtype=float)), SMALLEST_PF)


def pf_from_beta(beta: float) -> float:
    """Never under SMALLEST_PF."""
    return float(pfs_from_betas(beta))


def beta_from_pf(pf: float) -> float:
    """Negative for a Pf over one half, and infinite at 0 and 1."""
    return -float(special.ndtri(pf)) + 0.0


def binomial_upper(failures: int, trials: int, confidence: float) -> float:
    """The one-sided Clopper-Pearson bound."""
    if failures >= trials:
        return 1.0
    return float(special.betaincinv(failures + 1, trials - failures, confidence))


def binomial_lower(failures: int, trials: int, confidence: float) -> float:
    """The one-sided Clopper-Pearson bound from below; 0 where none failed."""
    if failures == 0:
        return 0.0
    return float(special.betaincinv(failures, trials - failures + 1, 1 - confidence))


def share_error(hits: int, count: int) -> float:
    """The standard error of hits / count, steadied so that all or none still has one."""
    steadied = (hits + 1) / (count + 2)
    return math.sqrt(steadied * (1 - steadied) / count)
