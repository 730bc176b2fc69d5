"""What an engine says of its own numbers: how exact they are, and whether a check passed."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["exact", "approximate", "estimate"]


@dataclass(frozen=True)
class Diagnostic:
    status: Literal["passed", "failed", "not_run"]
    message: str
    p_value: float | None = None
