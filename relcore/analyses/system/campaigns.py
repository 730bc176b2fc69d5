"""Test campaigns that measure the correlation on paired specimens, and the system Pf that each would report."""

from dataclasses import dataclass

import numpy as np

from relcore.analyses.system.result import SystemResult
from relcore.core import work
from relcore.core.arrays import Array
from relcore.probability.pf_and_beta import SMALLEST_PF
from relcore.systems.copula_draws import draw_pairs
from relcore.systems.copulas import copula_for
from relcore.systems.curves import STRONGEST, has_curves, system_pfs

CAMPAIGNS = 1000
WORKED_OUT = 100  # those that can be shown one by one; the rest only shape the hill, and are interpolated
_STEP = 0.1  # in atanh of the correlation


@dataclass(frozen=True)
class Campaigns:
    """`margins` is shaped (2, campaigns, specimens). `rhos` are as measured, and `pfs` what follows from each."""

    margins: Array
    rhos: Array
    pfs: Array


def can_run(result: SystemResult) -> bool:
    return has_curves(len(result.request.pfs), result.rho) and abs(result.rho) < STRONGEST


def takes_negative(result: SystemResult) -> bool:
    """If not, a campaign that measures a negative correlation goes on with zero."""
    return len(result.request.pfs) == 2 and result.copula != "gumbel"


def run_campaigns(result: SystemResult, specimens: int, seed: int) -> Campaigns:
    """The modes' Pfs and the copula's family are taken as known: only the correlation is estimated."""
    asked = result.request
    margins = draw_pairs(result.fitted, work.stream(seed, specimens), (CAMPAIGNS, specimens))
    first, second = margins - margins.mean(axis=2, keepdims=True)
    rhos = (first * second).sum(axis=1) / np.sqrt((first**2).sum(axis=1) * (second**2).sum(axis=1))
    used = np.arctanh(np.clip(rhos, -STRONGEST if takes_negative(result) else 0, STRONGEST))
    nodes = np.unique([*np.arange(used.min(), used.max(), _STEP), used.max(), *used[:WORKED_OUT]])

    def log_pf(node: float) -> float:
        copula = copula_for(asked.copula, "rho", float(np.tanh(node)), asked.freedom)
        return float(np.log(max(system_pfs(copula, np.array(asked.pfs)[:, None], asked.system)[0], SMALLEST_PF)))

    logs = list(work.in_order(log_pf, nodes.tolist(), "Running the campaigns", threaded=False))
    return Campaigns(margins.astype(np.float32), rhos, np.exp(np.interp(used, nodes, logs)))
