"""Drawing a figure, the same way on every page."""

import plotly.graph_objects as go
import streamlit as st


def chart(figure: go.Figure, key: str) -> None:
    # The toolbar would cover the clock. Dragging still zooms, and a double click zooms out.
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})
