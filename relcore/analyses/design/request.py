"""What a user asks of a design."""

from dataclasses import dataclass

from relcore.analyses.common.request import OnModel
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.core.targets import Targeted
from relcore.core.verdict import Acceptance, Doubtable
from relcore.models.model import Model, require_model
from relcore.probability.pf_and_beta import pf_from_beta


@dataclass(frozen=True)
class DesignRequest(OnModel, Doubtable, Targeted):
    model: Model
    target_beta: float
    conservative: bool = False
    confidence: float = 0.95
    seed: int = checks.DEFAULT_SEED
    accepted: tuple[Acceptance, ...] = ()
    target_name: str | None = None

    def __post_init__(self) -> None:
        require_model(self.model)
        if self.conservative and not self.model.tested:
            raise InputError("Sizing to the conservative Pf needs a variable that is given by its test results.")
        checks.settle(
            self,
            target_beta=checks.number(self.target_beta, "The target β", -3, 12),
            confidence=checks.number(
                self.confidence, "For a design, the conservativeness", 0.5, 0.995 if self.conservative else 0.9999
            ),
            seed=checks.seed(self.seed),
        )
        self.check_target_name()

    @property
    def target_pf(self) -> float:  # type: ignore[override]
        """Without the last digits, which a round trip through beta disturbs."""
        return float(f"{pf_from_beta(self.target_beta):.12g}")

    def subject(self) -> str:
        return self.model.checksum
