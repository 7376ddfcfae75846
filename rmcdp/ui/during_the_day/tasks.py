"""The tasks that concern no one truck or order."""

import streamlit as st

from rmcdp.ui.during_the_day.forms.loads import correct_loads
from rmcdp.ui.during_the_day.live_day import SET_THE_TIME, LiveDay
from rmcdp.ui.during_the_day.phone_order.caller import take_a_call
from rmcdp.ui.plan.plant_choice import plant_choice
from rmcdp.ui.week.choice import NEW_ORDER, week_link
from rmcdp.ui.widgets.call_in import call_in

CORRECT_LOADS, CALL_IN = "Correct loads", "Drivers' call-in"
_ICONS = {NEW_ORDER: "add_call", CORRECT_LOADS: "edit", CALL_IN: "badge"}


def tasks(live: LiveDay) -> None:
    """Draw the choice of task, and the chosen one below it. A second click closes it."""
    with st.container(horizontal=True, vertical_alignment="center"):
        task = st.pills(
            "Task",
            list(_ICONS),
            format_func=lambda task: f":material/{_ICONS[task]}: {task}",
            key="live-task",
            label_visibility="collapsed",
        )
        st.markdown(":gray[For any other change, click the truck, order or plant below.]", width="stretch")
        plant_choice(live.day)
    if task is None:
        return
    with st.container(border=True):
        if task == NEW_ORDER:
            take_a_call(live)
            week_link("The order is for another day", NEW_ORDER)
        elif task == CALL_IN:
            call_in(live.day, live.plan)
        elif live.now is None:
            st.info(SET_THE_TIME, icon=":material/schedule:")
        else:
            correct_loads(live, live.now)
