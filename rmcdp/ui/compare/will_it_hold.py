"""The plan replayed with the user's spread of travel and unload times."""

import streamlit as st

from rmcdp.analysis.simulation import RUNS, simulate
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Plan
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.wording.outlook import chance, outlook_rows


def will_it_hold(day: Day, plan: Plan) -> None:
    settings, results = st.columns([1, 3], gap="medium")
    with settings.container(border=True):
        travel, unload = (
            st.slider(label, 0, 50, 15, 5, "±%d%%", key=f"spread-{label}", persist_state="session")
            for label in ("Drives vary by up to", "Unloading varies by up to")
        )
        st.caption(
            f"**A simulation on your assumption, not a forecast.** Today's plan is played {RUNS} times. Each drive and "
            "unloading is off by a random amount within these limits. Loads keep their order, never start early, and "
            "wait for the bay and for a truck like the planned one. A bad day is the 90th percentile: 1 in 10 is worse."
        )
    outlook = simulate(day, plan, travel, unload)
    with results.container(key="outlook"):
        figures = {
            "Planned waiting": f"{plan.waiting_minutes:,} min",
            "Likely (median)": f"{outlook.waiting.median:,} min",
            "On a bad day": f"{outlook.waiting.bad_day:,} min",
            "Trucks queueing": f"{outlook.queueing.median:,} min",
            "Any cold joint": chance(outlook.cold_joint_chance),
        }
        standing = f", with the planned {plan.standing_minutes:,} min of standing" if plan.standing_minutes else ""
        helps = {"Trucks queueing": f"The median{standing}. On a bad day: {outlook.queueing.bad_day:,} min."}
        for column, (label, value) in zip(st.columns(len(figures), gap="xsmall"), figures.items(), strict=True):
            column.metric(label, value, help=helps.get(label), border=True)
        text_table(outlook_rows(outlook))
