"""During the day: where the trucks are and what loads next, what has changed, and whom to call."""

import streamlit as st

from rmcdp.ui.during_the_day.alerts import alerts
from rmcdp.ui.during_the_day.call_list import call_list
from rmcdp.ui.during_the_day.clock.ticking import keep_time
from rmcdp.ui.during_the_day.clock.timebar import timebar
from rmcdp.ui.during_the_day.day_over import day_over
from rmcdp.ui.during_the_day.forms.dialog import forms_dialog
from rmcdp.ui.during_the_day.live_day import LiveDay
from rmcdp.ui.during_the_day.reshuffle_offer import reshuffle_offer
from rmcdp.ui.during_the_day.tasks import tasks
from rmcdp.ui.during_the_day.tickets.following import follow_tickets
from rmcdp.ui.during_the_day.tickets.panel import ticket_news
from rmcdp.ui.during_the_day.whiteboard.view import has_click, take_clicks, whiteboard
from rmcdp.ui.plan.long_waits import long_waits
from rmcdp.ui.solving import require_plan
from rmcdp.ui.widgets.board.steps import LiveSteps
from rmcdp.ui.widgets.board.view import chart_or_board, view_choice
from rmcdp.ui.widgets.totals import totals

# Each part has a container, so that none moves a form that is being filled in when it comes or goes.
with st.container():
    require_plan()
    keep_time(at_once=has_click())
    if not has_click():
        follow_tickets()
    live = LiveDay(*require_plan())

with st.container(gap="xsmall"):
    with st.container(gap="xsmall"):
        timebar(live)
    with st.container(gap="xsmall"):
        tasks(live)
    with st.container(gap="xsmall"):
        ticket_news(live)
    with st.container():
        take_clicks(live)
        day_over(live)
    whiteboard(live)

with st.container():
    call_list(live)
with st.container():
    reshuffle_offer(live)
    alerts(live)

forms_dialog(live)

totals(live.day, live.plan, key="live")
steps = LiveSteps(live)
long_waits(steps, fairness=False)
view_choice(live.day)
chart_or_board(steps, height=380, key="live-gantt")
