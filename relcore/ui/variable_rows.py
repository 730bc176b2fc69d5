"""The editor's variables, each in a row with only the fields that its family takes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from relcore.charts.densities import density_html
from relcore.core import wording
from relcore.core.cache import memoised
from relcore.core.errors import InputError
from relcore.models import draft_fields, draft_sizes
from relcore.models.draft import Draft
from relcore.models.draft_fields import KINDS, TESTS, Row
from relcore.ui import controls, editor, show, state

_LABELS = {
    "std": "deviation",
    "cov": "c.o.v.",
    "log_mean": "mean of ln",
    "log_std": "dev. of ln",
    "largest_of": "largest of",
    "characteristic": "fractile",
    TESTS: "test results",
}
_HINTS = {"unit": "a label", "std": "or 5%", "cov": "5%", TESTS: "241, 255.3, 300+"}
_HELPS = {
    "lower": "Cuts it off below. The mean and deviation given are those before the cut.",
    "upper": "Cuts it off above.",
    "location": "Shifts it, so that it starts here and not at zero.",
    "largest_of": "50 makes it the largest of 50 such values, as in 50 years.",
    "characteristic": "Of its characteristic value, such as 0.05 or 0.98. It gives a partial factor.",
    "description": "What it is, in words.",
}
_KIND_LABELS = {"gumbel_min": "gumbel min", TESTS: "from tests", "gev": "GEV"}
_FIELD_WIDTH = 72
_FIELDS_IN_LINE = 2


def _edit(edit: Callable[[Draft], Draft]) -> None:
    try:
        editor.change(edit)
    except InputError as error:
        state.put(edit_problem=error)


def _edit_row(place: int, edit: Callable[[Row], Row]) -> None:
    _edit(lambda old: old.with_row(place, edit(old.rows[place])))


def _remove(place: int) -> None:
    def without(old: Draft) -> Draft:
        if draft_sizes.size_of(old, old.rows[place]):
            old = draft_sizes.unsized(old, place)
        return replace(old, rows=[row for i, row in enumerate(old.rows) if i != place])

    st.session_state[f"more_{place}"] = False
    _edit(without)


def add() -> None:
    editor.change(lambda old: replace(old, rows=[*old.rows, {"family": "normal"}]))


def _cell(place: int, row: Row, key: str, width: Any, name: str = "", label: str = "", **more: Any) -> None:
    def store(text: str) -> None:
        _edit_row(place, lambda old: draft_fields.with_cell(old, key, text))

    shown = controls.showing(f"control_{name or key}_{place}", row.get(key, ""), store)
    st.text_input(label or _LABELS.get(key, key), width=width, placeholder=_HINTS.get(key), **shown, **more)


def _size_cell(place: int, part: int, label: str, text: str) -> None:
    def store(typed: str) -> None:
        _edit(lambda old: draft_sizes.with_size(old, place, part, typed))

    key = f"control_{('mean', 'size_from', 'size_to')[part]}_{place}"
    st.text_input(label, width=_FIELD_WIDTH if part else "stretch", **controls.showing(key, text, store))


def _field(place: int, row: Row, key: str, size: list[str] | None, width: Any) -> None:
    kind = draft_fields.kind_of(row)
    if key == "mean" and size:
        _size_cell(place, 0, "value" if kind == draft_fields.FIXED else "mean", size[0])
    else:
        _cell(place, row, key, width, label="value" if key == "mean" and kind == draft_fields.FIXED else "")


@memoised
def _density(row: Row, fixed: Mapping[str, float]) -> str:
    law = draft_fields.law_of(row, fixed)
    return '<div class="relcore-density" title="Not complete yet"></div>' if law is None else density_html(law)


def _more(place: int, row: Row, fixed: Mapping[str, float]) -> None:
    kind = draft_fields.kind_of(row)
    way = draft_fields.way_of(row)
    if len(ways := draft_fields.ways_of(kind)) > 1:

        def store(chosen: draft_fields.Way) -> None:
            _edit_row(place, lambda old: draft_fields.given_as(old, kind, fixed, chosen))

        labels = {each: wording.listing([_LABELS.get(key, key) for key in each]) for each in ways}
        shown = controls.showing(f"control_way_{place}", way, store)
        st.radio("Given by", ways, format_func=labels.__getitem__, horizontal=True, **shown)
    with st.container(horizontal=True):
        for key in (*draft_fields.options_of(kind, way), "characteristic"):
            _cell(place, row, key, 105, f"more_{key}", help=_HELPS[key])
    _cell(place, row, "description", "stretch", help=_HELPS["description"])
    st.button("Remove this variable", key=f"remove_{place}", on_click=_remove, args=(place,), icon=":material/delete:")


def _kind(place: int, row: Row, fixed: Mapping[str, float]) -> None:
    def store(kind: str) -> None:
        def changed(old: Draft) -> Draft:
            new = draft_fields.given_as(old.rows[place], kind, fixed)
            if "mean" not in new and draft_sizes.size_of(old, old.rows[place]):
                old = draft_sizes.unsized(old, place)
            return old.with_row(place, new)

        _edit(changed)

    kind = draft_fields.kind_of(row)
    kinds = list(dict.fromkeys([*KINDS, kind]))
    shown = controls.showing(f"control_family_{place}", kind, store)
    st.selectbox("family", kinds, format_func=lambda name: _KIND_LABELS.get(name, name), width=112, **shown)


def _family_of_tests(place: int, row: Row) -> None:
    def store(family: str) -> None:
        _edit_row(place, lambda old: old | {"family": family, TESTS: old.get(TESTS, "")})

    families = list(dict.fromkeys([*draft_fields.families_for_tests(), row.get("family", "normal")]))
    shown = controls.showing(f"control_tested_family_{place}", row.get("family", "normal"), store)
    st.selectbox("their family", families, width=118, **shown)
    show.note("Mark a run-out as 300+. A summary reads n = 4, mean = 61.5, std = 2.1.")


def _row(place: int, draft: Draft, fixed: Mapping[str, float]) -> None:
    row = draft.rows[place]
    size = draft_sizes.size_of(draft, row)
    fields = draft_fields.fields_of(row)
    line = {"horizontal": True, "vertical_alignment": "bottom", "gap": "xsmall"}
    with st.container(key=f"variable_{place}", wrap=state.visit().on_phone, **line):  # type: ignore[arg-type]
        _cell(place, row, "name", 98)
        _kind(place, row, fixed)
        for key in fields[:_FIELDS_IN_LINE]:
            _field(place, row, key, size, "stretch")
        _cell(place, row, "unit", 62)
        st.html(_density(row, fixed), width=42)

        def tick(is_sized: bool) -> None:
            _edit(partial(draft_sizes.sized if is_sized else draft_sizes.unsized, place=place))

        shown = controls.showing(f"control_sized_{place}", size is not None, tick)
        st.checkbox("size", disabled="mean" not in fields, **shown)
        folded = st.popover(
            "More", type="tertiary", key=f"more_{place}", on_change="rerun", icon=":material/more_vert:"
        )
    if folded.open:
        with folded, st.container(width=470):
            _more(place, row, fixed)
    if size or fields[_FIELDS_IN_LINE:] or TESTS in fields:
        with st.container(key=f"variable_rest_{place}", **line):  # type: ignore[arg-type]
            for key in fields[_FIELDS_IN_LINE:]:
                _field(place, row, key, size, _FIELD_WIDTH)
            if size:
                _size_cell(place, 1, "size it from", size[1])
                _size_cell(place, 2, "to", size[2])
            if TESTS in fields:
                _family_of_tests(place, row)


def draw() -> None:
    draft = editor.draft()
    fixed = draft_sizes.fixed_numbers(draft)
    with st.container(key="variables", gap=None):
        for place in range(len(draft.rows)):
            _row(place, draft, fixed)
