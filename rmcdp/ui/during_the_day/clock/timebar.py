"""The time with how far the day has come, and Undo."""

import streamlit as st

from rmcdp.dispatch.call_in import still_at_home
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.events.time_changes import duration
from rmcdp.model.clock import wall_clock
from rmcdp.session.running_clock import followed_time
from rmcdp.store.memory import CLOCK_STOPPED
from rmcdp.ui import session
from rmcdp.ui.during_the_day.clock.ticking import MOST_BEHIND_MINUTES, await_next_minute
from rmcdp.ui.during_the_day.clock.time_now import FORM, TimeNow
from rmcdp.ui.during_the_day.live_day import LiveDay, faults_shown
from rmcdp.ui.during_the_day.summaries import day_progress
from rmcdp.ui.widgets.undo import undo_button

_NUDGE_MINUTES = 15
_STALE_MINUTES = 10
_NOT_CALLED = "The plan counts on a driver who was not called in. If that call was made, press Called below."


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
    # So far behind, the page has tried to catch up and found no plan. Trying it here says why, and offers a way on.
    is_held_up = clock - live.now >= MOST_BEHIND_MINUTES
    await_next_minute(is_behind=live.now < clock and not is_held_up)
    if is_held_up and still_at_home(live.day, live.plan, clock):
        st.warning(f"**It is {wall_clock(clock)}.** {_NOT_CALLED}", icon=":material/call:")
        with faults_shown():
            live.change(f"time set to {wall_clock(clock)}", advance(live.day, live.plan, clock), FORM)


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
