"""The drivers' hours: for all trucks, and for single ones."""

import streamlit as st

from rmcdp.dayfile.fields import SHIFT_KEYS, TRUCK_FIELDS
from rmcdp.editor.edits import has_rows_of_several_trucks, with_row_for_each_truck
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.orders.editing.inputs import action, columns_for, draft_table
from rmcdp.ui.orders.objective import setting_boxes

_BOXES = {
    "Shift": ("shift.max_minutes",),
    "Break": ("shift.break_minutes", "shift.break_from", "shift.break_by"),
    "Pay": ("shift.min_paid_minutes", "shift.overtime_after_minutes"),
}


def drivers_hours(current: OpenDay) -> None:
    st.caption(
        "A shift runs from the first loading, or the drive to it, until the truck is home. Any box may stay empty."
    )
    widths = [len(names) for names in _BOXES.values()]
    for column, (title, names) in zip(st.columns(widths, border=True), _BOXES.items(), strict=True):
        with column:
            st.markdown(f"**{title}**")
            with st.container(horizontal=True):
                setting_boxes(current, *names)
    _single_trucks(current)


def _single_trucks(current: OpenDay) -> None:
    draft = current.draft
    with st.container(horizontal=True, vertical_alignment="center"):
        if not draft.has_plain_fleet:
            st.markdown("**Single trucks**", width="content")
            st.caption("An empty cell means the hours above. A Break of 0 means none.", width="content")
        if has_rows_of_several_trucks(draft):
            label = "Other hours for single trucks" if draft.has_plain_fleet else "A row for each truck"
            action(current, label, with_row_for_each_truck, icon=":material/add:", type="tertiary")
        elif draft.has_plain_fleet and "count" not in draft.trucks[0].cells:
            st.caption("To give single trucks other hours, first say how many you have, under Plants and trucks.")
    if draft.has_plain_fleet:
        return
    columns = {
        "number": st.column_config.TextColumn("Truck", disabled=True, alignment="right"),
        "count": st.column_config.TextColumn("Trucks", disabled=True, alignment="right"),
    }
    if all(row.cells.get("count", "1") == "1" for row in draft.trucks):
        del columns["count"]
    else:
        columns["number"]["label"] = TRUCK_FIELDS["number"].label
    columns |= columns_for(["driver", "from", "until", *SHIFT_KEYS], TRUCK_FIELDS, draft.units, name_plants=False)
    draft_table(current, "drivers-table", "trucks", columns, rows_in_sight=(1, 10), spare_rows=0)
