"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.common.model_wording import model_assumptions
from relcore.analyses.common.result import Checked, Tone
from relcore.analyses.compare.request import CompareRequest
from relcore.core import wording
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table
from relcore.core.uncertain import Uncertain
from relcore.simulation.outcome import METHOD_LABELS
from relcore.simulation.repeated_runs import Scatter


def scatter_cells(each: Scatter) -> list[Uncertain]:
    return [each.measures()[name] for name in ("mean", "variance", "rmse")]


SCATTER_COLUMNS = dict.fromkeys(["Mean Pf", "Variance", "RMSE"], lambda cell: wording.plus_minus(cell, cell.error))


@dataclass(frozen=True)
class SamplingStudy(Checked):
    """`variance_ratio` is crude Monte Carlo's theoretical variance over descriptive sampling's measured one."""

    request: CompareRequest = field(repr=False, compare=False)
    estimates: dict[str, Array] = field(repr=False, compare=False)
    samples: int
    runs: int
    repetitions: int
    seed: int
    reference_pf: float
    reference_error: float
    variance_ratio: float | None
    methods: dict[str, Scatter]
    diagnostics: dict[str, Diagnostic]

    @property
    def crude_variance(self) -> float:
        return self.reference_pf * (1 - self.reference_pf) / self.samples

    @property
    def headline(self) -> str:
        own, sobol = self.methods["descriptive"], self.methods["sobol"]
        size = f"With {wording.plural(self.runs, 'run')} of {self.samples // self.runs:,} values"
        if own.mean == 0:
            return (
                f"{size}, descriptive sampling never saw a failure, though Pf is "
                f"{wording.probability(self.reference_pf)}. Take more values a run."
            )
        if self.variance_ratio is None:
            text = f"{size}, descriptive sampling gave the same answer every time."
        else:
            error = own.variance_error / own.variance * self.variance_ratio
            text = (
                f"{size}, crude Monte Carlo has {wording.factor(self.variance_ratio)} times the variance of "
                f"descriptive sampling (± {wording.quantity(error, 1)})."
            )
        if own.biased and abs(own.bias) > 0.005 * self.reference_pf:
            side = "low, which is the unsafe side" if own.bias < 0 else "high"
            text += (
                f" But descriptive sampling reads {wording.whole_percent(abs(own.bias) / self.reference_pf)} {side}."
            )
        if sobol.variance > 0:
            text += f" Sobol gains {wording.factor(self.crude_variance / sobol.variance)} times, with no bias."
        return text

    def tone(self) -> Tone:
        return "caution" if self.methods["descriptive"].biased and self.methods["descriptive"].bias < 0 else "neutral"

    def assumptions(self) -> list[str]:
        return model_assumptions(self.request.model)

    def _note(self) -> str:
        return (
            f"The headline's ratios are to crude Monte Carlo in theory. Reference Pf "
            f"{wording.plus_minus(self.reference_pf, self.reference_error)}, by a long run of the "
            f"automatic method. ± is one standard error over {self.repetitions:,} repetitions. Descriptive "
            "sampling's bias comes from paired draws where they measure it better."
        )

    def tables(self) -> list[Table]:
        rows = [
            (
                METHOD_LABELS[name],
                *scatter_cells(each),
                Uncertain(each.bias / self.reference_pf, each.bias_error / self.reference_pf),
            )
            for name, each in self.methods.items()
        ]
        exactly = [
            Uncertain(value, 0) for value in (self.reference_pf, self.crude_variance, self.crude_variance**0.5, 0)
        ]
        rows.insert(0, ("Crude, in theory", *exactly))
        columns = {
            "Method": str,
            **SCATTER_COLUMNS,
            "Bias": lambda bias: f"{100 * bias:+.1f} ± {100 * bias.error:.1f}%",
        }
        return [Table(f"{self.samples:,} samples each", columns, rows, self._note())]
