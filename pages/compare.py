"""Compare: what the plan gains, how the solvers do, and whether the plan will hold."""

import streamlit as st

from rmcdp.analysis.compare import gain_of
from rmcdp.ui.compare.how_it_works import how_it_works
from rmcdp.ui.compare.solvers import headline, solver_table
from rmcdp.ui.compare.will_it_hold import will_it_hold
from rmcdp.ui.rates import rate_inputs, saved_rates
from rmcdp.ui.report import report_button
from rmcdp.ui.solving import require_plan

with st.container():
    day, plan = require_plan()
with st.container(horizontal=True, vertical_alignment="center"):
    headline(gain_of(day, plan), saved_rates())
    with st.popover("In money", icon=":material/payments:"):
        rate_inputs()
    report_button(day, plan)

solvers, hold, how = st.tabs(["Solvers", "Will it hold?", "How it works"])
with hold:
    will_it_hold(day, plan)
with how:
    how_it_works(day, plan)
with solvers:
    solver_table(day, plan)
