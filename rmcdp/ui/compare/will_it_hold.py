"""The plan replayed with the user's spread of travel and unload times."""

import streamlit as st

from rmcdp.analysis.compare import as_booked
from rmcdp.analysis.simulation import RUNS, simulate
from rmcdp.dayfile.day import Day, SpreadRecord
from rmcdp.model.plan import Plan
from rmcdp.model.road.simulator import JUDGING_RUNS, JUDGING_SEED
from rmcdp.ui.plan.delays import plan_for_delays
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.wording.outlook import DELAYS_HELP, SPREAD_HELP, chance, outlook_rows

_LABELS = {"travel": "Drives vary by", "unload": "Unloading varies by"}


def will_it_hold(day: Day, plan: Plan) -> None:
    # With the day's own spread, the figures are the very ones that the plan was judged by.
    runs, own = JUDGING_RUNS if day.spread else RUNS, day.spread or SpreadRecord()
    settings, results = st.columns([1, 3], gap="medium")
    with settings.container(border=True):
        travel, unload = (_slider(_LABELS[name], percent) for name, percent in own)
        if (chosen := SpreadRecord(travel=travel, unload=unload)) != day.spread:
            st.button("Plan for these delays", help=DELAYS_HELP, on_click=plan_for_delays, args=(day, chosen))
        st.caption(
            f"**A simulation on your assumption, not a forecast.** Today's plan is played {runs} times. Each drive and "
            "unloading is off by a random amount. Loads keep their order, never start early, and wait for the bay and "
            "for a truck of the planned size. Likely is the average, and 1 day in 10 is worse than a bad day."
        )
    outlook = simulate(day, plan, travel, unload, JUDGING_SEED, runs)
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
        if (booked := as_booked(day)).found:
            likely = simulate(day, booked, travel, unload, JUDGING_SEED, runs).waiting.mean
            st.markdown(f"With the same delays, the orders as booked have **{likely:,} min** of likely waiting.")
        text_table(outlook_rows(outlook))


def _slider(label: str, percent: int) -> int:
    """Its key holds the day's figure, so that it follows a change of that."""
    key, step = f"spread-{label}-{percent}", 1 if percent % 5 else 5
    return st.slider(label, 0, max(50, percent), percent, step, "±%d%%", key, SPREAD_HELP, persist_state="session")
