"""The entry point: `streamlit run app.py`."""

import streamlit as st

from relcore.ui import SHELL

app = st.App(SHELL)
