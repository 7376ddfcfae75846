"""Moving today's day on with the clock. The browser says when, so that nothing moves under the user's hands."""

from pathlib import Path

import streamlit as st

from rmcdp.session import running_clock
from rmcdp.ui import session

TICK = "clock-has-ticked"
_SCRIPT = Path(__file__).with_name("ticking.js").read_text("utf-8")
_LAST_PAGE = "clock-last-page"
MOST_BEHIND_MINUTES = 5
"""A click acts on the day as it was drawn, unless that is further behind the clock."""


def keep_time(*, at_once: bool = False) -> None:
    """Catch up with the clock if it has ticked, if the day is far behind, or if asked to `at_once`."""
    is_due = st.session_state.pop(TICK, False) or at_once
    running_clock.keep_up_with_clock(session.workspace().current, 1 if is_due else MOST_BEHIND_MINUTES)


def keep_time_on_any_page(page: str) -> None:
    """Keep a day that is under way near the clock, so that no page plans for the past."""
    shown = page, session.day_key()
    if session.workspace().current.work.day.now:
        keep_time(at_once=st.session_state.get(_LAST_PAGE) != shown)
    st.session_state[_LAST_PAGE] = shown


def await_next_minute(*, is_behind: bool) -> None:
    """Have the browser run the page again when the clock is ahead of the day."""
    run_again_after(5 if is_behind else 60 - running_clock.local_time().second, "clock", TICK)


def run_again_after(seconds: int, name: str, flag: str) -> None:
    """Have the browser run the page, or the fragment that calls this, again once the user pauses. That sets `flag`."""
    # With the moment, the data are new on each run, which sets the browser's timer again.
    data = {"name": name, "seconds": seconds, "moment": running_clock.local_time().isoformat()}
    timer = st.components.v2.component("ticking", js=_SCRIPT)
    with st.container(key=f"{name}-timer"):
        timer(key=f"{name}-tick", data=data, on_tick_change=lambda: st.session_state.update({flag: True}))
