"""The time with how far the day has come, and Undo."""

import streamlit as st

from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.clock import wall_clock
from rmcdp.session.running_clock import followed_time
from rmcdp.store.memory import CLOCK_STOPPED
from rmcdp.ui import session
from rmcdp.ui.during_the_day.clock.ticking import await_next_minute
from rmcdp.ui.during_the_day.clock.time_now import TimeNow
from rmcdp.ui.during_the_day.live_day import LiveDay, faults_shown
from rmcdp.ui.during_the_day.summaries import day_progress
from rmcdp.ui.widgets.undo import undo_button

_NUDGE_MINUTES = 15
_STALE_MINUTES = 10


def timebar(live: LiveDay) -> None:
    clock = followed_time(session.workspace().current)
    if clock is None or live.now is None:
        _set_by_hand(live)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(key="clock-face", width="content"):
            st.markdown(f"**{wall_clock(live.now)}**")
        about = "This is today's day, so it follows this computer's clock. Stop it to try out another time."
        if st.button("Stop the clock", type="tertiary", icon=":material/pause:", help=about):
            session.remember(CLOCK_STOPPED, True)
            st.rerun()
        st.markdown(day_progress(live.state), width="stretch")
        undo_button("live-undo")
    await_next_minute(is_behind=live.now < clock)


def _set_by_hand(live: LiveDay) -> None:
    time = TimeNow(live)
    st.session_state.setdefault(time.box_key, time.shown)

    def take_the_clock() -> None:
        session.remember(CLOCK_STOPPED, None)
        time.type(time.clock_minute())

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Time now**", width="content")
        typed = st.text_input(
            "Time now", key=time.box_key, placeholder="not set", label_visibility="collapsed", width=130
        )
        nudged = (live.now or 0) + _NUDGE_MINUTES
        st.button(f"+{_NUDGE_MINUTES} min", disabled=live.now is None, on_click=time.type, args=(nudged,))
        if time.is_today:
            st.button("Follow the clock", icon=":material/play_arrow:", on_click=take_the_clock)
        else:
            about = "Takes this computer's time once. Only a day with today's date follows the clock by itself."
            st.button("Use the clock", icon=":material/schedule:", help=about, on_click=take_the_clock)
        st.markdown(_progress(live, time), width="stretch")
        undo_button("live-undo")
    with faults_shown():
        if typed != time.shown:
            time.follow(typed)
        else:
            time.set_aside_notice()


def _progress(live: LiveDay, time: TimeNow) -> str:
    if live.now is None:
        return ":gray[Set the time, and the loads planned before it count as left.]"
    text = day_progress(live.state)
    if time.is_today and (behind := time.clock_minute() - live.now) >= _STALE_MINUTES:
        return f"{text} · :orange[**{duration(behind)} behind the clock**]"
    return text
