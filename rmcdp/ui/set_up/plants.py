"""The plants, the roads between them and their stops."""

from collections.abc import Sequence

import streamlit as st

from rmcdp.dayfile.fields import PLANT_FIELDS, STOP_FIELDS, cell_keys
from rmcdp.dayfile.format_1 import ONLY_PLANT
from rmcdp.editor.draft import Draft, Row, filled
from rmcdp.editor.edits import with_another_plant
from rmcdp.editor.renaming import plant_renamings, with_plants
from rmcdp.editor.sample_parts import is_sample
from rmcdp.editor.site_book.edits import with_plants_renamed
from rmcdp.model.faults import InputError
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.orders.editing.inputs import action, box, columns_for, draft_table, in_use
from rmcdp.ui.orders.travel import fill_button
from rmcdp.ui.session import notify, workspace

_EVERYDAY = ("opens", "closes", "output_per_hour", "step_minutes")
_SHOWN_ELSEWHERE = ("name", "position", "travel_minutes", "mixes")


def plant_boxes(current: OpenDay, *, is_first_set_up: bool = False) -> None:
    """Show the boxes of a day with one plant."""
    named = [] if filled(current.draft.plants)[0].name == ONLY_PLANT else ["name"]
    for name in (*named, *_EVERYDAY):
        if not is_first_set_up or name != "step_minutes":
            plant_box(current, name)
    _add_button(current)


def rare_plant_boxes(current: OpenDay) -> None:
    """On a day with one plant, show a box for each field that has no other place."""
    for name, field in PLANT_FIELDS.items() if current.draft.has_one_plant else ():
        if name not in (*_EVERYDAY, *_SHOWN_ELSEWHERE) and not field.of_several_plants:
            plant_box(current, name)


def plant_box(current: OpenDay, name: str) -> None:
    def change(draft: Draft, text: str) -> Draft:
        return _with_plants(draft, [row.with_cells({name: text}) for row in filled(draft.plants)])

    box(current, f"plant-{name}", PLANT_FIELDS[name], filled(current.draft.plants)[0].cells.get(name, ""), change)


def _with_plants(draft: Draft, rows: Sequence[Row]) -> Draft:
    """The site book follows a plant's new name."""
    changed, book = with_plants(draft, rows), workspace().site_book
    if (names := plant_renamings(draft, changed)) and book.read().sites and not is_sample(draft):
        try:
            book.change(lambda sites: with_plants_renamed(sites, names))
        except InputError as error:
            notify(str(error))
    return changed


def _add_button(current: OpenDay) -> None:
    action(current, "Add a plant", with_another_plant, icon=":material/add:", type="tertiary")


def plant_tables(current: OpenDay) -> None:
    draft = current.draft
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Plants**", width="content")
        _add_button(current)
    keys = [name for name in PLANT_FIELDS if name not in ("travel_minutes", "mixes")]
    columns = columns_for(keys, PLANT_FIELDS, draft.units, name_plants=False)
    draft_table(current, "plants-table", "plants", columns, _with_plants, spare_rows=1)
    if len(draft.plant_names) > 1:
        _between_plants(current)


def _between_plants(current: OpenDay) -> None:
    draft = current.draft
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Minutes between plants**", width="content")
        st.caption("One direction is enough. Where there is none, no empty truck is sent between the two.")
    keys = cell_keys(["travel_minutes"], draft.plant_names)
    columns = {"name": st.column_config.TextColumn("From", width=200, disabled=True)}
    columns |= columns_for(keys, PLANT_FIELDS, draft.units, name_plants=True)
    draft_table(current, "between-table", "plants", columns, rows_in_sight=(2, 10), spare_rows=0)
    fill_button(current, "plants")


def stops_table(current: OpenDay) -> None:
    draft = current.draft
    st.markdown("**Plant stops**", help="Times at which nothing is loaded, such as lunch or a repair.")
    named = not draft.has_one_plant or "plant" in in_use(draft.stops)
    keys = [name for name in STOP_FIELDS if named or name != "plant"]
    columns = columns_for(keys, STOP_FIELDS, draft.units, name_plants=False)
    draft_table(current, "stops-table", "stops", columns, rows_in_sight=(3, 4), spare_rows=1)
