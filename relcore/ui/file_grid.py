"""The file as a grid, with what was taken marked, and the controls that correct it."""

import html
from functools import partial
from itertools import zip_longest
from typing import Any

import streamlit as st

from relcore.core import wording
from relcore.core.errors import InputError
from relcore.reading.choices import Decision
from relcore.reading.examination import Examination, ShownRow
from relcore.ui import controls, file_choices, show, state
from relcore.ui.file_choices import NO_VALUES, ROLE_LABELS, amend, pick, start_over

_MOST_ROLES_SHOWN = 14
_VALUE_ROLES = {"": "Results", "batch": "Results of one batch", "condition": "Results of one condition"}
_ROLES = {"unused": "Not used", **{f"values {key}": label for key, label in _VALUE_ROLES.items()}, **ROLE_LABELS}


def _role_of(found: Examination, name: str) -> str:
    if name in found.values:
        return f"values {found.side_by_side}"
    return next((role for role, column in found.roles.items() if column == name), "unused")


def _give_role(found: Examination, name: str, role: str) -> None:
    changes: dict[str, Any] = {each: "" for each, column in found.roles.items() if column == name}
    values = [each for each in found.values if each != name]
    kind = found.side_by_side
    if role.startswith("values"):
        kind = role.removeprefix("values ")
        values = [each for each in found.names if each == name or (kind and each in values)]
        changes |= {kind: ""} if kind else {}
    elif role != "unused":
        changes[role] = name
    if role.startswith("values") or name in found.values:
        changes |= NO_VALUES | ({f"{kind}_columns": tuple(values)} if kind else {"column": next(iter(values), None)})
    amend(**changes)


def _column_roles(found: Examination) -> None:
    used = {*found.values, *found.roles.values()}
    with st.container(horizontal=True):
        for place, name in enumerate(found.names):
            if place < _MOST_ROLES_SHOWN or name in used:
                with st.container(width=190):
                    label = show.literal(name if len(name) < 24 else f"{name[:22]}…")
                    pick(f"role_{place}", label, _ROLES, "", _role_of(found, name), partial(_give_role, found, name))


def _marks(found: Examination, width: int) -> list[str]:
    """For each column, the class of its cells in a specimen's row."""
    names = [*found.names, *[None] * width][:width]
    roles = found.roles.values()
    return ["value" if name in found.values or found.turned else "label" if name in roles else "" for name in names]


def _cells(row: ShownRow, marks: list[str]) -> str:
    cells = []
    for text, mark in zip_longest(row.cells, marks, fillvalue=""):
        shown = mark if row.fate == "specimen" and text else ""
        cells.append(f'<td class="{shown}">{html.escape(text)}</td>')
    return "".join(cells)


def _fate(row: ShownRow) -> str:
    text = {"specimen": "✓ taken", "heading": "heading", "left out": f"✕ {row.reason or 'left out'}", "": ""}[row.fate]
    return html.escape(f"{text}{', in doubt' if row.doubted else ''}{' (hidden)' if row.hidden else ''}")


def _grid(found: Examination) -> None:
    width = max(len(row.cells) for row in found.rows)
    column_marks = _marks(found, width)
    lines = []
    for row in found.rows:
        marks = f"{row.fate.replace(' ', '-')} {'doubted' if row.doubted else ''}"
        lines.append(
            f'<tr class="{marks}"><th>{row.line}</th><td class="fate">{_fate(row)}</td>{_cells(row, column_marks)}</tr>'
        )
    head = f'<thead><tr><th>Line</th><th colspan="{width + 1}">Read as</th></tr></thead>'
    st.html(f'<div class="relcore-grid" tabindex="0"><table>{head}<tbody>{"".join(lines)}</tbody></table></div>')
    if len(found.rows) < found.lines:
        show.note(
            f"{len(found.rows):,} of {found.lines:,} rows: both ends, and those between that are left out or in doubt."
        )


def _table_and_header(found: Examination) -> None:
    left, right = st.columns(2)
    if len(found.tables) > 1:
        with left:
            options = {number: f"{number}: {text}" for number, text in enumerate(found.tables, 1)}
            help = "The file holds several."
            pick("file_table", "Table", options, help, found.table or 1, lambda number: start_over(table=number))
    with right if len(found.tables) > 1 else left:
        lines = {row.line: f"{row.line}: {', '.join(filter(None, row.cells))[:40]}" for row in found.rows}
        options = {0: "None found" if found.header is None else "Detect", **lines}
        help = "The line that names the columns. The table under it is read."
        value = file_choices.current().header or found.header or 0
        pick("file_header", "Header row", options, help, value, lambda line: start_over(header=line or None))


def _decide(keep: bool) -> None:
    lines, reason = (st.session_state[f"control_{key}"] for key in ("file_lines", "file_reason"))
    state.put(file_lines=lines, file_reason=reason)
    try:
        decision = Decision(lines, keep, reason)
    except InputError as error:
        state.put(file_problem=error)
        return
    others = (each for each in file_choices.current().decisions if each.lines != decision.lines)
    amend(decisions=(*others, decision))
    state.put(file_lines="", file_reason="")


def _undo(decision: Decision) -> None:
    amend(decisions=tuple(each for each in file_choices.current().decisions if each != decision))


def _row_decisions() -> None:
    left, right = st.columns([1, 2])
    with left:
        help = "As 7, or 3, 5, 9-12. For a workbook's rows out of view: hidden."
        controls.text("file_lines", "Lines", help, placeholder="7")
    with right:
        controls.text(
            "file_reason", "Reason", "It goes into the study and the report.", placeholder="Broke in the grip"
        )
    with st.container(horizontal=True):
        st.button("Leave out", on_click=_decide, args=(False,))
        st.button("Keep as specimens", on_click=_decide, args=(True,))
    if problem := state.take("file_problem"):
        show.refusal(problem)
    for place, decision in enumerate(file_choices.current().decisions):
        with st.container(horizontal=True, vertical_alignment="center"):
            show.note(str(decision))
            st.button("Undo", key=f"undo_decision_{place}", type="tertiary", on_click=_undo, args=(decision,))


def panel(found: Examination) -> None:
    if not found.rows:
        return
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _grid(found)
    with right:
        _table_and_header(found)
        _row_decisions()
    if len(found.names) > 1:
        _column_roles(found)


def stop_at(found: Examination) -> None:
    """What kept the file from being read: a question with its answers, or a refusal. The grid shows where."""
    if found.question:
        st.info(show.literal(wording.without_flags(found.problem)), icon=":material/help:")
        with st.container(horizontal=True):
            for place, option in enumerate(found.answers[:_MOST_ROLES_SHOWN]):
                answered = partial(file_choices.answer, found.question, option)
                st.button(show.literal(option), key=f"answer_{place}", on_click=answered)
    else:
        show.refusal(InputError(found.problem))
    panel(found)
