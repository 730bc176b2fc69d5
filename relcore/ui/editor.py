"""The visitor's model: choosing, editing and keeping it. The Model, Design and Sampling pages share it."""

import base64
import zlib
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import pandas as pd
import streamlit as st

from relcore.charts.densities import densities
from relcore.core import checks
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.estimation.sample import Sample
from relcore.examples.models import examples
from relcore.models.draft import NOT_SURE, NUMBERS, Draft, known_line, variable_row
from relcore.models.model import Model
from relcore.models.model_file import model_text, parse_model
from relcore.models.variables import Tested
from relcore.probability.law_from_moments import FAMILY_LABELS
from relcore.ui import controls, show, state

_TEXTS = (
    "limit_states",
    "formulas",
    "correlations",
    "design_variables",
    "objective",
    "outputs",
    "system",
    "name",
    "known",
)
_LONGEST_LINK = 1800
_BLANK = Draft([{"family": "normal"}] * 2)


def _show(draft: Draft, private: bool, source: str) -> None:
    texts = {f"draft_{name}": getattr(draft, name) for name in _TEXTS}
    state.put(model=source, rows=draft.rows, edition=state.get("edition", 0) + 1, private_model=private, **texts)


def _draft() -> Draft:
    return Draft(state.get("rows"), **{name: state.get(f"draft_{name}") for name in _TEXTS})


def _shelve() -> None:
    """The visitor's own model waits while another is shown."""
    if state.get("shown_model") == "own":
        state.put(own_draft=(_draft(), state.get("private_model")))


def _make_room() -> None:
    """Something else becomes the visitor's own model. The one that was stays within reach."""
    if state.get("own_draft") and state.get("own_draft")[0] != _BLANK:
        state.put(previous_draft=state.get("own_draft"))
    state.put(own_draft=None, model="own", shown_model="own")


def _replace(draft: Draft, private: bool) -> None:
    _shelve()
    _make_room()
    _show(draft, private, "own")


def _switch(source: str) -> None:
    _shelve()
    if source == "own":
        draft, private = state.get("own_draft") or (_BLANK, False)
        _show(draft, private, source)
        state.put(own_draft=None)
    else:
        _show(Draft.of(examples()[source]), False, source)
    state.put(shown_model=source)


def load(model: Model, private: bool = True) -> None:
    """`private` keeps it out of links."""
    source = next((name for name, example in examples().items() if example == model), None)
    if source is None:
        _replace(Draft.of(model), private)
    else:
        _switch(source)


def _unpack(text: str) -> str:
    try:
        content = zlib.decompressobj().decompress(base64.urlsafe_b64decode(text + "=="), 100_000)
    except (ValueError, zlib.error):
        raise InputError("The model in it is damaged, perhaps cut short.") from None
    load(parse_model(content), private=False)
    return text


def _packed(model: Model) -> str | None:
    if state.get("model") != "own" or state.get("private_model") or model.tested:
        return None
    text = base64.urlsafe_b64encode(zlib.compress(model_text(model.to_dict()).encode(), 9)).decode().rstrip("=")
    return text if len(text) <= _LONGEST_LINK else None


def _start() -> None:
    source = state.claim("model", "rod", lambda text: checks.choice(text, "model", [*examples(), "own"]))
    state.claim("typed_model", None, _unpack)
    if state.get("rows") is None:
        _switch(source)


@memoised
def _built(draft: Draft) -> Model:
    return draft.model()


def current() -> Model:
    _start()
    source = state.get("model")
    draft = _draft()
    if source != "own" and draft != Draft.of(examples()[source]):
        _make_room()
        st.rerun()
    state.put(typed_model=None, shown_model=source)
    if not any(row.get("name") for row in draft.rows):
        where = "below" if state.visit().page == "model" else "of the Model page"
        show.ask(f"Name your variables in the table {where} and type a limit state, or load a model file.")
    model = _built(draft)
    state.put(typed_model=_packed(model))
    if source == "own" and state.get("typed_model") is None:
        state.used_beyond_link()
    return model


def shows(model: Model) -> bool:
    """Whether this model stands in the editor, untouched."""
    return _draft() == Draft.of(model)


def _open_upload() -> None:
    try:
        load(parse_model(state.get("model_file")[1]))
    except InputError as error:
        state.put(upload_problem=InputError(f"{state.get('model_file')[0]} was not loaded. {error}"))


def _start_from(kept: tuple[Draft, bool]) -> None:
    state.change()
    _replace(*kept)


def choose() -> None:
    _start()
    labels = {"own": "Your own", **{name: model.name for name, model in examples().items()}}
    controls.choice("model", "Model", labels, "An example to start from. Editing it makes it your own.", then=_switch)
    with st.container(horizontal=True):
        st.button("Start blank", on_click=_start_from, args=((_BLANK, False),), type="tertiary", icon=":material/add:")
        if previous := state.get("previous_draft"):
            help = "Your own model before it was replaced. Press again to come back."
            st.button(
                "Previous model",
                help=help,
                on_click=_start_from,
                args=(previous,),
                type="tertiary",
                icon=":material/undo:",
            )
    help = "A TOML file, as downloaded from the Edit tab."
    controls.upload("model_file", "Or load a model file", help, _open_upload, in_use=False)
    if problem := state.visit().values.pop("upload_problem", None):
        show.refusal(problem)


def add_tests(name: str, sample: Sample, family: str | None) -> None:
    """Give the variable of this name these results and what is known of them, adding it if it is new."""
    _put_row(variable_row(name, Tested(family, sample).given()))
    lines = [line for line in state.get("draft_known").splitlines() if line.partition(":")[0].strip() != name]
    if sample.known:
        lines.append(known_line(name, sample.known))
    state.put(draft_known="\n".join(lines))


def name_family(name: str, family: str) -> None:
    state.change()
    _put_row(variable_row(name, replace(_built(_draft()).tested[name], family=family).given()))


def _put_row(row: dict[str, Any]) -> None:
    _start()
    rows = list(state.get("rows"))
    place = next((i for i, each in enumerate(rows) if each.get("name") == row["name"]), len(rows))
    rows[place : place + 1] = [row]
    if state.get("model") != "own":
        _make_room()
    state.put(rows=rows, edition=state.get("edition") + 1)


def variable_names() -> list[str]:
    rows = state.get("rows") or Draft.of(examples()["rod"]).rows
    return [row["name"] for row in rows if row.get("name")]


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


def _table() -> None:
    key = f"variables_{state.get('edition')}"
    if key not in st.session_state:  # the widget keeps its edits as changes to the rows that it started with
        state.put(first_rows=state.get("rows"))
    frame = pd.DataFrame(state.get("first_rows"), columns=["name", "family", *NUMBERS, "tests"])
    frame = frame.astype("string")
    helps = {
        "mean": "The variable's own mean, before any truncation.",
        "std": "Its standard deviation. Give this or cov.",
        "cov": "The standard deviation over the mean.",
        "lower": "The lower end of a uniform, beta or triangular; it truncates any other.",
        "upper": "The upper end of a uniform, beta or triangular; it truncates any other.",
        "mode": "The peak of a triangular.",
    }
    columns: dict[str, Any] = {
        name: st.column_config.TextColumn(help=help, width=75, alignment="right") for name, help in helps.items()
    }
    columns["name"] = st.column_config.TextColumn(help="As it is written in the formulas.", width=120)
    help = (
        "Weibull is the two-parameter minimum type; Gumbel is the maximum type. With test results, “not sure” lets "
        "the worst plausible family decide."
    )
    columns["family"] = st.column_config.SelectboxColumn(
        help=help, options=[*FAMILY_LABELS, NOT_SURE], default="normal", width=110
    )
    help = (
        "Instead of mean and std: the results, as in 241, 255.3, 262. Mark a run-out as 300+. "
        "Or their summary, as in n = 4, mean = 61.5, std = 2.1."
    )
    columns["tests"] = st.column_config.TextColumn("or test results", help=help, width="medium")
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
    left, right = st.columns(2)
    with left:
        help = "One margin a line, which fails at or below zero. A name is optional: yielding = strength - load."
        controls.text(
            "draft_limit_states", "Limit states (fail at or below zero)", help, lines=2, placeholder="strength - load"
        )
    with right:
        help = "One a line. Use + - * / ^, sqrt, exp, log, sin, abs, min, max and where(condition, a, b)."
        controls.text("draft_formulas", "Formulas and constants", help, lines=2, placeholder="area = width * height")
    with st.expander("System, correlations, known scatter, design variables and solver outputs"):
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
            controls.text(
                "draft_outputs",
                "Solver outputs",
                "Names that your solver computes, for use in the formulas.",
                placeholder="stress",
            )
    with suppress(InputError):  # the page says what is wrong
        model = _built(_draft())
        show.chart(densities(model), "The density of each variable.")
        show.download(
            "Model file", model_text(model.to_dict()), f"{show.file_name(model.name)}.toml", "application/toml"
        )
