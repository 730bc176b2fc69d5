"""The Pf of a series or parallel system, and the error of taking its modes as independent."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from relcore.analyses.common.result import Kind, Result, Tone
from relcore.core import checks, wording
from relcore.core.arrays import Array
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.probability.pf_and_beta import SMALLEST_PF, beta_from_pf
from relcore.systems.copulas import COPULA_LABELS, DEFAULT_FREEDOM, Copula, copula_for, independent_pf

MOST_MODES = 200
NEGLIGIBLE = 0.1


@dataclass(frozen=True)
class SystemRequest:
    """`value` is the copula's `measure`: rho, tau or theta."""

    pfs: tuple[float, ...]
    copula: str
    measure: str
    value: float
    system: str = "series"
    freedom: float = DEFAULT_FREEDOM

    def __post_init__(self) -> None:
        checks.count(len(self.pfs), "The number of modes", 2, MOST_MODES)
        checks.settle(
            self,
            pfs=tuple(checks.number(pf, "A mode's Pf", 1e-100, 1 - 1e-12) for pf in self.pfs),
            copula=checks.choice("student" if self.copula == "t" else self.copula, "copula", COPULA_LABELS),
            measure=checks.choice(self.measure, "measure of dependence", ("rho", "tau", "theta")),
            value=checks.number(self.value, self.measure),
            system=checks.choice(self.system, "system", ("series", "parallel")),
            freedom=checks.number(self.freedom, "The degrees of freedom", 1, 1000),
        )


@dataclass(frozen=True)
class SystemResult(Result):
    """`error_pf` is independent/true - 1, and `error_beta` the size of the same in beta. `any_dependence`
    holds whatever the copula; `ditlevsen` needs only its pairs, and is None for a parallel system."""

    request: SystemRequest = field(repr=False, compare=False)
    fitted: Copula = field(repr=False, compare=False)
    system: str
    copula: str
    kind: Kind
    pf: float
    beta: float | None
    independent_pf: float
    error_pf: float | None
    error_beta: float | None
    theta: float
    rho: float
    tau: float
    tail_dependence: float
    any_dependence: tuple[float, float]
    ditlevsen: tuple[float, float] | None

    @property
    def headline(self) -> str:
        figures = (
            f"independence gives {wording.probability(self.independent_pf)}, and the truth is "
            f"{wording.probability(self.pf)}"
        )
        error = self.error_pf
        if error is None:
            return f"Ignoring dependence is safe here: {figures}."
        size = f"{100 * abs(error):.2g}%" if abs(error) < 0.995 else wording.whole_percent(abs(error))
        if abs(error) < 1e-4:
            return f"Yes, dependence may be ignored: {figures}, within 0.01%."
        if error > 0:
            lead = (
                "Yes, dependence may be ignored" if error <= NEGLIGIBLE else "Ignoring dependence is safe but wasteful"
            )
            size = f"by {size}" if error < 2 else f"{wording.factor(1 + error)} times"
            return f"{lead}: {figures}. It overstates Pf {size}, which is the safe side."
        if error >= -0.01:
            return f"Dependence hardly matters: {figures}. It understates Pf by {size}, on the unsafe side."
        size = f"by {size}" if error > -0.5 else f"{wording.factor(self.pf / self.independent_pf)} times"
        return f"No, dependence must not be ignored: {figures}. It understates Pf {size}, which is the unsafe side."

    def _tone(self) -> Tone:
        error = self.error_pf or 0
        return "bad" if error < -0.01 else "caution" if error > NEGLIGIBLE else "good"

    def _remedy(self) -> str:
        modes = wording.listing([wording.probability(pf) for pf in self.request.pfs], most=6)
        beta = "" if self.error_beta is None else f" The error in β is {wording.percent(self.error_beta, 1)}."
        return f"A {self.system} system of modes at {modes}, under a {COPULA_LABELS[self.copula]} copula.{beta}"

    def _assumptions(self) -> list[str]:
        return [
            "Each mode's Pf is known, and every pair of modes has the same dependence.",
            "The copula's family decides the tail: the correlation alone does not.",
        ]

    def _tables(self) -> list[Table]:
        rows = [
            (f"With dependence ({self.kind}, given the copula)", self.pf, self.pf),
            ("Ignoring it", *[self.independent_pf] * 2),
        ]
        rows += [("Ditlevsen's bounds", *self.ditlevsen)] if self.ditlevsen else []
        rows += [("Under any dependence", *self.any_dependence)]
        note = (
            f"θ {self.theta:.4g}, linear correlation {self.rho:.3f}, Kendall's τ {self.tau:.3f}, "
            f"tail dependence {self.tail_dependence:.3f}."
        )
        return [
            Table(
                "System Pf",
                {"Figure": str, **dict.fromkeys(["From", "To"], lambda pf: wording.probability(pf, 3))},
                rows,
                note,
            )
        ]


def _ditlevsen(pfs: Array, copula: Copula) -> tuple[float, float]:
    ordered = np.sort(pfs)[::-1]
    pairs = [
        np.array([copula.both(pf, other) for other in ordered[:i]]) if i < 8 else copula.both(pf, ordered[:i])
        for i, pf in enumerate(ordered)
    ]
    lower = sum(max(pf - row.sum(), 0) for pf, row in zip(ordered, pairs, strict=True))
    return float(lower), min(float(ordered.sum() - sum(row.max(initial=0) for row in pairs)), 1.0)


def run(request: SystemRequest) -> SystemResult:
    copula, system = (copula_for(request.copula, request.measure, request.value, request.freedom), request.system)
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
        ditlevsen=_ditlevsen(pfs, copula) if system == "series" else None,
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


def errors(copula: Copula, first: Array, second: Array, system: str) -> tuple[Array, Array, Array]:
    """For pairs of modes: the true system beta, and the error of independence in Pf and in beta."""
    true = np.clip(copula.pair_pf(first, second, system), SMALLEST_PF, 1 - 1e-16)
    independent = independent_pf(np.array([first, second]), system)
    beta = -special.ndtri(true)
    return (beta, independent / true - 1, np.abs(special.ndtri(independent) + beta) / np.maximum(np.abs(beta), 1e-12))


@memoised
def threshold(copula: Copula, in_beta: bool, size: float) -> float | None:
    """For two equal modes in series, the system beta past which the error stays under `size`; None for never."""
    grid = np.linspace(0.6, 20, 60)
    for _ in range(3):
        pfs = special.ndtr(-grid)
        beta, *both = errors(copula, pfs, pfs, "series")
        over = np.flatnonzero(np.abs(both[in_beta]) > size)
        if not len(over) or over[-1] == len(grid) - 1:
            return None if len(over) else float(beta[0])
        grid = np.linspace(grid[over[-1]], grid[over[-1] + 1], 40)
    return float(beta[over[-1] : over[-1] + 2].mean())


def thresholds_table(
    rhos: Sequence[float], beta_sizes: Sequence[float], pf_sizes: Sequence[float], freedom: float
) -> Table:
    rows = []
    for family, label in COPULA_LABELS.items():
        for rho in (rho for rho in rhos if rho >= 0 or family != "gumbel"):
            copula = copula_for(family, "rho", rho, freedom)
            betas = [threshold(copula, True, size) for size in beta_sizes]
            pfs = [
                beta and float(special.ndtr(-beta)) for beta in (threshold(copula, False, size) for size in pf_sizes)
            ]
            rows.append((label, rho, copula.theta, *("never" if cell is None else cell for cell in betas + pfs)))
    columns = {"Copula": str, "Correlation": wording.entered, "θ": wording.quantity}
    columns |= {f"β errs under {wording.percent(size)} above β": wording.index for size in beta_sizes}
    columns |= {f"Pf errs under {wording.percent(size)} below Pf": wording.probability for size in pf_sizes}
    return Table(
        "When dependence may be ignored", columns, rows, "Two equal modes in series. “Never” means not up to β = 20."
    )
