"""The model to sample, and the sizes."""

from dataclasses import dataclass

from relcore.analyses.common.request import OnModel
from relcore.core import checks
from relcore.models.model import Model, require_model


@dataclass(frozen=True)
class CompareRequest(OnModel):
    model: Model
    samples: int
    runs: int = 1
    repetitions: int = 1000
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        require_model(self.model)
        checks.settle(
            self,
            samples=checks.count(self.samples, "The number of samples", 2, 1_000_000),
            runs=checks.count(self.runs, "The number of runs", 1, 10_000),
            repetitions=checks.count(self.repetitions, "The number of repetitions", 10, 100_000),
            seed=checks.seed(self.seed),
        )
        checks.equal_runs(self.samples, self.runs)
