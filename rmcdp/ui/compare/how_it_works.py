"""Why the day is hard to plan, and what each solver does about it."""

import streamlit as st

from rmcdp.charts.tour import MOST_LOADS, tour_figure
from rmcdp.dayfile.day import Day
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.solvers.registry import SOLVERS
from rmcdp.solvers.sequence import load_counts, sequence_count, truck_ceiling, why_no_sequence
from rmcdp.ui.widgets.chart import chart
from rmcdp.wording.solvers import large_number


def how_it_works(day: Day, plan: Plan) -> None:
    loads = sum(not load.dispatched for load in plan.loads)
    words, drawing = st.columns(2, gap="medium")
    with words:
        fewest = counted(sum(load_counts(day).values()), "load")
        choices = ", before any choice of plant or truck" if why_no_sequence(day) else ""
        st.metric(f"Possible sequences of {fewest}{choices}", large_number(sequence_count(day)))
        st.markdown(
            "A bay loads one truck at a time, so a plan is a sequence of loads with a time for each. A lower bound "
            "rules out whole families of sequences unseen; when it meets a plan's cost, that plan is proved best."
        )
        st.markdown("\n".join(f"- **{entry.label}.** {entry.summary}" for entry in SOLVERS.values()))
        if ceiling := truck_ceiling(day):
            st.caption(
                f"The bay could keep at most {counted(ceiling, 'truck')} busy, if each round trip took twice the "
                'setting time. The page "How many trucks" shows what this day needs.'
            )
    with drawing:
        if 0 < loads <= MOST_LOADS and len({load.plant for load in plan.loads}) == 1:
            chart(tour_figure(day, plan), key="tour")
            st.caption(
                "Today's plan as a tour through the graph of loads (Masoud and Belkasim, arXiv:1810.11134). Each dot "
                "is a load, with its order's number inside and its turn in the bay beside it."
            )
        else:
            st.caption(
                f"With up to {MOST_LOADS} loads from one plant, their sequence is drawn here as a tour through a graph."
            )
