"""A chart on a page. `st.plotly_chart` builds a changed chart anew and draws it twice; this redraws it in place."""

from pathlib import Path

import streamlit as st

from relcore.charts.theme import Figure, enlarged
from relcore.ui import inputs, state
from relcore.ui.plotly_route import ADDRESS

_SCRIPT = Path(__file__).with_name("drawing.js").read_text("utf-8")


def draw(figure: Figure, description: str) -> None:
    """When presenting, the page's first chart fills the rest of the screen."""
    data = {
        "figure": (enlarged(figure) if inputs.presenting() else figure).to_json(validate=False),
        "description": description,
        "fillsScreen": bool(state.take("on_stage")),
        "plotlyAddress": ADDRESS,
    }
    mount = st.components.v2.component("relcore_chart", js=_SCRIPT, isolate_styles=False)
    mount(key=state.numbered("chart"), data=data)
