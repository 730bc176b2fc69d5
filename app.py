"""The entry point: `streamlit run app.py`."""

import streamlit as st

from relcore.ui import SHELL
from relcore.ui.plotly_route import ROUTE

app = st.App(SHELL, routes=[ROUTE])
