"""The result, and how it reads."""

from dataclasses import dataclass, field

from relcore.analyses.assess.margins import ratio
from relcore.analyses.common.result import Checked
from relcore.analyses.sample_bounds.request import SampleBoundsRequest
from relcore.core import wording
from relcore.core.arrays import Array
from relcore.core.diagnostics import Diagnostic
from relcore.core.tables import Table


@dataclass(frozen=True)
class DirectEstimate:
    pf: float
    s: float
    cov: float


@dataclass(frozen=True)
class MomentEstimate:
    pf: float | None
    s: float | None
    order: int


@dataclass(frozen=True)
class SampleBounds(Checked):
    """Only `binomial` is a confidence bound. `s` is per standard deviation of the sample."""

    request: SampleBoundsRequest = field(repr=False, compare=False)
    margins: Array = field(repr=False, compare=False)
    n: int
    failures: int
    confidence: float
    direct: DirectEstimate
    moments: MomentEstimate
    tchebychev: float
    cantelli: float
    binomial: float
    diagnostics: dict[str, Diagnostic]

    @property
    def headline(self) -> str:
        text = (
            f"With no distribution assumed, {self.n:,} values show only that Pf is at most "
            f"{wording.probability(self.binomial)} ({wording.percent(self.confidence)} confidence). The Chernov "
            f"estimate is {wording.probability(self.direct.pf)}, with no guarantee"
        )
        truth = self.request.true_pf
        if truth is None:
            return f"{text}."
        return f"{text}: here it is {'above' if self.direct.pf >= truth else 'below'} the true {wording.chosen(truth)}."

    def margin_line(self) -> str:
        """Not for a generated sample, whose scale is arbitrary."""
        asked = self.request
        factor = ratio(asked.sample.mean, asked.limit.value, asked.limit.sign)
        if factor is None or asked.true_pf is not None:
            return ""
        return (
            f"Safety factor {wording.times(factor)} on the mean. The margin of safety, on a basis value, is on the "
            "Test data page and in assess."
        )

    def assumptions(self) -> list[str]:
        return [
            "The values are independent draws from one population.",
            "Estimated from a sample, Chernov, Cantelli and Tchebychev can all lie under the true Pf.",
        ]

    def method_rows(self) -> list[tuple[str, str, float | None, str]]:
        binomial = f"bound at {wording.percent(self.confidence)} confidence; {self.failures:,} of {self.n:,} failed"
        plain = "estimate with no guarantee"
        return [
            ("Binomial bound", "binomial", self.binomial, binomial),
            ("Tchebychev", "tchebychev", self.tchebychev, plain),
            ("Cantelli", "cantelli", self.cantelli, plain),
            ("Chernov, direct", "direct", self.direct.pf, f"{plain}; stopped at c.o.v. {self.direct.cov:.2f}"),
            ("Chernov, moments", "moments", self.moments.pf, f"{plain}; order {self.moments.order}"),
        ]

    def tables(self) -> list[Table]:
        rows = [(label, pf, kind) for label, _, pf, kind in self.method_rows()]
        return [Table("From the sample", {"Method": str, "Pf": wording.probability, "Kind": str}, rows)]
