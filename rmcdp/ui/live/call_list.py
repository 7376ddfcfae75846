"""Whom to call, with old and new times."""

import streamlit as st

from rmcdp.dispatch.calls import Call
from rmcdp.model.faults import counted
from rmcdp.ui.live.live_day import LiveDay
from rmcdp.ui.text import plain

_ROWS_UNSCROLLED = 3
_SCROLL_PIXELS = 230
_MOST_ROWS = 40
_MOVES_SHOWN = 2


def call_list(live: LiveDay) -> None:
    sites, drivers = live.journal.calls(live.day, live.plan)
    if not sites and not drivers:
        if live.journal.last_step:
            st.markdown(":green[:material/check_circle: **Nobody to call.**] Sites and drivers have the right times.")
        return
    with st.container(border=True, gap="xsmall", key="live-calls"):
        with st.container(horizontal=True, vertical_alignment="center"):
            whom = [counted(len(calls), noun) for calls, noun in ((sites, "site"), (drivers, "driver")) if calls]
            st.markdown(f":material/call: **Call {' and '.join(whom)}**, the most pressing first", width="stretch")
            if st.button("All called", type="tertiary", icon=":material/done_all:"):
                live.mark_called(*(call.who for call in (*sites, *drivers)))
        groups = [calls for calls in (sites, drivers) if calls]
        scrolls = max(map(len, groups)) > _ROWS_UNSCROLLED
        for column, calls in zip(st.columns(len(groups), gap="medium"), groups, strict=True):
            with column, st.container(height=_SCROLL_PIXELS if scrolls else "content", border=False, gap="xsmall"):
                for call in calls[:_MOST_ROWS]:
                    _row(live, call)
                if len(calls) > _MOST_ROWS:
                    st.caption(f"{len(calls) - _MOST_ROWS} more move up as these are ticked off.")


def _row(live: LiveDay, call: Call) -> None:
    who = f"Truck {call.who}" if call.is_driver else plain(str(call.who))
    moves = [_move(*line) for line in call.lines()]
    shown = moves[: 1 if call.is_driver else _MOVES_SHOWN]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if st.button("Called", key=f"live-called-{call.who!r}", icon=":material/check:"):
            live.mark_called(call.who)
        st.markdown(f"**{who}**  \n{' &ensp; '.join(shown)}", width="stretch")
        if len(moves) > len(shown):
            with st.popover(f"{len(moves) - len(shown)} more", type="tertiary"):
                st.markdown("  \n".join([f"**{who}**", *moves]))


def _move(subject: str, old: str, new: str) -> str:
    before = f"was {plain(old)}" if old else "new"
    after = f"at **{plain(new)}**" if new else "**is off**"
    return f"{subject} {after} :gray[({before})]"
