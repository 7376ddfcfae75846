"""Pumps, rush hours, and any further list of a day that is typed into a plain table."""

from collections.abc import Callable

import streamlit as st

from rmcdp.dayfile.fields import LISTS
from rmcdp.editor.draft import Draft, further_lists
from rmcdp.editor.renaming import with_pumps
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.orders.editing.grid import Rows
from rmcdp.ui.orders.editing.inputs import columns_for, draft_table
from rmcdp.ui.review.finding import link_to_learning

_TABLE_PIXELS = 760


def pumps(current: OpenDay) -> None:
    _table(current, "pumps", with_pumps)
    st.caption(
        "A row for each pump. Then name it in the orders that need it, under More columns, Pump. It is on one pour "
        "at a time, from its set-up until it has moved on."
    )


def rush_hours(current: OpenDay) -> None:
    _table(current, "traffic")
    st.caption(
        "A row for each time of day at which driving takes longer, such as from 7:00 to 9:00 by 50 percent. "
        "In the orders, give the travel times of clear roads."
    )
    link_to_learning()


def other_lists(current: OpenDay) -> None:
    for name in further_lists():
        if name not in ("pumps", "traffic"):
            opened = st.session_state.setdefault(f"{name}-shown-{current.key}", bool(current.draft.table(name)))
            with st.expander(LISTS[name].noun.capitalize(), expanded=opened):
                _table(current, name)


def _table(current: OpenDay, name: str, change: Callable[[Draft, Rows], Draft] | None = None) -> None:
    fields = further_lists()[name]
    columns = columns_for(list(fields), fields, current.draft.units, name_plants=False)
    with st.container(width=_TABLE_PIXELS):
        draft_table(current, f"{name}-table", name, columns, change, rows_in_sight=(5, 10), spare_rows=6)
