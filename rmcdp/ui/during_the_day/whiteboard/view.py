"""Drawing the whiteboard, and acting on a click in it."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from rmcdp.dispatch.events.stamps import mark_loaded
from rmcdp.dispatch.observed import with_stamps
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load
from rmcdp.ui.during_the_day.forms.dialog import Subject, open_forms
from rmcdp.ui.during_the_day.live_day import LiveDay, faults_shown
from rmcdp.ui.during_the_day.whiteboard.contents import STAMP_LABELS, Whiteboard
from rmcdp.ui.plan.plant_choice import chosen_plant

CLICKS = "whiteboard-clicks"
_KEY, _CLICK_COUNT = "whiteboard", "whiteboard-click-count"


@cache
def _text(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def has_click() -> bool:
    return bool(st.session_state.get(CLICKS))


def take_clicks(live: LiveDay) -> None:
    """Act on the clicks that are waiting. A stamp that is recorded ends the run."""
    clicks = st.session_state.get(CLICKS, [])
    while clicks:
        if "subject" in clicks[0]:
            open_forms(live, Subject(*clicks[0]["subject"]), clicks[0].get("event"))
        elif live.now is not None:
            # A further click can end this run at any moment. Until the stamp is saved, it stays for the next.
            try:
                with faults_shown():
                    _stamp(live, live.now, clicks[0])
            finally:
                if live.has_taken_step:
                    clicks.pop(0)
        clicks.pop(0)


def whiteboard(live: LiveDay) -> None:
    def note_click() -> None:
        if action := st.session_state[_KEY].action:
            st.session_state.setdefault(CLICKS, []).append(action)
            st.session_state[_CLICK_COUNT] = st.session_state.get(_CLICK_COUNT, 0) + 1

    # Not in a shadow root, so that the page can tell where the keyboard is.
    component = st.components.v2.component(
        "whiteboard", js=_text("whiteboard.js"), css=_text("whiteboard.css"), isolate_styles=False
    )
    columns = Whiteboard(live.day, live.state).columns(chosen_plant(live.day))
    data = {"columns": columns, "version": st.session_state.get(_CLICK_COUNT, 0)}
    component(key=_KEY, data=data, on_action_change=note_click)


def _stamp(live: LiveDay, now: int, action: dict[str, Any]) -> None:
    load, stamp = _load_meant(live, action), action["stamp"]
    what = f"truck {load.truck} {STAMP_LABELS[stamp].lower()}"
    stamps = next(state.stamps for state in live.state.loads if state.load == load)
    if stamp in stamps:
        raise InputError(f"That is already recorded: {what} at {wall_clock(stamps[stamp])}.")
    if stamp == "left":
        changed = mark_loaded(live.day, live.plan, load, now)
    else:
        changed = with_stamps(live.day, load, {stamp: now})
    live.change(f"{what} at {wall_clock(now)}", changed, _KEY)


def _load_meant(live: LiveDay, action: dict[str, Any]) -> Load:
    """Another tab may have moved the load's time since it was drawn."""
    alike = [load for load in live.plan.all_loads if (load.truck, load.site) == (action["truck"], action["site"])]
    same_start = (load for load in alike if load.load_start == action["start"])
    same_number = (load for load in alike if load.number == action["number"])
    if load := next(same_start, None) or next(same_number, None):
        return load
    raise InputError(f"Not recorded: the plan has just changed, and that load is no longer truck {action['truck']}'s.")
