"""What the plan in force warns of."""

import streamlit as st

from rmcdp.dispatch.events.departures import left_during_stops, queueing
from rmcdp.model.clock import wall_clock
from rmcdp.ui.during_the_day.live_day import LiveDay
from rmcdp.ui.widgets.text import escape_markdown

_SHORTEST_QUEUE_MINUTES = 10
"""A shorter wait on site is only shown on the whiteboard."""


def alerts(live: LiveDay) -> None:
    if live.plan.warnings:
        st.warning(escape_markdown("\n".join(live.plan.warnings)), icon=":material/warning:")
    if doubtful := left_during_stops(live.day, live.plan):
        loads = ", ".join(f"{wall_clock(load.load_start)} {load.site}" for load in doubtful)
        text = f'Counted as left although the plant was stopped: {loads}. Untick them under "Correct loads" if not.'
        st.warning(escape_markdown(text), icon=":material/help:")
    if live.lifted_pins:
        text = f"These pins could no longer be kept, and were lifted: {'; '.join(live.lifted_pins)}."
        st.warning(escape_markdown(text), icon=":material/keep_off:")
    queue = queueing(live.day, live.plan, live.now or 0)
    if queue := [load for load in queue if load.standing_minutes >= _SHORTEST_QUEUE_MINUTES]:
        lines = [
            f"Truck {load.truck} queues at {load.site} for {load.standing_minutes} min, "
            f"from {wall_clock(load.arrive)} until {wall_clock(load.unload_start)}."
            for load in queue
        ]
        st.info(escape_markdown("\n".join(lines)), icon=":material/hourglass_top:")
