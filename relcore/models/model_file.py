"""The model file."""

from pathlib import Path
from typing import Any

import tomli_w

from relcore.core.errors import InputError
from relcore.core.files import read_bytes
from relcore.models.model import Model
from relcore.models.pasted_toml import read_toml


def parse_model(content: bytes | str) -> Model:
    try:
        return Model.from_dict(read_toml(content))
    except RecursionError:
        raise InputError("The file is nested too deeply to be a model.") from None


def load_model(path: str | Path) -> Model:
    """Read a model file. Raises InputError, with the place, on a mistake in it."""
    return parse_model(read_bytes(path))


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_lines(value)) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    return tomli_w.dumps({"v": value})[4:-1]


def _lines(table: dict[str, Any]) -> list[str]:
    return [f"{tomli_w.dumps({key: 0})[:-2]}{_inline(value)}" for key, value in table.items()]


def model_text(content: dict[str, Any]) -> str:
    """TOML with one variable a line, as people write it."""
    nested = {key: value for key, value in content.items() if isinstance(value, dict) and key != "design"}
    lines = _lines({k: v for k, v in content.items() if k not in (*nested, "design", "correlations")})
    sections = [(f"[{key}]", table) for key, table in nested.items()]
    sections += [("[[correlations]]", entry) for entry in content.get("correlations", ())]
    if design := dict(content.get("design", {})):
        variables = design.pop("variables")
        sections += [("[design]", design), ("[design.variables]", variables)]
    for heading, table in sections:
        lines += ["", heading, *_lines(table)]
    return "\n".join(lines) + "\n"
