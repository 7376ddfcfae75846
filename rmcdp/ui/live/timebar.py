"""Setting the time, and Undo."""

import datetime

import streamlit as st

from rmcdp.dispatch.departures import advance, left_during_stops, on_plans_clock, queueing, rewind
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import shortened
from rmcdp.ui.live.live_day import LiveDay, faults_shown
from rmcdp.ui.text import plain

_NUDGE_MINUTES = 15
_STALE_MINUTES = 10
_LONGEST_LABEL = 40


def timebar(live: LiveDay) -> None:
    shown = "" if live.now is None else wall_clock(live.now)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Time now**", width="content")
        typed = st.text_input(
            "Time now",
            shown,
            key=live.key("time", shown),
            placeholder="not set",
            label_visibility="collapsed",
            width=130,
        )
        by_clock = st.button("Use the clock", icon=":material/schedule:", help="Takes this computer's time.")
        nudged = st.button(f"+{_NUDGE_MINUTES} min", disabled=live.now is None)
        st.markdown(_progress(live), width="content")
        step = live.journal.last_step
        undo = st.button(_undo_label(step), icon=":material/undo:", disabled=step is None, key="live-undo")
    with faults_shown():
        if undo:
            live.undo()
        elif by_clock:
            _set_time(live, _clock_minute(live))
        elif nudged and live.now is not None:
            _set_time(live, live.now + _NUDGE_MINUTES)
        elif typed.strip() and typed != shown:
            _set_time(live, live.whole("now", "Time now", typed))
        elif typed != shown and shown:
            live.change("time cleared", rewind(live.day), "time")


def alerts(live: LiveDay) -> None:
    if live.plan.warnings:
        st.warning(plain("\n".join(live.plan.warnings)), icon=":material/warning:")
    if doubtful := left_during_stops(live.day, live.plan):
        loads = ", ".join(f"{wall_clock(load.load_start)} {load.site}" for load in doubtful)
        text = f'Counted as left although the plant was stopped: {loads}. Untick them under "Correct loads" if not.'
        st.warning(plain(text), icon=":material/help:")
    if live.lifted_pins:
        text = f"These pins could no longer be kept, and were lifted: {'; '.join(live.lifted_pins)}."
        st.warning(plain(text), icon=":material/keep_off:")
    if queue := queueing(live.day, live.plan, live.now or 0):
        lines = [
            f"Truck {load.truck} queues at {load.site} for {load.standing_minutes} min, "
            f"from {wall_clock(load.arrive)} until {wall_clock(load.unload_start)}."
            for load in queue
        ]
        st.info(plain("\n".join(lines)), icon=":material/hourglass_top:")


def _set_time(live: LiveDay, now: int) -> None:
    if now != live.now:
        live.change(f"time set to {wall_clock(now)}", advance(live.day, live.plan, now), "time")


def _clock_minute(live: LiveDay) -> int:
    moment = datetime.datetime.now()
    return on_plans_clock(live.plan, 60 * moment.hour + moment.minute)


def _progress(live: LiveDay) -> str:
    if live.now is None:
        return ":gray[Set the time, and the loads planned before it count as left.]"
    loads = live.plan.loads
    text = f"{sum(load.dispatched for load in loads):,} of {len(loads):,} loads have left"
    if live.plan.rejected:
        text += f" · {len(live.plan.rejected):,} rejected"
    is_today = live.day.date == datetime.date.today().isoformat()
    if is_today and (behind := _clock_minute(live) - live.now) >= _STALE_MINUTES:
        return f"{text} · :orange[**{behind} min behind the clock**]"
    return text


def _undo_label(step: str | None) -> str:
    if step is None:
        return "Undo"
    return "Undo: " + plain(shortened(step, _LONGEST_LABEL))
