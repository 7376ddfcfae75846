"""Setting the time, and Undo."""

import streamlit as st

from rmcdp.dispatch.events.departures import left_during_stops, queueing
from rmcdp.model.clock import wall_clock
from rmcdp.ui.during_the_day.clock.time_now import TimeNow
from rmcdp.ui.during_the_day.live_day import LiveDay, faults_shown
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.undo import undo_button

_NUDGE_MINUTES = 15
_STALE_MINUTES = 10


def timebar(live: LiveDay) -> None:
    time = TimeNow(live)
    st.session_state.setdefault(time.box_key, time.shown)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Time now**", width="content")
        typed = st.text_input(
            "Time now", key=time.box_key, placeholder="not set", label_visibility="collapsed", width=130
        )
        st.button(
            "Use the clock",
            icon=":material/schedule:",
            help="Takes this computer's time.",
            on_click=lambda: time.type(time.clock_minute()),
        )
        nudged = (live.now or 0) + _NUDGE_MINUTES
        st.button(f"+{_NUDGE_MINUTES} min", disabled=live.now is None, on_click=time.type, args=(nudged,))
        st.markdown(_progress(live, time), width="content")
        undo_button("live-undo")
    with faults_shown():
        if typed != time.shown:
            time.follow(typed)
        else:
            time.set_aside_notice()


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
    if queue := queueing(live.day, live.plan, live.now or 0):
        lines = [
            f"Truck {load.truck} queues at {load.site} for {load.standing_minutes} min, "
            f"from {wall_clock(load.arrive)} until {wall_clock(load.unload_start)}."
            for load in queue
        ]
        st.info(escape_markdown("\n".join(lines)), icon=":material/hourglass_top:")


def _progress(live: LiveDay, time: TimeNow) -> str:
    if live.now is None:
        return ":gray[Set the time, and the loads planned before it count as left.]"
    loads = live.plan.loads
    text = f"{sum(load.dispatched for load in loads):,} of {len(loads):,} loads have left"
    if live.plan.rejected:
        text += f" · {len(live.plan.rejected):,} rejected"
    if time.is_today and (behind := time.clock_minute() - live.now) >= _STALE_MINUTES:
        return f"{text} · :orange[**{behind} min behind the clock**]"
    return text
