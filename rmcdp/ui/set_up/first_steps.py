"""The first set-up: the same boxes and tables as on the Set-up page, one topic at a time."""

import streamlit as st

from rmcdp.session.open_day import OpenDay
from rmcdp.store.set_up import STEP
from rmcdp.ui.orders.editing.inputs import show_problems
from rmcdp.ui.orders.objective import objective, setting_boxes
from rmcdp.ui.orders.saved_days import FIRST_TAB, IMPORT_TAB, TAB_KEY
from rmcdp.ui.set_up.plants import plant_boxes, plant_tables
from rmcdp.ui.set_up.trucks import truck_boxes, trucks_table
from rmcdp.ui.set_up.yard import date_box, units_choice

_STEPS = {1: "My plants", 2: "My trucks", 3: "My orders"}


def is_being_set_up(current: OpenDay) -> bool:
    return current.work.memory.get(STEP) in tuple(_STEPS)


def set_up(current: OpenDay) -> None:
    step = current.work.memory[STEP]
    marks = (f":{'blue' if number == step else 'gray'}[{number}. {title}]" for number, title in _STEPS.items())
    st.subheader(" &emsp; ".join(marks), anchor=False)
    st.caption("You do this once: each new day starts with the same plants and trucks. The Set-up page has the rest.")
    with st.container(border=True):
        {1: _plants, 2: _trucks, 3: _orders}[step](current)
    tables = {1: ("plants",), 2: ("trucks", None), 3: ()}[step]
    problems = any(problem.table in tables for problem in current.reading.problems)
    with st.container(horizontal=True):
        if step > 1:
            st.button("Back", on_click=current.remember, args=(STEP, step - 1))
        asked = step < len(_STEPS) and st.button(f"Next: {_STEPS[step + 1].lower()}", type="primary")
        st.button("Leave the set-up", type="tertiary", on_click=_finish, args=(current, FIRST_TAB))
    if asked and problems:
        show_problems(current, *tables)
    elif asked:
        current.remember(STEP, step + 1)
        st.rerun()


def _plants(current: OpenDay) -> None:
    if current.draft.has_one_plant:
        boxes, units, _ = st.columns(3, gap="large")
        with boxes:
            plant_boxes(current, is_first_set_up=True)
        with units:
            units_choice(current)
    else:
        plant_tables(current)
        units_choice(current)


def _trucks(current: OpenDay) -> None:
    if not current.draft.has_plain_fleet:
        trucks_table(current)
    boxes, aim = st.columns([1, 2], gap="large")
    with boxes:
        truck_boxes(current)
    if not current.draft.has_plain_fleet:
        with boxes:
            setting_boxes(current, "stand_minutes")
        with aim:
            objective(current)


def _orders(current: OpenDay) -> None:
    # The day begins as today's, but a first plan is mostly for tomorrow.
    with st.container(width=200):
        date_box(current, "The orders are for")
    st.markdown("Each order needs a site, a volume, a time, its distance or travel time, and an unload time.")
    with st.container(horizontal=True):
        st.button("Type or paste the orders", type="primary", on_click=_finish, args=(current, FIRST_TAB))
        st.button("Import a sheet", on_click=_finish, args=(current, IMPORT_TAB))


def _finish(current: OpenDay, tab: str) -> None:
    current.remember(STEP, 0)
    st.session_state[TAB_KEY] = tab
