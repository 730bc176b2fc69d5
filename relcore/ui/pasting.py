"""The box for pasted test results, with its undo."""

import streamlit as st

from relcore.ui import controls, state
from relcore.ui.history import History


def history() -> History[str]:
    """Up to date with the box."""
    kept = state.claim("paste_history", History(""), None)
    kept.record(state.get("pasted", ""))
    return kept


def box() -> str:
    help = "One value a line, or a table copied from a spreadsheet. After typing, click outside the box."
    pasted = controls.text("pasted", "Test results", help, lines=4, placeholder="512.3\n498.7\n505.1")
    steps = history()
    if any(steps.before) or steps.after:
        with st.container(horizontal=True):
            controls.undo_and_redo("paste", steps, lambda text: state.put(pasted=text))
    return pasted
