"""What if: sliders on top, and today's plan with the changed one below."""

import streamlit as st

from rmcdp.analysis.effort import slider_effort
from rmcdp.analysis.what_if.scenarios import scenario_effects
from rmcdp.ui.what_if.controls import controls
from rmcdp.ui.what_if.refining import effort_wanted, first_look, search_and_redraw
from rmcdp.ui.what_if.result import both_plans, verdict
from rmcdp.ui.what_if.scenarios import actions, saved_scenarios, scenario_table
from rmcdp.ui.what_if.versions import offer_better_plan, require_what_if

what_if = require_what_if()
changes, scenarios = controls(what_if.day), saved_scenarios(what_if)
# Any plan found can improve on the others, so no result is final until all are searched.
asked = [changes, *scenarios.values()]
effort, usual = effort_wanted(what_if, asked), slider_effort(what_if.day)
effects = {} if effort else scenario_effects(what_if, scenarios, usual)
effect = first_look(what_if, changes) if effort else what_if.effect(changes, usual)

with st.container(horizontal=True, vertical_alignment="center"):
    verdict(effect, searching=bool(effort))
    actions(what_if, effect, searching=bool(effort))
with st.container(gap="xsmall"):
    with st.container():
        offer_better_plan(what_if.day, effect.before, "To be fair to today, the changes are measured against it.")
    both_plans(effect, searching=bool(effort))
if effort:
    search_and_redraw(what_if, asked, effort)
scenario_table(what_if.day, effects)
