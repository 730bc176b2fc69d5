"""The editor's variables as one table: for many of them, and for pasting from a spreadsheet."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from relcore.models.draft_rows import CELLS, NOT_SURE
from relcore.probability.stated_laws import MODEL_FAMILIES
from relcore.ui import editor, state

_FIRST = ("name", "family", "mean", "std", "cov", "unit")
_HELPS = {
    "name": "As it is written in the formulas.",
    "mean": "The variable's own mean, before any truncation. It may name a constant or a design variable.",
    "std": "Its standard deviation, or 0 for a fixed value. Give this or cov.",
    "cov": "The standard deviation over the mean, as 0.1 or 10%.",
    "lower": "The lower end of a uniform, beta or triangular; it truncates any other.",
    "upper": "The upper end of a uniform, beta or triangular; it truncates any other.",
    "tests": "Instead of mean and std: the results, as in 241, 255.3, 300+, or n = 4, mean = 61.5, std = 2.1.",
}


def _filled(row: dict[str, Any]) -> dict[str, Any]:
    return {key: cell for key, cell in row.items() if not pd.isna(cell) and cell != ""}


def _with_family_left_open(row: dict[str, Any], before: dict[str, Any], typed: dict[str, Any]) -> dict[str, Any]:
    """A family that merely stood in its cell when the first tests were typed is not one that the visitor named."""
    is_named = typed.get("family", "normal") != "normal"
    return row | {"family": NOT_SURE} if row.get("tests") and not before.get("tests") and not is_named else row


def _store(key: str) -> None:
    edits = st.session_state[key]
    first = state.get("first_rows")
    changes = {int(place): cells for place, cells in edits["edited_rows"].items()}
    kept = [(row, changes.get(place, {})) for place, row in enumerate(first) if place not in edits["deleted_rows"]]
    pairs: list[tuple[dict, dict]] = [*kept, *(({}, cells) for cells in edits["added_rows"])]
    as_typed = [_filled(row | cells) for row, cells in pairs]
    rows = [_with_family_left_open(row, *pair) for row, pair in zip(as_typed, pairs, strict=True)]
    editor.change(lambda old: replace(old, rows=rows))
    if rows == as_typed:
        state.put(table_holds=rows)


def draw() -> None:
    rows = editor.draft().rows
    key = f"variables_{state.get('table_edition', 0)}"
    # The widget keeps its edits as changes to the rows that it began with, so other rows take a new widget.
    if state.get("table_holds") != rows or key not in st.session_state:
        state.put(table_edition=state.get("table_edition", 0) + 1, first_rows=rows, table_holds=rows)
        key = f"variables_{state.get('table_edition')}"
    first = state.get("first_rows")
    in_use = [cell for cell in CELLS if any(row.get(cell) for row in first)]
    names = list(dict.fromkeys([*_FIRST, *in_use, *CELLS]))
    columns: dict[str, Any] = {name: st.column_config.TextColumn(help=_HELPS.get(name), width=80) for name in names}
    families = [*MODEL_FAMILIES, NOT_SURE]
    columns["family"] = st.column_config.SelectboxColumn(options=families, default="normal", width=100)
    st.data_editor(
        pd.DataFrame(first, columns=names).astype("string"),
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=30,
        key=key,
        on_change=_store,
        args=(key,),
    )
