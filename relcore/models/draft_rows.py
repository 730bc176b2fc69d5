"""A variable as a row of text in the editor, and back."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from relcore.core.errors import InputError
from relcore.estimation.known import Known
from relcore.models.labels import LABEL_KEYS
from relcore.models.spelling import folded
from relcore.models.tokens import canonical
from relcore.probability.stated_laws import PARAMETERS

CELLS = (*PARAMETERS, "tests", *LABEL_KEYS)
NOT_SURE = "not sure"
_SUMMARY = ("n", "mean", "std")


def one_line(value: str | float) -> str:
    return " ".join(value.split()) if isinstance(value, str) else repr(value).removesuffix(".0")


def as_number(text: str) -> float | None:
    text = canonical(text)
    return float(text) if re.fullmatch(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?\s*", text) else None


def _value(key: str, text: str) -> float | str:
    """What is no number may be a percentage, or follow a constant or a design variable."""
    if re.fullmatch(r"[\s\d.,+-]*\d,\d[\s\d.,%]*", text):
        raise InputError(f"Its {key}, {text!r}, is not a number. Write it as 26500, 22.5 or 2.1e5.")
    number = as_number(text)
    return text.strip() if number is None else number


def pairs_in(text: str, keys: Sequence[str]) -> dict[str, Any]:
    """As in "n = 4, mean = 61.5"."""
    pairs = [[side.strip() for side in part.split("=")] for part in re.split(r"[,;](?=[^,;=]*=)", text)]
    if any(len(pair) != 2 for pair in pairs) or len({folded(pair[0]) for pair in pairs}) < len(pairs):
        raise InputError(f"Write each of {', '.join(keys)} at most once, as in {keys[0]} = 4, with commas between.")
    for key, _ in pairs:
        if folded(key) not in keys:
            raise InputError(f"Unknown key {key}: choose from {', '.join(keys)}.")
    return {folded(key): _value(key, value) for key, value in pairs}


def _tests(text: str) -> dict[str, Any]:
    if "=" in text:
        summary = pairs_in(text, _SUMMARY)
        if len(summary) < len(_SUMMARY):
            raise InputError("A summary takes all three, as in n = 4, mean = 61.5, std = 2.1.")
        return {"summary": [summary[key] for key in _SUMMARY]}
    if re.search(r"\d,\d", text) and re.search(r"[\s;]", text):
        raise InputError("Write the test results with decimal points, and a space after each comma.")
    entries = [entry.partition("@") for entry in re.split(r"[\s,;]+", text) if entry]
    values = [as_number(value.removesuffix("+")) for value, _, _ in entries]
    if None in values:
        raise InputError(f"The test result {entries[values.index(None)][0]!r} is not a number.")
    batches = [batch for _, _, batch in entries]
    runouts = [value.endswith("+") for value, _, _ in entries]
    return {"data": values, "runouts": runouts, **({"batches": batches} if any(batches) else {})}


def _typed_pairs(pairs: Iterable[tuple[str, Any]]) -> str:
    return ", ".join(f"{key} = {one_line(value)}" for key, value in pairs)


def known_line(name: str, known: Known) -> str:
    return f"{name}: {_typed_pairs(known.given().items())}"


def _typed_tests(given: dict[str, Any]) -> str:
    if "summary" in given:
        return _typed_pairs(zip(_SUMMARY, given["summary"], strict=True))
    marks = given.get("runouts") or [False] * len(given["data"])
    batches = ["@" + re.sub(r"[\s,;]", "_", label) for label in given.get("batches", ())] or [""] * len(marks)
    return ", ".join(
        f"{one_line(value)}{'+' if mark else ''}{batch}"
        for value, mark, batch in zip(given["data"], marks, batches, strict=True)
    )


def variable_row(name: str, given: dict[str, Any]) -> dict[str, Any]:
    """`given` is as in a model file."""
    row = {"name": name, "family": given.get("family", NOT_SURE)}
    row |= {key: one_line(given[key]) for key in CELLS if key in given}
    return row | {"tests": _typed_tests(given)} if "data" in given or "summary" in given else row


def cells_of(row: dict[str, Any]) -> dict[str, str]:
    """Those that are filled, without the name and the family."""
    return {key: text for key in CELLS if (text := (row.get(key) or "").strip())}


def variable_in(row: dict[str, Any]) -> dict[str, Any]:
    """As in a model file."""
    cells = cells_of(row)
    family = None if row.get("family") == NOT_SURE else row.get("family")
    labels = {key: cells.pop(key) for key in LABEL_KEYS if key in cells}
    if tests := cells.pop("tests", ""):
        if cells:
            raise InputError(f"It has both test results and {', '.join(cells)}. Keep one or the other.")
        return {"family": family, **_tests(tests), **labels}
    if family is None:
        raise InputError("It needs its test results, or else a family.")
    return {"family": family, **{key: _value(key, text) for key, text in cells.items()}, **labels}
