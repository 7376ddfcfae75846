"""What if: sliders on top, and today's plan with the changed one below."""

import streamlit as st

from rmcdp.analysis.effort import THOROUGH
from rmcdp.analysis.scenarios import scenario_effects
from rmcdp.ui.what_if.controls import controls
from rmcdp.ui.what_if.result import both_plans, verdict
from rmcdp.ui.what_if.scenarios import SEARCH_LONGER, actions, saved_scenarios, scenario_table
from rmcdp.ui.what_if.versions import offer_better_plan, require_what_if

what_if = require_what_if()
changes = controls(what_if.day)
spinner = st.empty()
if st.session_state.get(SEARCH_LONGER):
    with spinner, st.spinner("Searching both days…"):
        what_if.effect(changes, THOROUGH)
# Any plan found can improve on the others, so solve everything before reading anything.
what_if.effect(changes)
scenarios = scenario_effects(what_if, saved_scenarios())
effect = what_if.effect(changes)

with st.container(horizontal=True, vertical_alignment="center"):
    verdict(effect)
    actions(effect)
with st.container(gap="xsmall"):
    offer_better_plan(what_if.day, effect.before, "To be fair to today, the changes are measured against it.")
    both_plans(effect)
scenario_table(what_if.day, scenarios)
