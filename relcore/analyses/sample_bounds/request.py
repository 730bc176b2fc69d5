"""A sample and its limit."""

from dataclasses import dataclass, field

from relcore.analyses.common.request import OnTests
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.estimation.sample import FEWEST_VALUES, Limit, Sample


@dataclass(frozen=True)
class SampleBoundsRequest(OnTests):
    """`true_pf` is known only for a generated sample."""

    sample: Sample
    limit: Limit
    max_cov: float = field(default=0.2, metadata={"label": "Largest c.o.v. of G"})
    confidence: float = 0.95
    true_pf: float | None = None

    def __post_init__(self) -> None:
        if self.sample.summary:
            raise InputError("The Chernov estimates need the values themselves, and only their summary is given.")
        if len(self.sample.values) < FEWEST_VALUES:
            raise InputError(
                f"Too few values: at least {FEWEST_VALUES} are needed, and there are {len(self.sample.values)}."
            )
        if self.sample.censored:
            raise InputError(
                "The Chernov estimates need every value, and do not apply to data with run-outs, or with values known "
                "only to be under a number."
            )
        checks.settle(
            self,
            max_cov=checks.number(self.max_cov, "The largest coefficient of variation", 0.01, 0.99),
            confidence=checks.confidence(self.confidence),
        )
