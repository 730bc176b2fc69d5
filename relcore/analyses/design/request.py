"""A model with design variables, and the target that its design must meet."""

from dataclasses import dataclass, field

from relcore.analyses.common.request import OnModel
from relcore.core import checks, wording
from relcore.core.errors import InputError
from relcore.core.targets import Targeted
from relcore.core.verdict import Acceptance, Doubtable
from relcore.models.model import Model, require_model
from relcore.probability.pf_and_beta import pf_from_beta


def pf_of(beta: float) -> float:
    """Without the last digits, which a round trip through beta disturbs."""
    return float(f"{pf_from_beta(beta):.12g}")


def needs_a_target(model: Model) -> bool:
    """Not where each of its limit states has its own."""
    return not model.mode_targets or len(model.mode_targets) < len(model.limit_states)


@dataclass(frozen=True)
class DesignRequest(OnModel, Doubtable, Targeted):
    """With `each_mode`, or where the model has targets of its own, `target_beta` is that of each mode that has none."""

    model: Model
    target_beta: float | None
    conservative: bool = field(default=False, metadata={"label": "Sized to the conservative Pf"})
    confidence: float = 0.95
    seed: int = checks.DEFAULT_SEED
    accepted: tuple[Acceptance, ...] = ()
    target_name: str | None = None
    each_mode: bool = field(default=False, metadata={"label": "A target for each mode"})

    def __post_init__(self) -> None:
        require_model(self.model)
        self._check_targets()
        if self.conservative and not self.model.tested:
            raise InputError("Sizing to the conservative Pf needs a variable that is given by its test results.")
        checks.settle(
            self,
            each_mode=bool(self.each_mode),
            target_beta=None if self.target_beta is None else checks.number(self.target_beta, "The target β", -3, 12),
            confidence=checks.number(
                self.confidence, "For a design, the conservativeness", 0.5, 0.995 if self.conservative else 0.9999
            ),
            seed=checks.seed(self.seed),
        )
        self.check_target_name()

    def _check_targets(self) -> None:
        model = self.model
        if self.target_beta is None and needs_a_target(model):
            lacking = [name for name in model.limit_states if name not in model.mode_targets]
            what = f" for {wording.listing(lacking)}" if model.mode_targets else ""
            raise InputError(
                f"A design needs a target{what}: a β, a Pf or a code's name (--target-beta, --target-pf, --target)."
            )
        if self.target_beta is not None and not needs_a_target(model):
            raise InputError("Each mode has its own target in the model, so this one would not be used. Leave one out.")
        if self.by_mode and model.system == "parallel" and len(model.limit_states) > 1:
            raise InputError("A parallel system fails only when all its modes do, so it takes one target for them all.")

    @property
    def by_mode(self) -> bool:
        return bool(self.model.mode_targets) or (bool(self.each_mode) and len(self.model.limit_states) > 1)

    @property
    def targets(self) -> tuple[float, ...]:
        """The β of the system, or of each mode."""
        modes = self.model.limit_states if self.by_mode else [""]
        return tuple(self.model.mode_targets.get(mode, self.target_beta or 0.0) for mode in modes)

    @property
    def target_pf(self) -> float | None:  # type: ignore[override]
        return None if self.target_beta is None else pf_of(self.target_beta)

    def subject(self) -> str:
        return self.model.checksum
