"""Where a page's controls stand: in the sidebar, in a bar when presenting, and above the answer on a phone."""

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from relcore.core import checks
from relcore.ui import state


def _mode(text: str) -> int | None:
    return 1 if checks.choice(text, "value of present", ("0", "1")) == "1" else None


def read_mode() -> None:
    state.claim("present", None, _mode)


def presenting() -> bool:
    return state.get("present") is not None


def switch() -> None:
    if presenting():
        st.button(
            "Stop presenting", icon=":material/fullscreen_exit:", key="presenting", on_click=_present, args=(None,)
        )
    elif not state.visit().on_phone:
        help = "Large type, the chart filling the screen, and only the main sliders."
        st.button("Present", icon=":material/co_present:", key="present", help=help, on_click=_present, args=(1,))


def _present(mode: int | None) -> None:
    state.put(present=mode)


def lay_out() -> None:
    """Where the page begins."""
    state.put(on_stage=presenting(), unfolded_place=st.sidebar, folded_place=st.sidebar)
    if presenting():
        st.html(Path(__file__).with_name("presenting.css"))
        state.put(slider_bar=st.container(key="slider_bar", horizontal=True, gap="large", vertical_alignment="bottom"))
    elif state.visit().on_phone:
        state.put(unfolded_place=st.container(key="phone_inputs"), under_unfolded=st.container(), folded_place=None)


def main() -> DeltaGenerator:
    """A new place for one to three controls that carry the page. Only these show when presenting."""
    return state.get("slider_bar") if presenting() else first()


def first() -> DeltaGenerator:
    """A new place for the choice of data or model, which a phone does not fold away."""
    return state.get("unfolded_place").container()


def rest() -> DeltaGenerator:
    """A new place for the other controls."""
    if state.get("folded_place") is None:
        state.put(folded_place=state.get("under_unfolded").expander("Other settings"))
    return state.get("folded_place").container()
