"""The table and the boxes in which the visitor types a model."""

from contextlib import suppress
from itertools import zip_longest
from typing import Any

import pandas as pd
import streamlit as st

from relcore.analyses.common.model_tables import formulas_table, moments_table
from relcore.charts.densities import densities
from relcore.core.errors import InputError
from relcore.models.draft_rows import EXTRAS, NOT_SURE, NUMBERS
from relcore.models.model_file import model_text
from relcore.probability.stated_laws import MODEL_FAMILIES, MOMENTS
from relcore.ui import controls, editor, show, state

_EXTRA_COLUMNS = {
    "parameters": (
        "own parameters",
        290,
        "In the place of mean and std, as in shape = 12, scale = 520. Also location, log_mean, log_std, median, and "
        "largest_of = 50 for the largest of 50 years.",
    ),
    "characteristic": ("fractile", 70, "Of its characteristic value, such as 0.05 or 0.98. It gives a partial factor."),
    "unit": ("unit", 60, "A label. Nothing is converted."),
    "description": ("description", 150, "What it is, in words."),
}


def _with_families_left_open(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A family that merely stood in its cell when the first tests were typed is not one that the visitor named."""
    before = state.get("rows")
    if len(rows) < len(before):
        return rows
    found = []
    added: dict[str, Any] = {}
    for row, last, first in zip_longest(rows, before, state.get("first_rows")[: len(rows)], fillvalue=added):
        untouched = row.get("family") == first.get("family", "normal")
        found.append({**row, "family": NOT_SURE} if untouched and row.get("tests") and not last.get("tests") else row)
    return found


def _columns_shown() -> list[str]:
    """The extra ones, once asked for or in use, take the place of the rarer ones, which move to the right."""
    rows = state.get("first_rows")
    if not (state.get("more_columns") or any(row.get(key) for row in rows for key in EXTRAS)):
        return ["name", "family", *NUMBERS, "tests"]
    rarer = [*(key for key in NUMBERS if key not in MOMENTS), "tests"]
    in_use = [key for key in rarer if any(row.get(key) for row in rows)]
    return ["name", "family", *MOMENTS, *in_use, *EXTRAS, *(key for key in rarer if key not in in_use)]


def _add_columns() -> None:
    state.put(more_columns=True, edition=state.get("edition") + 1)


def _table() -> None:
    key = f"variables_{state.get('edition')}"
    if key not in st.session_state:  # the widget keeps its edits as changes to the rows that it started with
        state.put(first_rows=state.get("rows"))
    frame = pd.DataFrame(state.get("first_rows"), columns=_columns_shown())
    frame = frame.astype("string")
    helps = {
        "mean": "The variable's own mean, before any truncation. It may name a constant or a design variable.",
        "std": "Its standard deviation, or 0 for a fixed value. Give this or cov.",
        "cov": "The standard deviation over the mean, as 0.1 or 10%.",
        "lower": "The lower end of a uniform, beta or triangular; it truncates any other.",
        "upper": "The upper end of a uniform, beta or triangular; it truncates any other.",
        "mode": "The peak of a triangular.",
    }
    columns: dict[str, Any] = {
        name: st.column_config.TextColumn(help=help, width=75, alignment="right") for name, help in helps.items()
    }
    columns["name"] = st.column_config.TextColumn(help="As it is written in the formulas.", width=120)
    help = (
        "Weibull is the minimum type; Gumbel is the maximum type. With test results, “not sure” lets "
        "the worst plausible family decide."
    )
    columns["family"] = st.column_config.SelectboxColumn(
        help=help, options=[*MODEL_FAMILIES, NOT_SURE], default="normal", width=110
    )
    help = (
        "Instead of mean and std: the results, as in 241, 255.3, 262. Mark a run-out as 300+. "
        "Or their summary, as in n = 4, mean = 61.5, std = 2.1."
    )
    columns["tests"] = st.column_config.TextColumn("or test results", help=help, width="medium")
    for name, (label, width, help) in _EXTRA_COLUMNS.items():
        columns[name] = st.column_config.TextColumn(label, help=help, width=width)
    edited = st.data_editor(
        frame,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=30,
        key=key,
        on_change=state.change,
    )
    rows = [{k: v for k, v in row.items() if not pd.isna(v)} for row in edited.to_dict("records")]
    unnamed = _with_families_left_open(rows)
    state.put(rows=unnamed)
    if unnamed != rows:
        state.put(edition=state.get("edition") + 1)
        st.rerun()


def edit() -> None:
    _table()
    if "unit" not in _columns_shown():
        st.button(
            "Add units, fractiles, or a family's own parameters",
            on_click=_add_columns,
            type="tertiary",
            icon=":material/add:",
        )
    left, right = st.columns(2)
    with left:
        help = "One margin a line, which fails at or below zero. A name is optional: yielding = strength - load."
        controls.text(
            "draft_limit_states", "Limit states (fail at or below zero)", help, lines=2, placeholder="strength - load"
        )
    with right:
        help = "One a line. Use + - * / ^, sqrt, exp, ln, log10, sin, abs, min, max and if(condition, a, b)."
        controls.text("draft_formulas", "Formulas and constants", help, lines=2, placeholder="area = width * height")
    with suppress(InputError):  # the page says what is wrong
        if editor.typed().limit_states:
            st.html(formulas_table(editor.typed()).to_html())
    with st.expander("System, correlations, known scatter, design and solver outputs"):
        left, right = st.columns(2)
        with left:
            systems = {"series": "Series: any mode fails it", "parallel": "Parallel: all must fail"}
            controls.choice("draft_system", "System", systems, "How several limit states combine.", private=True)
            help = "One pair a line, with the linear correlation of the variables themselves."
            controls.text("draft_correlations", "Correlations", help, lines=2, placeholder="wind, snow, 0.3")
            help = (
                "One tested variable a line, with known_std, known_cov or known_shape; or as in "
                "strength: earlier_std = 25, earlier_tests = 10."
            )
            controls.text("draft_known", "Known beforehand", help, lines=2, placeholder="strength: known_cov = 0.05")
            controls.text("draft_name", "Name", "The model's title in files and reports.")
        with right:
            controls.text("draft_objective", "Objective", "What the Design page minimises.", placeholder="A1 + A2")
            help = "One a line: the value used here, then the lower and upper ends for the Design page."
            controls.text("draft_design_variables", "Design variables", help, lines=2, placeholder="A1 = 160, 50, 300")
            help = "One a line, of design variables and constants: an inequality, or a formula that is at least zero."
            controls.text("draft_constraints", "Constraints", help, lines=2, placeholder="b <= 2*t")
            help = "One a line: a limit state's name and its own β, for the Design page."
            controls.text("draft_targets", "Targets of the modes", help, lines=2, placeholder="deflection = 1.5")
            controls.text(
                "draft_outputs",
                "Solver outputs",
                "Names that your solver computes, for use in the formulas.",
                placeholder="stress",
            )
    with suppress(InputError):
        model = editor.typed()
        show.chart(densities(model), "The density of each variable.")
        show.table(moments_table(model))
        show.download(
            "Model file", model_text(model.to_dict()), f"{show.file_name(model.name)}.toml", "application/toml"
        )
