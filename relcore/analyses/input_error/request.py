"""Which variables are known from few tests, and from how many."""

from dataclasses import dataclass

from relcore.analyses.common.request import OnModel
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.models.model import Model, require_model

FULL_DRAWS = 100_000  # as in the paper


@dataclass(frozen=True)
class InputErrorRequest(OnModel):
    model: Model
    variables: tuple[str, ...]
    n: int
    draws: int = FULL_DRAWS
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        require_model(self.model)
        if not self.variables:
            raise InputError("Choose at least one variable that is known from tests.")
        checks.settle(
            self,
            variables=tuple(checks.choice(name, "variable", self.model.variables) for name in self.variables),
            n=checks.count(self.n, "The number of tests", 3, 1_000_000),
            draws=checks.count(self.draws, "The number of draws", 100, 1_000_000),
            seed=checks.seed(self.seed),
        )
