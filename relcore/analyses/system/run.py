"""From the request to the result."""

from collections.abc import Sequence

import numpy as np

from relcore.analyses.system.request import SystemRequest
from relcore.analyses.system.result import SystemResult
from relcore.core.errors import InputError
from relcore.probability.pf_and_beta import SMALLEST_PF, beta_from_pf
from relcore.systems.copulas import DEFAULT_FREEDOM, copula_for, independent_pf
from relcore.systems.independence import ditlevsen_bounds


def run(request: SystemRequest) -> SystemResult:
    copula = copula_for(request.copula, request.measure, request.value, request.freedom)
    system = request.system
    pfs = np.array(request.pfs)
    if system == "series":
        bounds = float(pfs.max()), min(float(pfs.sum()), 1.0)
    else:
        bounds = max(1 - float((1 - pfs).sum()), 0.0), float(pfs.min())
    # Only some negative dependence can truly rule out a joint failure; any other zero is an underflow.
    floor = 0.0 if copula.theta < 0 and (copula.family == "clayton" or copula.theta == -1) else SMALLEST_PF
    pf = float(np.clip(max(copula.pf(pfs, system), floor), *bounds))
    independent = max(float(independent_pf(pfs, system)), SMALLEST_PF)
    beta = beta_from_pf(pf) if 0 < pf < 1 else None
    return SystemResult(
        request=request,
        fitted=copula,
        system=system,
        copula=request.copula,
        kind="approximate" if len(pfs) > 2 and copula.theta < 0 and copula.family != "clayton" else "exact",
        pf=pf,
        beta=beta,
        independent_pf=independent,
        error_pf=independent / pf - 1 if pf > SMALLEST_PF else None,
        error_beta=abs(beta_from_pf(independent) / beta - 1) if beta and independent < 1 else None,
        theta=copula.theta,
        rho=copula.rho,
        tau=copula.tau,
        tail_dependence=copula.tail_dependence,
        any_dependence=bounds,
        ditlevsen=ditlevsen_bounds(pfs, copula) if system == "series" else None,
    )


def system(
    pfs: Sequence[float],
    copula: str = "gaussian",
    *,
    rho: float | None = None,
    tau: float | None = None,
    theta: float | None = None,
    parallel: bool = False,
    freedom: float = DEFAULT_FREEDOM,
) -> SystemResult:
    """The Pf of a system from its modes' `pfs`, joined by a gaussian, clayton, frank, gumbel or student copula.

    Set it by one of `rho` (linear correlation under normal margins), Kendall's `tau` or its own `theta`.
    """
    given = [(name, value) for name, value in (("rho", rho), ("tau", tau), ("theta", theta)) if value is not None]
    if len(given) != 1:
        raise InputError("Set the dependence by exactly one of rho, tau and theta.")
    return run(SystemRequest(tuple(pfs), copula, *given[0], "parallel" if parallel else "series", freedom))
