"""The plan replayed with the user's spread of travel and unload times."""

import streamlit as st

from rmcdp.analysis.simulation import RUNS, simulate
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.model.road.draws import Spread
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.wording.outlook import chance, outlook_rows

_SPREAD = "The standard deviation: about two in three are off by less than this, and a few by much more."


def will_it_hold(day: Day, plan: Plan) -> None:
    settings, results = st.columns([1, 3], gap="medium")
    with settings.container(border=True):
        travel, unload = (
            st.slider(label, 0, 50, usual, 5, "±%d%%", help=_SPREAD, key=f"spread-{label}", persist_state="session")
            for label, usual in zip(("Drives vary by", "Unloading varies by"), Spread(), strict=True)
        )
        st.caption(
            f"**A simulation on your assumption, not a forecast.** Today's plan is played {RUNS} times. Each drive and "
            "unloading is off by a random amount. Loads keep their order, never start early, and wait for the bay and "
            "for a truck of the planned size. Likely is the mean of all runs, and 1 in 10 is worse than a bad day."
        )
    outlook = simulate(day, plan, travel, unload)
    with results.container(key="outlook"):
        figures = {
            "Planned waiting": f"{plan.waiting_minutes:,} min",
            "Likely waiting": f"{outlook.waiting.mean:,} min",
            "On a bad day": f"{outlook.waiting.bad_day:,} min",
            "Trucks queueing": f"{outlook.queueing.mean:,} min",
            "Any cold joint": chance(outlook.cold_joint_chance),
        }
        if outlook.overtime.bad_day:
            figures["Likely overtime"] = f"{outlook.overtime.mean:,} min"
        standing = f", with the planned {plan.standing_minutes:,} min of standing" if plan.standing_minutes else ""
        helps = {
            "Trucks queueing": f"The mean{standing}. On a bad day: {outlook.queueing.bad_day:,} min.",
            "Likely overtime": f"Planned: {plan.overtime_minutes:,} min. A bad day: {outlook.overtime.bad_day:,} min.",
        }
        for column, (label, value) in zip(st.columns(len(figures), gap="xsmall"), figures.items(), strict=True):
            column.metric(label, value, help=helps.get(label), border=True)
        text_table(outlook_rows(outlook))
