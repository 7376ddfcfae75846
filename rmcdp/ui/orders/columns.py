"""Which columns the table of orders shows."""

from collections.abc import Sequence

import streamlit as st

from rmcdp.dayfile.fields import BY_PLANT, ORDER_FIELDS, split_key
from rmcdp.editor.draft import STATE, Draft
from rmcdp.editor.sample_parts import is_sample
from rmcdp.editor.site_book.book import SiteBook
from rmcdp.ui.orders.editing.inputs import in_use
from rmcdp.ui.orders.editing.on_screen import on_screen

IN_OTHER_CELLS = ("on_hold", "will_call", "plus")
"""These have no column of their own: State shows the first two, and Volume the last."""
_GROUPS = {
    "Mix and pump": ("mix", "follows", "pumps"),
    "Customer and note": ("customer", "phone", "reference", "note"),
    "Pour speed": ("pour_rate", "spacing_minutes", "stand_minutes", "paused_until"),
    "Time limits": ("finish_by", "max_gap_minutes", "max_idle_minutes", "setting_minutes"),
    "Route": (*BY_PLANT, "speed", "position", "plants", "split"),
}
_THE_REST = "Trucks and priority"
_SHOWN_ONCE_USED = ("mix", "follows", "pumps", "customer", "phone", "reference")


def group_of(field: str) -> str:
    return next((group for group, fields in _GROUPS.items() if field in fields), _THE_REST)


def chosen_groups() -> list[str]:
    """Ask which further columns to show. A few at a time fit the screen."""
    groups = [*_GROUPS, _THE_REST]
    return st.pills(
        "Columns to show",
        groups,
        selection_mode="multi",
        default=groups[0],
        key=on_screen().key("column-groups"),
        label_visibility="collapsed",
        persist_state="session",
    )


def shown_fields(draft: Draft, book: SiteBook, groups: Sequence[str]) -> list[str]:
    """List the table's columns. Those that were asked for come straight after Site, where they are in sight."""
    used = in_use(draft.rows)
    everyday = _everyday_fields(draft, book)
    unwanted = {*everyday, *IN_OTHER_CELLS}
    if draft.has_one_plant:
        unwanted |= {name for name, field in ORDER_FIELDS.items() if field.of_several_plants} - used
    in_order = dict.fromkeys([*(name for fields in _GROUPS.values() for name in fields), *ORDER_FIELDS])
    asked = [name for name in in_order if name not in unwanted and group_of(name) in groups]
    return list(dict.fromkeys(["name", *asked, *everyday, *(name for name in _SHOWN_ONCE_USED if name in used)]))


def _everyday_fields(draft: Draft, book: SiteBook) -> list[str]:
    """A travel time overrides the distance and a pour rate the unload time, so neither may do that unseen.

    Nor may the site book fill in a cell unseen.
    """
    plants = ("", *draft.plant_names)
    keys = () if is_sample(draft) else map(split_key, {key for site in book.sites for key in site.cells})
    remembered = {field for field, plant in keys if plant in plants} - {"position"}
    used = in_use(draft.rows) | remembered
    if draft.has_one_plant:
        everyday = ["name", "demand", "distance", "unload_minutes", "requested", "travel_minutes", "pour_rate"]
        optional = {"travel_minutes", "pour_rate"}
    else:
        everyday = ["name", "demand", "requested", "unload_minutes", "pour_rate", *reversed(BY_PLANT)]
        optional = {"pour_rate", "distance"}
    optional |= {"position"} - in_use(draft.plants)
    shown = [name for name in (*everyday, "position") if name in used or name not in optional]
    return [*shown, STATE, *remembered & {"note"}]
