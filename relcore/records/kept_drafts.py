"""The format in which a visitor's browser keeps their unfinished work. No server stores it."""

import base64
import json
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from relcore.core.errors import InputError
from relcore.core.verdict import Acceptance
from relcore.estimation.data_sets import DataSet
from relcore.models.draft import Draft
from relcore.reading.choices import Choices

FORMAT = 1
LARGEST_DATA = 1_000_000  # bytes of a file, or characters of pasted text. A browser keeps about five times that.
LONGEST_TEXT = 4_500_000
Number = Annotated[float, Field(allow_inf_nan=False)]


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class ModelStep(_Part):
    """`source` is an example's name, or "own"."""

    source: str
    draft: Draft


class KeptFile(_Part):
    name: str
    base64: str

    @classmethod
    def of(cls, name: str, content: bytes) -> "KeptFile":
        return cls(name=name, base64=base64.b64encode(content).decode())

    def content(self) -> bytes:
        return base64.b64decode(self.base64, validate=True)


class Description(_Part):
    """What the visitor said of one set of tests."""

    tests: DataSet
    limit: Number | None
    upper_limit: Number | None
    side: Literal["below", "above", "outside"] | None
    family: str
    basis_side: str
    unit: str
    known: str
    known_std: Number | None
    known_cov: Number | None
    known_shape: Number | None
    earlier_std: Number | None
    earlier_tests: Number | None


class KeptDrafts(_Part):
    """`models` and `pasted` run from the oldest step that can be undone to the present one. `shelf` holds the models
    that were replaced, the latest first. `choices` are by the digest of their file."""

    format: Literal[1] = 1
    models: list[ModelStep] = []
    shelf: list[Draft] = []
    source: Literal["upload", "paste", "summary"] | None = None
    pasted: list[str] = []
    file: KeptFile | None = None
    summary: tuple[Number | None, Number | None, Number | None] = (None, None, None)
    choices: dict[str, Choices] = {}
    decimal: str = ""
    separator: str = ""
    described: list[Description] = []
    accepted: list[Acceptance] = []
    target_pf: Number | None = None
    target: str | None = None
    confidence: Number | None = None


def parse_drafts(text: object) -> KeptDrafts:
    """Raises InputError on anything but drafts in a known format."""
    if not isinstance(text, str) or len(text) > LONGEST_TEXT:
        raise InputError("They are damaged.")
    try:
        content = json.loads(text)
        if isinstance(content, dict) and isinstance(content.get("format"), int) and content["format"] > FORMAT:
            raise InputError("A newer release of relcore wrote them.")
        kept = KeptDrafts.model_validate(content)
        if kept.file is not None:
            kept.file.content()
    except InputError:
        raise
    except (ValidationError, ValueError, RecursionError):
        raise InputError("They are damaged.") from None
    return kept
