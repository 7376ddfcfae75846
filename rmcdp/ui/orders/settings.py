"""The Plant settings tab. It has boxes for one plant and one truck size, and tables for more."""

import datetime

import streamlit as st

from rmcdp.dayfile.field import Field
from rmcdp.dayfile.fields import DAY_FIELDS, LISTS
from rmcdp.editor.draft import further_lists
from rmcdp.model.faults import counted
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.orders.editing.inputs import box, choice, columns_for, draft_table, show_problems
from rmcdp.ui.orders.objective import objective, objective_in_use, setting_boxes
from rmcdp.ui.orders.plants import plant_boxes, plant_tables, rare_plant_boxes, stops_table
from rmcdp.ui.orders.trucks import truck_boxes, trucks_table

_UNITS = {"metric": "Metric (m³, km)", "us": "US (yd³, miles)"}
_EVERYDAY = ("speed", "washout_minutes", "setting_minutes", "gap_weight")


def plant_settings(current: OpenDay) -> None:
    draft = current.draft
    if not draft.has_one_plant:
        with st.container(border=True):
            plant_tables(current)
            show_problems(current, "plants")
    if not draft.has_plain_fleet:
        with st.container(border=True):
            trucks_table(current)
            show_problems(current, "trucks")
    _boxes(current)
    with st.container():
        show_problems(current, None, "stops", *(["plants"] if draft.has_one_plant else []))
        if draft.has_plain_fleet:
            show_problems(current, "trucks")
        if others := sum(problem.table == "rows" for problem in current.reading.problems):
            st.warning(f"With these settings, the Orders tab has {counted(others, 'problem')} to mend.")
    opened = st.session_state.setdefault(f"objective-shown-{current.key}", objective_in_use(draft))
    with st.expander("Standing on site, and what makes a plan best", expanded=opened):
        standing, weights = st.columns([1, 3], gap="medium")
        with standing:
            setting_boxes(current, *(name for name in DAY_FIELDS if name not in _EVERYDAY))
            rare_plant_boxes(current)
        with weights:
            objective(current)
    _further_lists(current)


def _further_lists(current: OpenDay) -> None:
    for name, fields in further_lists().items():
        opened = st.session_state.setdefault(f"{name}-shown-{current.key}", bool(current.draft.table(name)))
        with st.expander(LISTS[name].noun.capitalize(), expanded=opened):
            columns = columns_for(list(fields), fields, current.draft.units, name_plants=False)
            draft_table(current, f"{name}-table", name, columns)
        show_problems(current, name)


def _boxes(current: OpenDay) -> None:
    one_plant = current.draft.has_one_plant
    day, plant, trucks, concrete = st.columns([1, 1 if one_plant else 1.5, 1, 1.15 if one_plant else 1], border=True)
    with day:
        _day(current)
    with plant:
        if one_plant:
            st.markdown("**Plant**")
            plant_boxes(current)
        else:
            stops_table(current)
    with trucks:
        st.markdown("**Trucks**" if current.draft.has_plain_fleet else "**All trucks**")
        truck_boxes(current)
    with concrete:
        st.markdown("**Concrete**")
        setting_boxes(current, "setting_minutes", "gap_weight")
        if one_plant:
            stops_table(current)


def _day(current: OpenDay) -> None:
    draft = current.draft
    st.markdown("**Day**")
    box(current, "day-name", Field("Name", ""), draft.name, lambda draft, name: draft.but(name=name))
    st.date_input(
        "Date",
        datetime.date.fromisoformat(draft.date) if draft.date else None,
        format="YYYY-MM-DD",
        **choice(current, "date", lambda draft, date: draft.but(date=date.isoformat() if date else None)),
    )
    units_choice(current)
    st.caption("The units say what your numbers mean. Changing them converts nothing.")


def units_choice(current: OpenDay) -> None:
    st.radio(
        "Units",
        list(_UNITS),
        list(_UNITS).index(current.draft.units),
        format_func=_UNITS.__getitem__,
        **choice(current, "units", lambda draft, units: draft.but(units=units)),
    )
