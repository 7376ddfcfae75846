"""The plants, the trucks and the day. There are boxes for one plant and one truck size, and tables for more."""

import datetime

import streamlit as st

from rmcdp.dayfile.field import Field
from rmcdp.dayfile.fields import DAY_FIELDS, SHIFT_KEYS
from rmcdp.editor.draft import USUAL_DELAYS
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.orders.editing.inputs import box, choice
from rmcdp.ui.orders.objective import delays, objective, setting_boxes
from rmcdp.ui.set_up.plants import plant_boxes, plant_tables, rare_plant_boxes, stops_table
from rmcdp.ui.set_up.trucks import truck_boxes, trucks_table

_UNITS = {"metric": "Metric (m³, km)", "us": "US (yd³, miles)"}
_EVERYDAY = ("speed", "washout_minutes", "setting_minutes")


def plants_and_trucks(current: OpenDay) -> None:
    draft = current.draft
    if not draft.has_one_plant:
        with st.container(border=True):
            plant_tables(current)
    if not draft.has_plain_fleet:
        with st.container(border=True):
            trucks_table(current)
    _boxes(current)


def aims(current: OpenDay) -> None:
    """Show what makes a plan best, and the settings that are seldom changed."""
    weights, rare = st.columns([3, 1], gap="large")
    with weights:
        objective(current)
        delays(current)
    with rare:
        setting_boxes(current, *(name for name in DAY_FIELDS if name not in (*_EVERYDAY, *SHIFT_KEYS, *USUAL_DELAYS)))
        rare_plant_boxes(current)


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
        setting_boxes(current, "setting_minutes")
        if one_plant:
            stops_table(current)


def _day(current: OpenDay) -> None:
    draft = current.draft
    st.markdown("**Day**")
    box(current, "day-name", Field("Name", ""), draft.name, lambda draft, name: draft.but(name=name))
    date_box(current, "Date")
    units_choice(current)
    st.caption("The units say what your numbers mean. Changing them converts nothing.")


def date_box(current: OpenDay, label: str) -> None:
    st.date_input(
        label,
        datetime.date.fromisoformat(current.draft.date) if current.draft.date else None,
        format="YYYY-MM-DD",
        **choice(current, "date", lambda draft, date: draft.but(date=date.isoformat() if date else None)),
    )


def units_choice(current: OpenDay) -> None:
    st.radio(
        "Units",
        list(_UNITS),
        list(_UNITS).index(current.draft.units),
        format_func=_UNITS.__getitem__,
        **choice(current, "units", lambda draft, units: draft.but(units=units)),
    )
