"""Where a page's controls stand: in the sidebar, in a bar when presenting, and above the answer on a phone."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from relcore.core import checks
from relcore.ui import state


def read_mode() -> None:
    state.claim("present", None, lambda text: 1 if checks.choice(text, "value of present", ("0", "1")) == "1" else None)


def presenting() -> bool:
    return state.get("present") is not None


def lay_out() -> None:
    state.put(slider_bar=st.container(key="slider_bar", horizontal=True, gap="large") if presenting() else None)


def main() -> DeltaGenerator:
    """A new place for one to three controls that carry the page. Only these show when presenting."""
    return state.get("slider_bar") if presenting() else st.sidebar.container()


def rest() -> DeltaGenerator:
    """A new place for the other controls."""
    return st.sidebar.container()
