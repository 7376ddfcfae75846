"""During the day: set the time, take a call, record what changed, and see whom to call."""

import streamlit as st

from rmcdp.ui.during_the_day.call_list import call_list, full_replan_offer
from rmcdp.ui.during_the_day.clock.timebar import alerts, timebar
from rmcdp.ui.during_the_day.forms.event_forms import event_titles, record
from rmcdp.ui.during_the_day.forms.loads import correct_loads
from rmcdp.ui.during_the_day.live_day import LiveDay
from rmcdp.ui.during_the_day.phone_order.caller import take_a_call
from rmcdp.ui.plan.long_waits import long_waits
from rmcdp.ui.plan.plant_choice import plant_choice
from rmcdp.ui.solving import require_plan
from rmcdp.ui.week.choice import NEW_ORDER, week_link
from rmcdp.ui.widgets.board.steps import LiveSteps
from rmcdp.ui.widgets.board.view import chart_or_board, view_choice
from rmcdp.ui.widgets.call_in import call_in
from rmcdp.ui.widgets.totals import totals

CORRECT_LOADS, CALL_IN = "Correct loads", "Call-in"

# Planning draws a progress bar, which must not move a form that is being filled in.
with st.container():
    day, plan = require_plan()
live = LiveDay(day, plan)

with st.container():
    timebar(live)

with st.container(border=True):
    tasks = [NEW_ORDER, CORRECT_LOADS, *event_titles(day), CALL_IN]
    task = st.pills("What happened?", tasks, default=NEW_ORDER, required=True, label_visibility="collapsed")
    if task == NEW_ORDER:
        take_a_call(live)
        week_link("The order is for another day", NEW_ORDER)
    elif task == CALL_IN:
        call_in(day, plan)
    elif live.now is None:
        st.info("Set the time first, so that loads that have left stay where they are.", icon=":material/schedule:")
    elif task == CORRECT_LOADS:
        correct_loads(live, live.now)
    else:
        record(live, task)

with st.container():
    alerts(live)
    full_replan_offer(live)
    call_list(live)

totals(day, plan, key="live")
steps = LiveSteps(live)
long_waits(steps, fairness=False)
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
    view_choice(day)
    plant_choice(day)
chart_or_board(steps, height=380, key="live-gantt")
