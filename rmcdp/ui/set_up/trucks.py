"""The fleet."""

import streamlit as st

from rmcdp.dayfile.fields import SHIFT_KEYS, TRUCK_FIELDS
from rmcdp.editor.draft import Draft
from rmcdp.editor.edits import with_truck_table, with_trucks
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.orders.editing.inputs import action, box, columns_for, draft_table, in_use, more_columns
from rmcdp.ui.orders.objective import setting_boxes

_EVERYDAY = {"number", "count", "capacity"}
_OF_SEVERAL_PLANTS = {name for name, field in TRUCK_FIELDS.items() if field.of_several_plants}


def truck_boxes(current: OpenDay) -> None:
    """Show the boxes for what holds for all trucks."""
    plain_fleet = current.draft.has_plain_fleet
    if plain_fleet:
        _fleet_box(current, "count")
        _fleet_box(current, "capacity")
    setting_boxes(current, "speed", "washout_minutes")
    if plain_fleet:
        action(current, "Trucks of several sizes", with_truck_table, icon=":material/add:", type="tertiary")


def _fleet_box(current: OpenDay, name: str) -> None:
    def change(draft: Draft, text: str) -> Draft:
        return draft.but(trucks=(draft.trucks[0].with_cells({name: text}), *draft.trucks[1:]))

    box(current, f"trucks-{name}", TRUCK_FIELDS[name], current.draft.trucks[0].cells.get(name, ""), change)


def trucks_table(current: OpenDay) -> None:
    draft = current.draft
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Trucks**", width="content")
        shown = set(TRUCK_FIELDS) if more_columns("trucks") else _EVERYDAY | {"home"}
        where = "" if draft.has_one_plant else " at each plant"
        st.caption(f'A row for each size{where}, or for each truck. Under Trucks write how many, or "unlimited".')
    shown = (shown - _OF_SEVERAL_PLANTS if draft.has_one_plant else shown) | in_use(draft.trucks)
    keys = [name for name in TRUCK_FIELDS if name in shown and name not in SHIFT_KEYS]
    columns = columns_for(keys, TRUCK_FIELDS, draft.units, name_plants=False)
    draft_table(current, "trucks-table", "trucks", columns, with_trucks, spare_rows=12)
