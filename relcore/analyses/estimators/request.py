"""The campaign to repeat, and how often."""

from dataclasses import dataclass

from relcore.analyses.common.request import Request
from relcore.analyses.estimators.experiment import Experiment
from relcore.analyses.estimators.laminate import Panel
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.estimation.cdf_fits import CRITERIA
from relcore.probability.true_populations import POPULATIONS


@dataclass(frozen=True)
class EstimatorsRequest(Request):
    n: int
    pf: float | None
    confidence: float = 0.95
    population: str = "normal"
    criterion: str = "rms"
    repetitions: int = 5000
    resamples: int = 5000
    seed: int = checks.DEFAULT_SEED
    panel: Panel | None = None

    def __post_init__(self) -> None:
        is_panel = checks.choice(self.population, "population", [*POPULATIONS, "panel"]) == "panel"
        if is_panel != (self.pf is None) or (self.panel is not None and not is_panel):
            raise InputError("Give the true Pf (--pf), or else the panel as population: its design sets its Pf.")
        checks.settle(
            self,
            n=checks.count(self.n, "The sample size", 3, 2000),
            pf=None if is_panel else checks.true_pf(self.pf),
            confidence=checks.confidence(self.confidence),
            criterion=checks.choice(self.criterion, "criterion", CRITERIA),
            repetitions=checks.count(self.repetitions, "The number of repetitions", 20, 100_000),
            resamples=checks.count(self.resamples, "The number of resamples", 20, 20_000),
            seed=checks.seed(self.seed),
            panel=(self.panel or Panel()) if is_panel else None,
        )

    @property
    def experiment(self) -> Experiment:
        return Experiment(self.n, self.repetitions, self.seed, self.panel or self.population)
