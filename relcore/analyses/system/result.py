"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.common.result import Result, Tone
from relcore.analyses.system.modes import has_one_ratio
from relcore.analyses.system.request import SystemRequest
from relcore.core import wording
from relcore.core.diagnostics import Kind
from relcore.core.tables import Table
from relcore.systems.copulas import COPULA_LABELS, Copula

NEGLIGIBLE = 0.1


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

    def tone(self) -> Tone:
        error = self.error_pf or 0
        return "bad" if error < -0.01 else "caution" if error > NEGLIGIBLE else "good"

    def _modes(self) -> str:
        pfs = self.request.pfs
        if len(pfs) == 2 or not has_one_ratio(pfs):
            return f"modes at {wording.listing([wording.probability(pf) for pf in pfs], most=6)}"
        if min(pfs) == max(pfs):
            return f"{len(pfs)} modes, each at {wording.probability(pfs[0])}"
        likeliest, rest = (wording.probability(pf) for pf in (max(pfs), min(pfs)))
        return f"{len(pfs)} modes, one at {likeliest} and the others at {rest}"

    def remedy(self) -> str:
        beta = "" if self.error_beta is None else f" The error in β is {wording.percent(self.error_beta, 1)}."
        return f"A {self.system} system of {self._modes()}, under a {COPULA_LABELS[self.copula]} copula.{beta}"

    def assumptions(self) -> list[str]:
        return [
            "Each mode's Pf is known, and every pair of modes has the same dependence.",
            "The copula's family decides the tail: the correlation alone does not.",
        ]

    def tables(self) -> list[Table]:
        rows = [
            (f"With dependence ({self.kind}, given the copula)", self.pf, self.pf),
            ("Ignoring it", *[self.independent_pf] * 2),
        ]
        if self.ditlevsen:
            rows.append(("Ditlevsen's bounds", *self.ditlevsen))
        rows.append(("Under any dependence", *self.any_dependence))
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
