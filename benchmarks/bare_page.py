"""The yardstick: a slider and three small charts."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.title("Bare")
scale = st.sidebar.select_slider("Scale", range(1, 60), 30, key="control_scale")
for power in (1, 2, 3):
    st.plotly_chart(go.Figure(go.Scatter(y=scale * np.arange(50) ** power), {"height": 200}), key=f"chart_{power}")
