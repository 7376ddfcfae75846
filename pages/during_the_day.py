"""During the day: set the time, take a call, record what changed, and see whom to call."""

import streamlit as st

from rmcdp.charts.gantt import gantt
from rmcdp.ui.chart import chart
from rmcdp.ui.live.call_list import call_list, full_replan_offer
from rmcdp.ui.live.caller import take_a_call
from rmcdp.ui.live.event_forms import event_titles, record
from rmcdp.ui.live.live_day import LiveDay
from rmcdp.ui.live.loads import correct_loads
from rmcdp.ui.live.timebar import alerts, timebar
from rmcdp.ui.plan.plant_choice import chosen_plant, plant_choice
from rmcdp.ui.solving import require_plan
from rmcdp.ui.totals import totals

NEW_ORDER, CORRECT_LOADS = "New order", "Correct loads"

day, plan = require_plan()
live = LiveDay(day, plan)

with st.container():
    timebar(live)

with st.container(border=True):
    tasks = [NEW_ORDER, CORRECT_LOADS, *event_titles(day)]
    task = st.pills("What happened?", tasks, default=NEW_ORDER, required=True, label_visibility="collapsed")
    if task == NEW_ORDER:
        take_a_call(live)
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
plant_choice(day)
chart(gantt(day, plan, plant=chosen_plant(day), height=380), key="live-gantt")
