"""What a user asks of a basis value."""

from dataclasses import dataclass

from relcore.analyses.common.request import OnTests
from relcore.core import checks
from relcore.core.verdict import Acceptance, Doubtable, checksum
from relcore.estimation.sample import Sample, conditions_of

BASIS_LABELS = {
    "normal": "Normal",
    "lognormal": "Lognormal",
    "weibull": "Weibull",
    "nonparametric": "Distribution-free",
    "anova": "ANOVA",
}


@dataclass(frozen=True)
class BasisRequest(OnTests, Doubtable):
    sample: Sample
    method: str = "auto"
    content: float = 0.9
    confidence: float = 0.95
    side: str = "lower"
    conditions: tuple[str, ...] | None = None
    accepted: tuple[Acceptance, ...] = ()

    def __post_init__(self) -> None:
        checks.settle(
            self,
            method=checks.choice(self.method, "method", ["auto", *BASIS_LABELS]),
            content=checks.number(self.content, "The content (a fraction such as 0.9)", 0.5, 1 - 1e-9),
            confidence=checks.confidence(self.confidence),
            side=checks.choice(self.side, "side", ("lower", "upper")),
            conditions=conditions_of(self.conditions, self.sample),
        )

    def subject(self) -> str:
        return checksum(self.sample.content, self.conditions, self.method, self.side)

    @property
    def sign(self) -> int:
        return 1 if self.side == "lower" else -1

    @property
    def failing_side(self) -> str:
        return "below" if self.side == "lower" else "above"

    @property
    def title(self) -> str:
        letter = {0.9: "B", 0.99: "A"}.get(self.content) if self.confidence == 0.95 else None
        name = f"{letter}-basis value" if letter else "basis value"
        return name if self.side == "lower" else f"upper {name}"
