"""Drawing a figure, the same way on every page."""

from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from rmcdp.charts.gantt.figure import gantt_figure
from rmcdp.charts.gantt.html import STYLE, gantt_in_bands
from rmcdp.charts.gantt.model import Gantt

MOST_ROWS_WITH_ZOOM, MOST_BARS_WITH_ZOOM = 200, 3000
"""Plotly measures every label in the browser, which takes many seconds for a larger chart."""
# Streamlit's grey is too faint for site names on a projector.
_FULL_CONTRAST = """<style>
.stPlotlyChart :is(.xtick, .ytick) text { fill: currentColor !important; fill-opacity: 1 !important; }
</style>"""
_LONG_GANTT = Path(__file__).with_name("long_gantt.js")


def chart(figure: go.Figure, key: str) -> None:
    st.html(_FULL_CONTRAST)
    # The toolbar would cover the clock. Dragging still zooms, and a double click zooms out.
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})


def gantt_chart(gantt: Gantt, key: str, height: int | None = None) -> None:
    """Draw a Gantt chart about `height` pixels high. A very large one is drawn without zoom."""
    rows = gantt.rows
    if len(rows) <= MOST_ROWS_WITH_ZOOM and sum(len(row.bars) for row in rows) <= MOST_BARS_WITH_ZOOM:
        chart(gantt_figure(gantt, height), key)
        return
    st.html(STYLE)
    script = f"<script>{_LONG_GANTT.read_text('utf-8')}</script>"
    with st.container(key=key):
        st.html(gantt_in_bands(gantt, height) + script, unsafe_allow_javascript=True)
