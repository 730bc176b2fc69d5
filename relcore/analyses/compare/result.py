"""The result, and how it reads."""

import math
from dataclasses import dataclass, field

import numpy as np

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


def _bias_digits(bias: Uncertain) -> tuple[str, str]:
    """Its size and its error in percent, to the digits that the error leaves."""
    decimals = 1 if bias.error < 0.005 else 0
    return f"{100 * abs(bias):.{decimals}f}", f"{100 * bias.error:.{decimals}f}"


def _bias_text(bias: Uncertain) -> str:
    size, error = _bias_digits(bias)
    sign = "" if float(size) == 0 else "+" if bias > 0 else "-"
    return f"{sign}{size} ± {error}%" if bias.error else "0"


def _relative_bias(each: Scatter, reference: float) -> Uncertain:
    return Uncertain(max(each.bias / reference, -1), each.bias_error / reference)


def scatter_cells(each: Scatter, reference: Uncertain) -> list[Uncertain]:
    """For SCATTER_COLUMNS. The mean is the reference plus the bias, so that a row never tells two biases."""
    measures = each.measures()
    bias = _relative_bias(each, reference)
    mean = measures["mean"]
    if each.bias != each.mean - reference:  # it is from paired draws
        mean = Uncertain(reference * (1 + bias), math.hypot(each.bias_error, reference.error))
    return [mean, bias, measures["variance"], measures["rmse"]]


def _with_error(cell: Uncertain) -> str:
    return wording.plus_minus(cell, cell.error)


SCATTER_COLUMNS = {"Mean Pf": _with_error, "Bias": _bias_text, "Variance": _with_error, "RMSE": _with_error}
PAIRED_NOTE = "Descriptive sampling's mean and bias come from paired draws where they measure them better."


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

    def _gain(self, method: Scatter) -> tuple[str, str]:
        """Crude Monte Carlo's variance over this method's, and its error. A few repetitions understate their own
        error, so it is at least that of normal estimates."""
        gain = self.crude_variance / method.variance
        share = max(method.variance_error / method.variance, math.sqrt(2 / (self.repetitions - 1)))
        return wording.factor(gain), wording.factor(float(f"{gain * share:.1g}"))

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
            gain, error = self._gain(own)
            text = f"{size}, crude Monte Carlo has {gain} times the variance of descriptive sampling (± {error})."
        if own.biased and abs(own.bias) > 0.005 * self.reference_pf:
            side = "low, which is the unsafe side" if own.bias < 0 else "high"
            size = _bias_digits(_relative_bias(own, self.reference_pf))[0]
            text += f" But descriptive sampling reads {size}% {side}."
        if np.ptp(self.estimates["sobol"]) > 0:
            gain, error = self._gain(sobol)
            text += f" To match Sobol, which has no bias, crude needs {gain} times the samples (± {error})."
        return text

    def tone(self) -> Tone:
        return "caution" if self.methods["descriptive"].biased and self.methods["descriptive"].bias < 0 else "neutral"

    def assumptions(self) -> list[str]:
        return model_assumptions(self.request.model)

    def _note(self) -> str:
        return (
            f"The headline's ratios are to crude Monte Carlo in theory. Reference Pf "
            f"{wording.plus_minus(self.reference_pf, self.reference_error)}, by a long run of the "
            f"automatic method. ± is one standard error over {self.repetitions:,} repetitions. {PAIRED_NOTE}"
        )

    def tables(self) -> list[Table]:
        reference = Uncertain(self.reference_pf, self.reference_error)
        in_theory = (self.reference_pf, 0, self.crude_variance, self.crude_variance**0.5)
        rows = [("Crude, in theory", *(Uncertain(value, 0) for value in in_theory))]
        rows += [(METHOD_LABELS[name], *scatter_cells(each, reference)) for name, each in self.methods.items()]
        return [Table(f"{self.samples:,} samples each", {"Method": str, **SCATTER_COLUMNS}, rows, self._note())]
