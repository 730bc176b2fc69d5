"""The result, and how it reads."""

from dataclasses import dataclass, field

import numpy as np

from relcore.analyses.common.result import Checked
from relcore.analyses.input_error.request import InputErrorRequest
from relcore.core import wording
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table

SOURCE_LABELS = {"mean": "Error in the mean", "std": "Error in the deviation", "both": "Both"}


@dataclass(frozen=True)
class ErrorSize:
    """Relative errors, as fractions."""

    rmse_pf: float
    mae_pf: float
    rmse_beta: float
    mae_beta: float

    @classmethod
    def of(cls, in_pf: Array, in_beta: Array) -> "ErrorSize":
        return cls(*(float(size) for e in (in_pf, in_beta) for size in (np.sqrt(np.mean(e**2)), np.mean(np.abs(e)))))


@dataclass(frozen=True)
class InputErrorStudy(Checked):
    """`errors` has the sources mean, std and both, and independence for comparison."""

    request: InputErrorRequest = field(repr=False, compare=False)
    drawn: dict[str, Array] = field(repr=False, compare=False)
    n: int
    pf: float
    errors: dict[str, ErrorSize]
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        tests = self.errors["both"].rmse_pf
        dependence = self.errors["independence"].rmse_pf
        knowing = (
            f"Knowing {wording.listing(self.request.variables)} from {self.n:,} tests puts Pf off by "
            f"{wording.whole_percent(tests)} (root mean square)"
        )
        if len(self.request.model.limit_states) == 1:
            return f"{knowing}. With one mode, there is no dependence between modes to ignore."
        return (
            f"{'The few tests matter' if tests > dependence else 'Dependence matters'} more. {knowing}; ignoring "
            f"dependence, by {wording.whole_percent(dependence)}."
        )

    def assumptions(self) -> list[str]:
        return [
            "Each variable has its own tests. Their mean and deviation scatter as for a normal sample; Pf is by FORM."
        ]

    def tables(self) -> list[Table]:
        labels = {**SOURCE_LABELS, "independence": "Ignoring dependence"}
        rows = [(labels[name], e.rmse_pf, e.mae_pf, e.rmse_beta, e.mae_beta) for name, e in self.errors.items()]
        columns = dict.fromkeys(["Pf: RMSE", "Pf: MAE", "β: RMSE", "β: MAE"], lambda share: wording.percent(share, 1))
        return [
            Table(
                f"Errors with {self.n:,} tests",
                {"Source": str, **columns},
                rows,
                f"{self.request.draws:,} draws. {self.assumptions()[0]}",
            )
        ]
