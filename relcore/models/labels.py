"""What a model says about a variable beside its distribution."""

from dataclasses import asdict, dataclass
from typing import Any

from relcore.core import checks
from relcore.core.errors import InputError
from relcore.estimation.sample import LONGEST_UNIT
from relcore.models.spelling import number_from

LONGEST_DESCRIPTION = 200
LABEL_KEYS = ("characteristic", "unit", "description")


@dataclass(frozen=True)
class Labels:
    """None changes the Pf. `characteristic` is the fractile at which the variable's characteristic value stands."""

    characteristic: float | None = None
    unit: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        for key, text, longest in (
            ("unit", self.unit, LONGEST_UNIT),
            ("description", self.description, LONGEST_DESCRIPTION),
        ):
            if not isinstance(text, str) or len(text) > longest:
                raise InputError(f"The {key} must be text in quotes, of at most {longest} characters.")
        if self.characteristic is not None:
            name = "characteristic, the share of values under the characteristic value (as in 0.05 or 0.98),"
            share = checks.number(number_from(self.characteristic, "characteristic"), name, 1e-12, 1 - 1e-12)
            checks.settle(self, characteristic=share)

    def given(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value}
