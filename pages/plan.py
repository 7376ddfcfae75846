"""Plan: the totals and the Gantt chart, why sites wait, the trucks, and the papers."""

import streamlit as st

from rmcdp.charts.gantt.trucks import truck_gantt
from rmcdp.charts.trucks_in_use import fleet_use
from rmcdp.charts.waiting import MOST_SITES, sites_that_wait, waiting_by_site
from rmcdp.dayfile.extras import has_driver_hours
from rmcdp.ui.plan.delays import delays, standing_advice
from rmcdp.ui.plan.planner import planner
from rmcdp.ui.plan.plant_choice import chosen_plant
from rmcdp.ui.plan.remedies import bottleneck_line, remedies
from rmcdp.ui.plan.tables import load_list, site_table
from rmcdp.ui.plan.will_calls import will_call_line
from rmcdp.ui.session import require_day
from rmcdp.ui.widgets.chart import chart, gantt_chart
from rmcdp.ui.widgets.map.view import plan_map
from rmcdp.ui.widgets.papers import papers
from rmcdp.wording.totals import drivers_hours

MOST_LOADS_UNASKED = 200

day = require_day()
plan, above_chart = planner(day)
plant = chosen_plant(day)

on_the_road = st.container(gap="xsmall")
with on_the_road:
    delays(day, plan)
below_chart = st.container()

st.subheader("Trucks", anchor=False)
if has_driver_hours(day):
    st.markdown(f"**Drivers:** {drivers_hours(plan)}.")
# Thousands of bars would slow every redraw of the page.
loads_shown = sum(plant in (None, load.plant) for load in plan.loads)
if loads_shown <= MOST_LOADS_UNASKED or st.toggle(f"Show each truck's trips ({loads_shown:,} loads)"):
    gantt_chart(truck_gantt(day, plan, plant), key="truck-gantt")
chart(fleet_use(day, plan, plant=plant), key="fleet-use")

st.subheader("Who waits, and why" if plan.waiting_minutes else "Sites", anchor=False)
if plan.waiting_minutes:
    chart(waiting_by_site(day, plan, plant=plant), key="waiting-by-site")
    if len(sites_that_wait(plan, plant)) > MOST_SITES:
        st.caption(f"The {MOST_SITES} sites that wait longest. The table has them all.")
site_table(day, plan, plant)

plan_map(day, plan)

st.subheader("Load list", anchor=False)
load_list(day, plan, plant)

st.subheader("Papers", anchor="papers")
papers(day, plan)

# These come last, since the search that they start would slow the drawing of the rest.
with above_chart:
    bottleneck_line(day, plan)
    will_call_line(day, plan)
with on_the_road:
    standing_advice(day, plan)
if plan.waiting_minutes or plan.declined:
    with below_chart:
        st.subheader("What would help", anchor=False)
        remedies(day, plan)
