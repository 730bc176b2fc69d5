"""The study file: an analysis with its inputs, its data and its result."""

import dataclasses
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, TypeAdapter, ValidationError

from relcore.analyses import catalogue
from relcore.analyses.common.request import OnTests, Request, left_out_of
from relcore.analyses.common.result import Result
from relcore.core import checks
from relcore.core.errors import InputError
from relcore.core.files import MOST_BYTES, write_text
from relcore.core.json_data import plain
from relcore.estimation.sample import LeftOut
from relcore.models.model import Model
from relcore.reading.decoding import decode
from relcore.records import study_migrations
from relcore.version import __version__

FORMAT = 2
_DAMAGED = "The study file is damaged"


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _inputs(holder: Any) -> list[dataclasses.Field]:
    return [each for each in dataclasses.fields(holder) if each.metadata.get("input", True)]


def _encoded(value: Any) -> Any:
    if isinstance(value, Model):
        return value.to_dict()
    if dataclasses.is_dataclass(value):
        return {each.name: _encoded(getattr(value, each.name)) for each in _inputs(value)}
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
        for each in _inputs(expected):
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
    def of(cls, result: Result) -> "Study":
        name = catalogue.analysis_of(result).name
        return cls(
            FORMAT,
            __version__,
            now(),
            name,
            _encoded(result.request),
            list(left_out_of(result.request)),
            result.to_dict(),
        )

    @property
    def headline(self) -> str:
        return str(self.result.get("headline", ""))

    def request(self) -> Request:
        inputs = self.inputs if self.format == FORMAT else study_migrations.from_format_1(self.analysis, self.inputs)
        inputs = study_migrations.with_later_keys(self.analysis, inputs)
        request = _checked(catalogue.named(self.analysis).request, inputs)
        for key in _missing(request, inputs):
            raise InputError(f"{_DAMAGED}: the input {key} is missing.")
        if isinstance(request, OnTests):
            checks.settle(request.sample, left_out=tuple(self.left_out))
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
    if study.analysis not in catalogue.NAMES:
        raise InputError(
            f"This study, from {writer}, holds the unknown analysis {study.analysis[:40]!r}. Upgrade relcore."
        )
    return study


def save_study(result: Result, path: str | Path) -> None:
    """Write any analysis's result, with its inputs and data, as a study file."""
    write_text(path, Study.of(result).to_json())
