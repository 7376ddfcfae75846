"""How many trucks: the day's cost against the fleet or any other setting, and the fleet that many days need."""

import streamlit as st

from rmcdp.ui.how_many_trucks.many_days import many_days
from rmcdp.ui.how_many_trucks.sweeping import choose_sweep, run_sweep, show_sweep
from rmcdp.ui.solving import current_plan
from rmcdp.ui.what_if.versions import offer_better_plan, require_what_if

this_day, several = st.tabs(["This day", "Many days"], key="trucks-tab", on_change="rerun")
if several.open:
    with several:
        many_days()
else:
    with this_day:
        what_if = require_what_if()
        request = choose_sweep(what_if.day, current_plan(what_if.day))
        notice = st.container()
        curve, advice = run_sweep(what_if, request)
        if curve:
            show_sweep(curve, request.values, advice)
        with notice:
            offer_better_plan(what_if.day, what_if.best_known(), "The figures here count on it.")
