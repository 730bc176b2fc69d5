"""Ticking a variable to be sized: its mean then follows a design variable."""

import re
from dataclasses import replace
from typing import Any

from relcore.core.errors import InputError
from relcore.models.draft import Draft
from relcore.models.draft_rows import as_number

Row = dict[str, Any]


def _lines(text: str) -> dict[str, str]:
    """What follows the = of each line, by its name."""
    parts = (line.partition("=") for line in text.splitlines())
    return {name.strip(): rest.strip() for name, equals, rest in parts if equals}


def _with_line(text: str, name: str, rest: str | None) -> str:
    """None takes the line out. Every other line stays as it was typed."""
    lines = text.splitlines()
    place = next((i for i, line in enumerate(lines) if line.partition("=")[0].strip() == name), len(lines))
    lines[place : place + 1] = [] if rest is None else [f"{name} = {rest}"]
    return "\n".join(lines)


def _with_mean(draft: Draft, place: int, mean: str) -> Draft:
    return draft.with_row(place, draft.rows[place] | {"mean": mean})


def _is_mentioned(name: str, draft: Draft) -> bool:
    cells = [cell for row in draft.rows for cell in row.values()]
    texts = [text for text in (*vars(draft).values(), *cells) if isinstance(text, str)]
    return any(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text) for text in texts)


def _plain_objective(draft: Draft) -> str:
    return " + ".join(_lines(draft.design_variables))


def fixed_numbers(draft: Draft) -> dict[str, float]:
    """The constants and the sizes, as far as they can be read."""
    sizes = {name: rest.partition(",")[0] for name, rest in _lines(draft.design_variables).items()}
    numbers = {name: as_number(text) for name, text in (_lines(draft.formulas) | sizes).items()}
    return {name: number for name, number in numbers.items() if number is not None}


def size_of(draft: Draft, row: Row) -> list[str] | None:
    """The value, lower and upper end of the design variable that is this row's mean, as typed."""
    parts = _lines(draft.design_variables).get(row.get("mean", "").strip(), "").split(",")
    return [part.strip() for part in parts] if len(parts) == 3 else None


def with_size(draft: Draft, place: int, part: int, text: str) -> Draft:
    """`part` counts the value, the lower and the upper end."""
    row = draft.rows[place]
    if "," in text:
        raise InputError(f"{text!r} is not a number. Write it as 26500, 22.5 or 2.1e5.")
    parts = size_of(draft, row) or [""] * 3
    parts[part] = text.strip()
    return replace(draft, design_variables=_with_line(draft.design_variables, row["mean"].strip(), ", ".join(parts)))


def sized(draft: Draft, place: int) -> Draft:
    """Between half and twice its present mean. Until the visitor writes one, the objective is the sum of the sizes."""
    row = draft.rows[place]
    mean = row.get("mean", "").strip()
    value = fixed_numbers(draft).get(mean, as_number(mean))
    if not value or not row.get("name"):
        raise InputError("To size a variable, first give it a name, and a mean that is a number other than zero.")
    name = mean
    if as_number(mean) is not None:
        name = f"{row['name'].strip()}_nominal"
        while _is_mentioned(name, draft):
            name += "_2"
    low, high = sorted([value / 2, value * 2])
    typed = mean if name != mean else _lines(draft.formulas).get(name, f"{value:.12g}")
    changed = replace(
        _with_mean(draft, place, name),
        formulas=_with_line(draft.formulas, name, None),
        design_variables=_with_line(draft.design_variables, name, f"{typed}, {low:.4g}, {high:.4g}"),
    )
    is_plain = draft.objective.strip() in ("", _plain_objective(draft))
    return replace(changed, objective=_plain_objective(changed)) if is_plain else changed


def unsized(draft: Draft, place: int) -> Draft:
    """The size becomes a constant if anything else names it, and otherwise the mean itself."""
    row = draft.rows[place]
    name = row["mean"].strip()
    value = (size_of(draft, row) or [""])[0]
    changed = replace(draft, design_variables=_with_line(draft.design_variables, name, None))
    if draft.objective.strip() == _plain_objective(draft):
        changed = replace(changed, objective=_plain_objective(changed))
    on_its_own = _with_mean(changed, place, value)
    if _is_mentioned(name, on_its_own):
        return replace(changed, formulas=_with_line(changed.formulas, name, value))
    return on_its_own
