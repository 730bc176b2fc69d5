"""The study file: an analysis with its inputs, its data and its result."""

import dataclasses
import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, TypeAdapter, ValidationError

from relcore.analyses.catalogue import ANALYSES, analysis_of
from relcore.analyses.common.result import Result, plain
from relcore.core import wording
from relcore.core.errors import InputError
from relcore.core.tables import Table
from relcore.core.verdict import Doubtable, accepting
from relcore.models.model import Model
from relcore.reading.decoding import MOST_BYTES, decode, read_bytes, write_text
from relcore.reading.layout import LeftOut
from relcore.records import study_migrations
from relcore.version import __version__

FORMAT = 2
SAME = 1e-6  # relative: another machine's last digits are no difference
# Any other text is wording.
_OUTCOMES = ("verdict", "status", "method", "method_used", "bound", "recommended", "governing_family", "accepted")
_DAMAGED = "The study file is damaged"


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _encoded(value: Any) -> Any:
    if isinstance(value, Model):
        return value.to_dict()
    if dataclasses.is_dataclass(value):
        return {each.name: _encoded(getattr(value, each.name)) for each in dataclasses.fields(value)}
    return [_encoded(item) for item in value] if isinstance(value, tuple | list) else plain(value)


def _checked(kind: Any, content: Any) -> Any:
    adapter: TypeAdapter[Any] = TypeAdapter(list[kind], config=ConfigDict(extra="forbid", allow_inf_nan=False))
    try:
        return adapter.validate_json(json.dumps([content]), strict=True)[0]
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"][1:])) or "its inputs"
        cause = first["msg"].removeprefix("Value error, ").replace("keyword argument", "key").rstrip(".")
        raise InputError(f"{_DAMAGED} at {place}: {cause}.") from None


def _missing(expected: Any, found: Any) -> Iterator[str]:
    """A default must not stand in for a key that the file has lost."""
    if dataclasses.is_dataclass(expected) and not isinstance(expected, Model):
        for each in dataclasses.fields(expected):
            if each.name not in found:
                yield each.name
            else:
                yield from (f"{each.name}.{key}" for key in _missing(getattr(expected, each.name), found[each.name]))


@dataclass(frozen=True)
class Study:
    format: int
    relcore: str
    saved: str
    analysis: str
    inputs: dict[str, Any]
    left_out: list[LeftOut]
    result: dict[str, Any]

    @classmethod
    def of(cls, result: Result, left_out: Sequence[LeftOut] = ()) -> "Study":
        name = analysis_of(result)
        return cls(FORMAT, __version__, now(), name, _encoded(result.request), list(left_out), result.to_dict())

    @property
    def headline(self) -> str:
        return str(self.result.get("headline", ""))

    def request(self) -> Any:
        inputs = self.inputs if self.format == FORMAT else study_migrations.from_format_1(self.analysis, self.inputs)
        request = _checked(ANALYSES[self.analysis].request_type, inputs)
        for key in _missing(request, inputs):
            raise InputError(f"{_DAMAGED}: the input {key} is missing.")
        return request

    def to_json(self) -> str:
        text = json.dumps(plain(self), indent=1, ensure_ascii=False, allow_nan=False)
        # A list of values goes on one line. No text is touched, since JSON text holds no line break.
        text = re.sub(r"\[\n[^\[\]{}]*\n *\]", lambda found: re.sub(r"\n *", " ", found[0]), text) + "\n"
        if len(text.encode()) > MOST_BYTES:
            raise InputError(
                f"This study is past the limit of {MOST_BYTES // 2**20} MB, so it could not be opened again."
            )
        return text


def parse_study(content: bytes | str) -> Study:
    try:
        text = content if isinstance(content, str) else content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = decode(content)[0]
    try:
        found = json.loads(text)
    except json.JSONDecodeError as error:
        what = f"{_DAMAGED}, perhaps cut short" if text.lstrip().startswith("{") else "This is not a study file"
        raise InputError(f"{what}: the JSON breaks off at line {error.lineno}, column {error.colno}.") from None
    except (RecursionError, ValueError):
        raise InputError("This is not a study file: it is nested too deeply, or holds an endless number.") from None
    if not isinstance(found, dict) or "format" not in found:
        raise InputError("This is not a study file: it has no format number. Save one with --save.")
    writer = f"relcore {str(found.get('relcore', '?'))[:30]}"
    if type(found["format"]) is int and found["format"] > FORMAT:
        raise InputError(
            f"This study has format {found['format']}, from the newer {writer}. This one reads up to format "
            f"{FORMAT}: upgrade relcore."
        )
    study = _checked(Study, found)
    if study.format < 1 or not study.headline:
        raise InputError(f"{_DAMAGED}: {'no such format exists' if study.format < 1 else 'it has no result'}.")
    if study.analysis not in ANALYSES:
        raise InputError(
            f"This study, from {writer}, holds the unknown analysis {study.analysis[:40]!r}. Upgrade relcore."
        )
    return study


@dataclass(frozen=True)
class Difference:
    key: str
    saved: Any
    now: Any


def differences(saved: Any, now: Any, key: str = "") -> Iterator[Difference]:
    """Where the figures and outcomes that were saved differ from today's. Added keys and new wording do not count."""
    if isinstance(saved, dict) and isinstance(now, dict):
        for name, value in saved.items():
            yield from differences(value, now.get(name), f"{key}.{name}".lstrip("."))
    elif isinstance(saved, list) and isinstance(now, list):
        for place, value in enumerate(saved):
            yield from differences(value, now[place] if place < len(now) else None, f"{key}.{place + 1}")
    elif isinstance(saved, int | float) and isinstance(now, int | float):
        if not (abs(saved) < 1e308 and math.isclose(saved, now, rel_tol=SAME)):
            yield Difference(key, plain(saved), now)
    elif saved != now and (not isinstance(saved, str) or key.rpartition(".")[2] in _OUTCOMES):
        yield Difference(key, plain(saved), now)


@dataclass(frozen=True)
class Rerun:
    """A study computed again. `differences` is empty when every figure is as it was saved."""

    study: Study = field(repr=False)
    result: Result = field(repr=False)
    saved_with: str
    saved_at: str
    saved_headline: str
    differences: list[Difference]

    @property
    def _flag(self) -> str:
        """Why a target that was met when saved cannot be relied on as it was; empty if it can."""
        if not study_migrations.was_met(self.study.result):
            return ""
        if getattr(self.result, "verdict", "meets") != "meets":
            return "This was met when it was saved, and is not today."
        today = self.result.to_dict()
        unconfirmed = self.study.format == 1 and self.study.analysis == "design"
        if unconfirmed and today["confirmed"]["objective"] > today["dependent"]["objective"]:
            return (
                "The sizes that were saved are FORM's. Today the target is met only with those that sampling confirms."
            )
        return ""

    @property
    def notice(self) -> str:
        origin = f"saved on {self.saved_at[:10]} with relcore {self.saved_with}"
        if not self.differences:
            return f"Computed again from the inputs {origin}: every figure is the same."
        count = wording.plural(len(self.differences), "figure differs", "figures differ")
        edited = " The file may have been edited." * (self.saved_with == __version__)
        return f"With relcore {__version__}, {count} from the result {origin}.{edited} It said: “{self.saved_headline}”"

    def _table(self) -> Table:
        def word(value: Any) -> str:
            return f"{value:.7g}" if isinstance(value, float) else str(value)[:80]

        rows = [(each.key, each.saved, each.now) for each in self.differences]
        return Table("Saved and now", {"Figure": str, f"Saved ({self.saved_with})": word, "Now": word}, rows)

    def __str__(self) -> str:
        return "\n\n".join([*self._lead(), str(self.result)])

    def _lead(self) -> list[str]:
        table = self._table().to_text() if self.differences else ""
        return [part for part in (self._flag, self.notice, table) if part]


def rerun(study: Study, accept: Mapping[str, str] | None = None) -> Rerun:
    """The differences are those before any further doubt is accepted."""
    request = study.request()
    if accept and not isinstance(request, Doubtable):
        raise InputError(f"This study ({ANALYSES[study.analysis].title}) raises no doubts, so none can be accepted.")
    try:
        result = ANALYSES[study.analysis].run(request)
    except InputError as error:
        raise InputError(
            f"This study cannot be computed again. {error} When saved, it said: “{study.headline}”"
        ) from None
    changed = list(differences(study.result, result.to_dict()))
    if accept:
        result = ANALYSES[study.analysis].run(accepting(request, accept))
    return Rerun(study, result, study.relcore, study.saved, study.headline, changed)


def save_study(result: Result, path: str | Path) -> None:
    """Write any analysis's result, with its inputs and data, as a study file."""
    write_text(path, Study.of(result).to_json())


def run_study(path: str | Path, *, accept: Mapping[str, str] | None = None) -> Rerun:
    """Compute a study file again. The answer is `.result`, and `.differences` lists what has changed since.

    `accept` gives a reason for each further doubt to accept, by its name.
    """
    return rerun(parse_study(read_bytes(path)), accept)
