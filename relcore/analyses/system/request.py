"""The modes' Pfs, and their dependence."""

from dataclasses import dataclass, field

from relcore.analyses.common.request import Request
from relcore.core import checks
from relcore.systems.copulas import COPULA_LABELS, DEFAULT_FREEDOM

MOST_MODES = 200


@dataclass(frozen=True)
class SystemRequest(Request):
    """`value` is the copula's `measure`: rho, tau or theta."""

    pfs: tuple[float, ...] = field(metadata={"label": "Pf of each mode"})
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
