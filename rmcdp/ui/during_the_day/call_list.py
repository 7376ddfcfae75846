"""Whom to call, with old and new times, and what more calls would save."""

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import contact, driver_name, order_label
from rmcdp.dispatch.call_in import drivers_to_call
from rmcdp.dispatch.replanning.calls import MOST_TOLERANCE, Call, whom_in_words
from rmcdp.ui import session
from rmcdp.ui.during_the_day.kept import TOLERANCE
from rmcdp.ui.during_the_day.live_day import LiveDay
from rmcdp.ui.widgets.text import escape_markdown

_ROWS_UNSCROLLED = 3
_SCROLL_PIXELS = 230
_MOST_ROWS = 40
_MOVES_SHOWN = 2
_TICK_OFF_DRIVERS = "Press Called once you have called a driver in. Until then, no load counts as left on that truck."


def call_list(live: LiveDay) -> None:
    sites, drivers = live.open_calls
    if not sites and not drivers:
        if live.has_changed:
            is_exact = not any(live.journal.calls(live.day, live.plan, tolerance=0))
            times = "the right times" if is_exact else f"times that are right to within {live.tolerance} min"
            with st.container(horizontal=True, vertical_alignment="center"):
                text = f":green[:material/check_circle: **Nobody to call.**] Every site has {times}."
                st.markdown(text, width="stretch")
                _tolerance(live)
        return
    with st.container(border=True, gap="xsmall", key="live-calls"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f":material/call: **Call {whom_in_words([*sites, *drivers])}**, the most pressing first",
                width="stretch",
            )
            _tolerance(live)
            if st.button("All called", type="tertiary", icon=":material/done_all:"):
                live.mark_called(*(call.who for call in (*sites, *drivers)))
        if drivers_to_call(live.day, live.plan):
            st.caption(_TICK_OFF_DRIVERS)
        groups = [calls for calls in (sites, drivers) if calls]
        scrolls = max(map(len, groups)) > _ROWS_UNSCROLLED
        for column, calls in zip(st.columns(len(groups), gap="medium"), groups, strict=True):
            with column, st.container(height=_SCROLL_PIXELS if scrolls else "content", border=False, gap="xsmall"):
                for call in calls[:_MOST_ROWS]:
                    _row(live, call)
                if len(calls) > _MOST_ROWS:
                    st.caption(f"{len(calls) - _MOST_ROWS} more move up as these are ticked off.")


def _tolerance(live: LiveDay) -> None:
    def keep() -> None:
        session.set_preference(TOLERANCE, st.session_state[key])

    key = live.key("tolerance", str(live.tolerance))
    label = f"Changes of up to {live.tolerance} min need no call" if live.tolerance else "Every change needs a call"
    with st.popover(label, type="tertiary", icon=":material/tune:"):
        st.number_input(
            "Call when a time changes by more than (min)", 0, MOST_TOLERANCE, live.tolerance, key=key, on_change=keep
        )
        st.caption("It counts from what each site and driver was last told, so small changes add up.")


def _row(live: LiveDay, call: Call) -> None:
    who = _who(live.day, call)
    moves = [_move(*line) for line in call.lines()]
    shown = moves[:_MOVES_SHOWN]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if st.button("Called", key=f"live-called-{call.who!r}", icon=":material/check:"):
            live.mark_called(call.who)
        st.markdown(f"{who}  \n{' &ensp; '.join(shown)}", width="stretch")
        if len(moves) > len(shown):
            with st.popover(f"{len(moves) - len(shown)} more", type="tertiary"):
                st.markdown("  \n".join([who, *moves]))


def _who(day: Day, call: Call) -> str:
    """As Markdown, with a site's customer and phone."""
    if isinstance(call.who, int):
        return f"**{escape_markdown(driver_name(day, call.who))}**"
    site = next((site for site in day.sites if site.name == call.who), None)
    if site is None:
        return f"**{escape_markdown(call.who)}**"
    name = f"**{escape_markdown(site.name if call.mixes else order_label(site))}**"
    return f"{name} &ensp; {escape_markdown(whom)}" if (whom := contact(site)) else name


def _move(subject: str, old: str, new: str) -> str:
    before = f"was {escape_markdown(old)}" if old else "new"
    after = f"at **{escape_markdown(new)}**" if new else "**is off**"
    return f"{escape_markdown(subject)} {after} :gray[({before})]"
