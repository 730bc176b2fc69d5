"""A plan, with the results of its runs."""

from dataclasses import dataclass

from relcore.analyses.collect.plan import Plan
from relcore.analyses.common.request import OnModel
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.core.targets import Targeted
from relcore.core.verdict import Acceptance, Doubtable, checksum
from relcore.models.model import Model


@dataclass(frozen=True)
class CollectRequest(OnModel, Doubtable, Targeted):
    """`results` holds each run's outputs in the order of the ids, or None; `failed` names those that crashed."""

    plan: Plan
    results: tuple[tuple[float, ...] | None, ...]
    failed: tuple[int, ...] = ()
    confidence: float = 0.95
    target_pf: float | None = None
    accepted: tuple[Acceptance, ...] = ()
    target_name: str | None = None

    def __post_init__(self) -> None:
        if len(self.results) != self.plan.samples or any(
            len(row) != len(self.plan.outputs) for row in self.results if row is not None
        ):
            raise InputError("The results do not match the plan's runs and outputs.")
        checks.settle(self, confidence=checks.confidence(self.confidence), target_pf=checks.target_pf(self.target_pf))
        self.check_target_name()

    @property
    def model(self) -> Model:  # type: ignore[override]
        return self.plan.model

    def subject(self) -> str:
        return checksum(self.model.checksum, self.results)
