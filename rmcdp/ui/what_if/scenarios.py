"""Naming, comparing, resetting and applying scenarios."""

from itertools import count

import streamlit as st

from rmcdp.analysis.changes import AS_TODAY, Changes
from rmcdp.analysis.effect import Effect
from rmcdp.analysis.scenarios import Scenarios, scenarios_from_json, scenarios_to_json
from rmcdp.model.day import Day
from rmcdp.store.memory import SCENARIOS
from rmcdp.ui import session
from rmcdp.ui.rates import saved_rates
from rmcdp.ui.solving import current_plan
from rmcdp.ui.text import plain
from rmcdp.ui.text_table import text_table
from rmcdp.ui.what_if.controls import set_controls
from rmcdp.ui.what_if.refining import SEARCH_LONGER
from rmcdp.wording.effect import scenario_notes, scenario_rows

_APPLIED, _NAME = "what-if-applied", "scenario-name"


def saved_scenarios() -> dict[str, Changes]:
    return scenarios_from_json(session.recall(SCENARIOS, []))


def actions(effect: Effect, searching: bool) -> None:
    day, untouched = effect.day, effect.changes == AS_TODAY
    key, applied, earlier, plan = st.session_state.get(_APPLIED, (None, None, None, None))
    if (key, applied) == (session.day_key(), day):
        st.button("Undo apply", on_click=session.set_day, args=(earlier, plan), icon=":material/undo:")
    if not (untouched or effect.is_exact):
        st.button(
            "Search longer", key=SEARCH_LONGER, help="Ten seconds or so, shared between today and the changed day."
        )
    st.button("Reset", on_click=set_controls, args=(day,), disabled=untouched)
    with st.popover("Save as…", disabled=untouched), st.form("save-scenario", clear_on_submit=True, border=False):
        st.text_input("Name of the scenario", max_chars=60, key=_NAME)
        st.form_submit_button("Save", on_click=_save, args=(effect.changes,))
    st.button(
        "Apply to the day",
        on_click=_apply,
        args=(effect,),
        disabled=untouched or searching or not effect.after.found,
        type="primary",
    )


def _keep(scenarios: Scenarios) -> None:
    session.remember(SCENARIOS, scenarios_to_json(scenarios))


def _save(changes: Changes) -> None:
    scenarios = saved_scenarios()
    typed = st.session_state[_NAME].strip() or "Scenario"
    names = (f"{typed} {number}" if number > 1 else typed for number in count(1))
    name = next(name for name in names if scenarios.get(name, changes) == changes)
    _keep(scenarios | {name: changes})
    session.notify(f'Saved as "{name}". The scenarios are at the foot of the page.')


def _apply(effect: Effect) -> None:
    assert effect.changed_day is not None, "the button is disabled"
    st.session_state[_APPLIED] = session.day_key(), effect.changed_day, effect.day, current_plan(effect.day)
    session.set_day(effect.changed_day, effect.after)
    session.notify("The changes are now part of the day, with the plan that you saw.")


def scenario_table(day: Day, effects: dict[str, Effect]) -> None:
    if not effects:
        return
    with st.container(key="scenarios"):
        st.markdown("**Saved scenarios**")
        text_table(scenario_rows(effects, saved_rates()))
        if notes := scenario_notes(effects):
            st.caption(plain("\n".join(notes)))
        _chooser(day, saved_scenarios())


def _chooser(day: Day, scenarios: dict[str, Changes]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Scenario", list(scenarios), label_visibility="collapsed", width=300)
        st.button("Put on the sliders", on_click=set_controls, args=(day, scenarios[name]))
        st.button("Delete", on_click=_keep, args=({key: own for key, own in scenarios.items() if key != name},))
