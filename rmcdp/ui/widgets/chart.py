"""Drawing a figure, the same way on every page."""

import plotly.graph_objects as go
import streamlit as st

# Streamlit's grey is too faint for site names on a projector.
_FULL_CONTRAST = """<style>
.stPlotlyChart :is(.xtick, .ytick) text { fill: currentColor !important; fill-opacity: 1 !important; }
</style>"""


def chart(figure: go.Figure, key: str) -> None:
    st.html(_FULL_CONTRAST)
    # The toolbar would cover the clock. Dragging still zooms, and a double click zooms out.
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})
