"""Naming, comparing, resetting and applying scenarios."""

from itertools import count
from typing import Any

import streamlit as st

from rmcdp.analysis.what_if.applied import Applied, applied_from_json, applied_parts, still_to_apply
from rmcdp.analysis.what_if.changes import AS_TODAY, Changes
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.analysis.what_if.scenarios import scenarios_from_json, scenarios_to_json
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day
from rmcdp.store.memory import APPLIED_PARTS, SCENARIOS
from rmcdp.ui import session
from rmcdp.ui.what_if.controls import set_controls
from rmcdp.ui.what_if.refining import SEARCH_LONGER
from rmcdp.ui.widgets.rates import saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.text_table import text_table
from rmcdp.ui.widgets.undo import undo_button
from rmcdp.wording.effect import scenario_notes, scenario_rows

_NAME = "scenario-name"


def saved_scenarios(what_if: WhatIf) -> dict[str, Changes]:
    """List the scenarios, without what has been applied. One from an earlier release gets its trucks now."""
    stored = _stored()
    chosen = {name: what_if.with_trucks_chosen(changes) for name, changes in stored.items()}
    if chosen != stored:
        session.remember(SCENARIOS, scenarios_to_json(chosen))
    return still_to_apply(chosen, _applied_parts(), what_if.day)


def _stored() -> dict[str, Changes]:
    return scenarios_from_json(session.recall(SCENARIOS, []))


def _applied_parts() -> list[Applied]:
    return applied_from_json(session.recall(APPLIED_PARTS, []))


def _as_json(records: list[Applied]) -> list[dict[str, Any]]:
    return [record.model_dump() for record in dict.fromkeys(records)]


def actions(what_if: WhatIf, effect: Effect, searching: bool) -> None:
    day, untouched = effect.day, effect.changes == AS_TODAY
    step = session.workspace().current.last_step
    if step and step.kind == "scenario":
        undo_button("what-if-undo")
    if not (untouched or effect.is_exact):
        st.button(
            "Search longer", key=SEARCH_LONGER, help="Ten seconds or so, shared between today and the changed day."
        )
    st.button("Reset", on_click=set_controls, args=(day,), disabled=untouched)
    with st.popover("Save as…", disabled=untouched), st.form("save-scenario", clear_on_submit=True, border=False):
        st.text_input("Name of the scenario", max_chars=60, key=_NAME)
        st.form_submit_button("Save", on_click=_save, args=(what_if, effect.changes))
    st.button(
        "Apply to the day",
        on_click=_apply,
        args=(what_if, effect),
        disabled=untouched or searching or not effect.after.found,
        type="primary",
    )


def _delete(name: str) -> None:
    scenarios = {other: changes for other, changes in _stored().items() if other != name}
    records = [record for record in _applied_parts() if record.scenario != name]
    memory = {SCENARIOS: scenarios_to_json(scenarios), APPLIED_PARTS: _as_json(records)}
    session.workspace().current.change_memory(f'deletion of "{name}"', "scenario", memory)
    session.notify(f'"{name}" is deleted. Undo, under the sliders, brings it back.')


def _save(what_if: WhatIf, changes: Changes) -> None:
    scenarios, changes = saved_scenarios(what_if), what_if.with_trucks_chosen(changes)
    typed = st.session_state[_NAME].strip() or "Scenario"
    names = (f"{typed} {number}" if number > 1 else typed for number in count(1))
    name = next(name for name in names if scenarios.get(name, changes) == changes)
    if name not in scenarios:
        memory = {SCENARIOS: scenarios_to_json(_stored() | {name: changes})}
        session.workspace().current.change_memory(f'saving of "{name}"', "scenario", memory)
    session.notify(f'Saved as "{name}". The scenarios are at the foot of the page.')


def _apply(what_if: WhatIf, effect: Effect) -> None:
    assert effect.changed_day is not None, "the button is disabled"
    changes = what_if.with_trucks_chosen(effect.changes)
    name = next((name for name, saved in saved_scenarios(what_if).items() if saved == changes), None)
    label = "applied changes" if name is None else f'applied scenario "{name}"'
    records = [*_applied_parts(), *applied_parts(_stored(), effect.changes, effect.day, effect.changed_day)]
    memory = {APPLIED_PARTS: _as_json(records)}
    session.workspace().current.set_day(effect.changed_day, effect.after, memory, label=label, kind="scenario")
    session.notify("The changes are now part of the day, with the plan that you saw.")


def scenario_table(day: Day, effects: dict[str, Effect]) -> None:
    if not effects:
        return
    with st.container(key="scenarios"):
        st.markdown("**Saved scenarios**")
        text_table(scenario_rows(effects, saved_rates()))
        if notes := scenario_notes(effects):
            st.caption(escape_markdown("\n".join(notes)))
        _chooser(day, {name: effect.changes for name, effect in effects.items()})


def _chooser(day: Day, scenarios: dict[str, Changes]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Scenario", list(scenarios), label_visibility="collapsed", width=300)
        st.button(
            "Put on the sliders",
            on_click=set_controls,
            args=(day, scenarios[name]),
            disabled=scenarios[name] == AS_TODAY,
        )
        st.button("Delete", on_click=_delete, args=(name,))
