"""The form and the seed."""

from dataclasses import dataclass

from relcore.analyses.common.request import Request
from relcore.core import checks


@dataclass(frozen=True)
class ValidateRequest(Request):
    full: bool = False
    seed: int = checks.DEFAULT_SEED

    def __post_init__(self) -> None:
        checks.settle(self, full=bool(self.full), seed=checks.seed(self.seed))
