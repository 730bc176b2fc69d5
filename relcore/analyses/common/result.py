"""What every result has in common."""

import dataclasses
import html
import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from relcore.core.tables import Table
from relcore.core.verdict import Doubt, Verdict, headline, still_open
from relcore.core.wording import capital
from relcore.probability.pf_and_beta import pf_from_beta

Tone = Literal["good", "caution", "bad", "neutral"]
Kind = Literal["exact", "approximate", "estimate"]
KIND_LABELS = {
    "exact": "exact, given the family",
    "approximate": "approximate",
    "estimate": "estimate with no guarantee",
}
VERDICT_TONES: dict[str | None, Tone] = {"meets": "good", "not_shown": "caution", "fails": "bad", None: "neutral"}
STATUS_LABELS = {"passed": "passed", "failed": "failed", "not_run": "not run"}


def check_title(name: str) -> str:
    return capital(name if " " in name else name.replace("_", " "))


def plain(value: Any) -> Any:
    """Strict JSON data: dicts, lists, text, finite numbers and None.

    Fields kept out of the repr serve charts and wording. They are left out here, and are not public.
    """
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        shown = (f.name for f in dataclasses.fields(value) if f.repr)
        return {name: plain(getattr(value, name)) for name in shown}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True)
class Diagnostic:
    status: Literal["passed", "failed", "not_run"]
    message: str
    p_value: float | None = None


@dataclass(frozen=True)
class Estimate:
    """One method's Pf. A method that does not apply has no numbers, and `note` says why."""

    pf: float | None
    beta: float | None
    kind: Kind = "estimate"
    note: str = ""

    @classmethod
    def from_beta(cls, beta: float, kind: Kind = "estimate", note: str = "") -> "Estimate":
        return cls(pf_from_beta(beta), float(beta), kind, note)

    @classmethod
    def absent(cls, reason: str) -> "Estimate":
        return cls(None, None, note=reason)


class Result:
    """Base of every analysis result. Subclasses are frozen dataclasses with a `request`."""

    request: Any

    @property
    def headline(self) -> str:
        """The answer, in a sentence or three."""
        raise NotImplementedError

    def _tone(self) -> Tone:
        return "neutral"

    def _doubts(self) -> Sequence[Doubt]:
        return ()

    def _tables(self) -> list[Table]:
        """The main table first."""
        raise NotImplementedError

    def _remedy(self) -> str:
        """What it would take to change the answer."""
        return ""

    def _assumptions(self) -> list[str]:
        return []

    def _checks(self) -> Mapping[str, Diagnostic]:
        return getattr(self, "diagnostics", {})

    def _check_lines(self) -> list[str]:
        return [
            f"{check_title(name)} ({STATUS_LABELS[check.status]}): {check.message}"
            for name, check in self._checks().items()
        ]

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        return {"headline": self.headline, **plain(self)}

    def to_frame(self) -> Any:
        """The main table, as a pandas DataFrame."""
        return self._tables()[0].to_frame()

    def charts(self) -> dict[str, Any]:
        """The result's Plotly figures, by title."""
        from relcore.charts import figures

        return figures(self)

    def __str__(self) -> str:
        checks = "\n".join(textwrap.fill(line, 100, subsequent_indent="  ") for line in self._check_lines())
        doubts = [textwrap.fill(str(doubt), 100, subsequent_indent="  ") for doubt in self._doubts()]
        lead = [textwrap.fill(self.headline, 100), textwrap.fill(self._remedy(), 100), *doubts]
        parts = [*lead, checks, *(table.to_text() for table in self._tables())]
        return "\n\n".join(part for part in parts if part)

    def _repr_html_(self) -> str:
        lines = [*map(str, self._doubts()), *self._check_lines()]
        checks = "".join(f"<li>{html.escape(line)}</li>" for line in lines)
        tables = "".join(table.to_html() for table in self._tables())
        lead = f"<p><strong>{html.escape(self.headline)}</strong></p><p>{html.escape(self._remedy())}</p>"
        return f"{lead}<ul>{checks}</ul>{tables}"


class Judged(Result):
    """A result with a verdict. `governing_pf` is the upper bound that the verdict rests on."""

    verdict: Verdict | None
    doubts: list[Doubt]
    target_pf: float | None
    governing_pf: float | None

    def _finding(self) -> str:
        """What was found, worded to follow a colon."""
        raise NotImplementedError

    @property
    def headline(self) -> str:
        return headline(self._finding(), self.verdict, self.target_pf, self.doubts)

    def _tone(self) -> Tone:
        if self.verdict is None and still_open(self.doubts):
            return "caution"
        return VERDICT_TONES[self.verdict]

    def _doubts(self) -> Sequence[Doubt]:
        return self.doubts
