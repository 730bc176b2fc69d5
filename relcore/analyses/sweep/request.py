"""A model, and the quantity of it to vary."""

from dataclasses import dataclass, field

from relcore.analyses.common.request import OnModel
from relcore.core import checks, wording
from relcore.core.errors import InputError, located
from relcore.core.targets import Targeted
from relcore.core.verdict import Acceptance, Doubtable
from relcore.models.model import Model, require_model
from relcore.models.space import Space
from relcore.models.tokens import canonical
from relcore.models.varying import model_at, require_quantity

USUAL_POINTS, MOST_POINTS = 30, 500


@dataclass(frozen=True)
class SweepRequest(OnModel, Doubtable, Targeted):
    model: Model
    name: str = field(metadata={"label": "Varied"})
    start: float = field(metadata={"label": "From"})
    stop: float = field(metadata={"label": "To"})
    points: int = USUAL_POINTS
    confidence: float = 0.95
    target_pf: float | None = None
    seed: int = checks.DEFAULT_SEED
    accepted: tuple[Acceptance, ...] = ()
    target_name: str | None = None

    def __post_init__(self) -> None:
        require_model(self.model)
        if self.model.outputs:
            raise InputError("A sweep needs a model of formulas or functions, and this one needs a solver.")
        Space(self.model)
        start, stop = sorted(
            checks.number(end, "An end of the range", -1e150, 1e150) for end in (self.start, self.stop)
        )
        checks.settle(
            self,
            name=canonical(str(self.name)).strip(),
            start=start,
            stop=stop,
            points=checks.count(self.points, "The number of points", 3, MOST_POINTS),
            confidence=checks.confidence(self.confidence),
            target_pf=checks.target_pf(self.target_pf),
            seed=checks.seed(self.seed),
        )
        self.check_target_name()
        require_quantity(self.model, self.name)
        if stop - start <= 1e-9 * abs(stop):
            raise InputError("The range has no width. Give two different ends.")
        for end in (start, stop):
            with located(f"At {self.name} = {wording.entered(end)}"):
                model_at(self.model, self.name, end)

    @property
    def is_logarithmic(self) -> bool:
        """Even steps would leave most decades of such a range with no point."""
        return 0 < 50 * self.start < self.stop

    def subject(self) -> str:
        return self.model.checksum
