"""The tasks that concern no one truck or order."""

import streamlit as st

from rmcdp.dispatch.replanning.calls import whom_in_words
from rmcdp.model.faults import counted
from rmcdp.ui.during_the_day.forms.loads import correct_loads
from rmcdp.ui.during_the_day.live_day import SET_THE_TIME, LiveDay
from rmcdp.ui.during_the_day.phone_order.caller import CALLER_FORM, take_a_call
from rmcdp.ui.during_the_day.reshuffle_offer import has_offer
from rmcdp.ui.during_the_day.tickets.panel import TICKETS, tickets_panel
from rmcdp.ui.plan.plant_choice import plant_choice
from rmcdp.ui.week.choice import NEW_ORDER, week_link
from rmcdp.ui.widgets.call_in import call_in

CORRECT_LOADS, CALL_IN = "Correct loads", "Drivers' call-in"
_ICONS = {NEW_ORDER: "add_call", TICKETS: "receipt_long", CORRECT_LOADS: "edit", CALL_IN: "badge"}
_TASK, _LAST_CALL = "live-task", "live-last-call"
_HINT = ":gray[For any other change, click the truck, order or plant below.]"


def tasks(live: LiveDay) -> None:
    """Draw the choice of task, and the chosen one below it. A second click closes it."""
    _close_once_booked(live)
    with st.container(horizontal=True, vertical_alignment="center"):
        task = st.pills(
            "Task",
            list(_ICONS),
            format_func=lambda task: f":material/{_ICONS[task]}: {task}",
            key=_TASK,
            label_visibility="collapsed",
        )
        st.markdown(_below_the_whiteboard(live) or _HINT, width="stretch")
        plant_choice(live.day)
    if task is None:
        return
    with st.container(border=True):
        if task == NEW_ORDER:
            take_a_call(live)
            week_link("The order is for another day", NEW_ORDER)
        elif task == TICKETS:
            tickets_panel(live)
        elif task == CALL_IN:
            call_in(live.day, live.plan)
        elif live.now is None:
            st.info(SET_THE_TIME, icon=":material/schedule:")
        else:
            correct_loads(live, live.now)


def _close_once_booked(live: LiveDay) -> None:
    """The form would otherwise hide the whiteboard and the calls that the new order brings."""
    call = live.key(CALLER_FORM)
    if st.session_state.get(_LAST_CALL, call) != call and st.session_state.get(_TASK) == NEW_ORDER:
        st.session_state[_TASK] = None
    st.session_state[_LAST_CALL] = call


def _below_the_whiteboard(live: LiveDay) -> str:
    """Point to what may be out of sight. It stands there so that the whiteboard's buttons keep their places."""
    calls, warnings = [call for calls in live.open_calls for call in calls], len(live.plan.warnings)
    notes = [f":orange[:material/call: **{whom_in_words(calls)} to call**]"] if calls else []
    notes += [f":red[:material/warning: **{counted(warnings, 'warning')}**]"] if warnings else []
    notes += [":blue[:material/alt_route: **a better plan**]"] if has_offer(live) else []
    return f"{' &ensp; '.join(notes)} &ensp; :gray[see below]" if notes else ""
