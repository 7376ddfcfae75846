"""The drivers' call-in: its list, and sending it or taking it back."""

import pandas as pd
import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import driver_name
from rmcdp.dispatch.call_in import drivers_to_call, send_call_in, take_back_call_in, with_notice
from rmcdp.model.clock import DAY_MINUTES, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.reports.contents import MAX_LEAD_MINUTES, USUAL_LEAD_MINUTES, Papers
from rmcdp.reports.listing import shown
from rmcdp.store.memory import PRINTED
from rmcdp.ui import session
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import listed

_LEAD = "lead_minutes"
_MOST_NAMED = 4
_ABOUT_SENDING = (
    "Fixes each driver's start, rounded to five minutes, and gives you a message to pass on. "
    "Later plans keep these starts, and call in another driver only with notice."
)


def lead_minutes() -> int:
    """Give how long before their shifts the drivers are called in, on all days."""
    saved = session.preference(_LEAD)
    return saved if type(saved) is int and 0 <= saved <= MAX_LEAD_MINUTES else USUAL_LEAD_MINUTES


def call_in(day: Day, plan: Plan) -> None:
    """Show the call-in list with its buttons. A click on one of them ends this run of the page."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _lead_input()
        _buttons(day, plan)
    papers = Papers(day, plan, lead_minutes())
    if day.call_in:
        _sent(day, plan, papers.call_in_message(), day.call_in.notice_minutes)
    listing = papers.call_ins()
    rows = [[shown(entry) for entry in row] for row in listing.rows]
    st.dataframe(pd.DataFrame(rows, columns=list(listing.headings)), hide_index=True)


def drivers_not_called(day: Day, plan: Plan) -> str:
    """Name in Markdown the drivers whom the call-in has not reached. It is empty if there are none."""
    starts = drivers_to_call(day, plan)
    if not starts:
        return ""
    names = [f"{driver_name(day, truck)} from {wall_clock(start)}" for truck, start in starts.items()]
    heading = f"This plan needs {counted(len(starts), 'more driver')} than you have called in:"
    return f"**{heading}** {escape_markdown(listed(names, most=_MOST_NAMED))}."


def _lead_input() -> None:
    st.number_input(
        "Minutes before the first load",
        help="Time to check and start the truck. It is the same on all days, and is not counted in the shift.",
        min_value=0,
        max_value=MAX_LEAD_MINUTES,
        value=lead_minutes(),
        step=5,
        key=_LEAD,
        width=230,
        on_change=lambda: session.set_preference(_LEAD, st.session_state[_LEAD]),
    )


def _buttons(day: Day, plan: Plan) -> None:
    if plan.shifts and (day.call_in is None or drivers_to_call(day, plan)):
        label = "Send call-in again" if day.call_in else "Send call-in"
        if st.button(label, key="send-call-in", icon=":material/send:", help=_ABOUT_SENDING):
            _save("call-in sent", *send_call_in(day, plan))
    about = "Frees every driver's start. Tell the drivers, or send a new call-in."
    if day.call_in and st.button("Take back call-in", key="take-back-call-in", icon=":material/undo:", help=about):
        _save("call-in taken back", *take_back_call_in(day, plan))


def _sent(day: Day, plan: Plan, message: str, notice: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(":green[:material/check_circle: **The starts are fixed.**]", width="content")
        with st.popover("Message for the drivers", type="tertiary", icon=":material/content_copy:"):
            st.code(message, language=None)
        with st.popover(f"Another driver needs {notice} min notice", type="tertiary", icon=":material/tune:"):
            key = f"call-in-notice-{session.day_key()}-{notice}"
            typed = st.number_input("Notice (min)", 0, DAY_MINUTES, notice, step=15, key=key)
            st.caption("It counts from the time that is set on During the day.")
    if typed != notice:
        # The same box comes back if the step is undone, and must not then hold what was typed.
        del st.session_state[key]
        _save("notice for drivers changed", *with_notice(day, plan, typed))


def _save(label: str, day: Day, plan: Plan) -> None:
    # Drivers rely on this plan as they do on a printed one, so it is no longer swapped unasked.
    session.view().take_step(label, day, plan, {PRINTED: True})
    st.rerun()
