"""The table of orders, with its problems beside it."""

import streamlit as st

from rmcdp.dayfile.fields import BY_PLANT, ORDER_FIELDS, cell_keys, split_key
from rmcdp.dayfile.files import day_to_text
from rmcdp.editor.draft import Draft
from rmcdp.editor.edits import with_typed_orders
from rmcdp.editor.row_reader import CellFault, short
from rmcdp.editor.sample_parts import is_sample
from rmcdp.editor.site_book.book import SiteBook
from rmcdp.model.faults import counted
from rmcdp.session.open_day import OpenDay
from rmcdp.session.workspace import Workspace
from rmcdp.store.folder import file_stem
from rmcdp.ui.orders.editing.grid import Rows
from rmcdp.ui.orders.editing.inputs import columns_for, draft_table, in_use, more_columns
from rmcdp.ui.orders.known_sites import filled_in, filled_notice, known_site_picker
from rmcdp.ui.orders.summary import summary
from rmcdp.ui.orders.travel import fill_button
from rmcdp.ui.session import notify
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.undo import undo_button

_PROBLEMS_WITHOUT_SCROLLING = 4
_HOW_TO = "Type or paste new orders below the last one. To delete a row, tick its left edge and press Delete."
_HOW_TO_PLANTS = " Under each plant goes the drive from it. A plant that is left empty does not serve the site."
_OF_SEVERAL_PLANTS = [name for name, field in ORDER_FIELDS.items() if field.of_several_plants]


def orders_table(days: Workspace) -> None:
    current = days.current
    draft, book = current.draft, days.site_book.catch_up(but_not=current.key)
    table, side = st.columns([5, 2] if draft.has_one_plant else [9, 2], gap="medium")
    with table:
        with st.container(horizontal=True, vertical_alignment="center"):
            undo_button("orders-undo")
            _download(current)
            shown = _shown_fields(draft, book, more_columns("orders"))
            known_site_picker(current, book)
        keys = cell_keys(shown, draft.plant_names)

        def change(draft: Draft, rows: Rows) -> Draft:
            changed, cleared = with_typed_orders(draft, rows, keys)
            if cleared:
                whose = short(cleared[0]) + (f" and {len(cleared) - 1} more" if len(cleared) > 1 else "")
                notify(f"Typed over: {whose}. Notes and other hidden cells are cleared; Undo brings them back.")
            return filled_in(current, changed, draft, days.site_book.catch_up(but_not=current.key))

        columns = columns_for(keys, ORDER_FIELDS, draft.units, name_plants=not draft.has_one_plant)
        draft_table(current, "orders-table", "rows", columns, change, rows_in_sight=(13, 13), spare_rows=20)
        st.caption(_HOW_TO + ("" if draft.has_one_plant else _HOW_TO_PLANTS))
    with side:
        reading = current.reading
        with st.container(gap="xsmall"):
            fill_button(current, "orders")
            filled_notice(current)
        if reading.day is None:
            _problems(reading.problems, shown)
        else:
            summary(current, reading.day)
        for note in reading.notes:
            st.caption(escape_markdown(note))
        used = in_use(draft.rows).difference(shown)
        if hidden := [field.label.lower() for name, field in ORDER_FIELDS.items() if name in used]:
            st.caption(f"Under More columns, some orders also have: {', '.join(hidden)}.")


def _shown_fields(draft: Draft, book: SiteBook, more: bool) -> list[str]:
    """A travel time overrides the distance and a pour rate the unload time, so neither may do that unseen.

    Nor may the site book fill in a cell unseen.
    """
    plants = ("", *draft.plant_names)
    keys = () if is_sample(draft) else map(split_key, {key for site in book.sites for key in site.cells})
    remembered = {field for field, plant in keys if plant in plants} - {"position"}
    used = in_use(draft.rows) | remembered
    if draft.has_one_plant:
        everyday = [
            "name",
            "demand",
            "distance",
            "unload_minutes",
            "requested",
            "travel_minutes",
            "pour_rate",
            "position",
        ]
        optional = {"travel_minutes", "pour_rate"}
    else:
        everyday = ["name", "demand", "requested", "unload_minutes", "pour_rate", *reversed(BY_PLANT), "position"]
        optional = {"pour_rate", "distance"}
    optional |= {"position"} - in_use(draft.plants)
    shown = [*(name for name in everyday if name in used or name not in optional), "on_hold"]
    shown += remembered & {"note"}
    unused = set(_OF_SEVERAL_PLANTS) - used if draft.has_one_plant else set()
    return [*shown, *(name for name in ORDER_FIELDS if more and name not in shown and name not in unused)]


def _download(current: OpenDay) -> None:
    def latest() -> str:
        current.sync()
        return day_to_text(current.work.day)

    st.download_button(
        "Download day file",
        latest,
        f"{file_stem(current.work.day)}.json",
        "application/json",
        icon=":material/download:",
        disabled=current.reading.day is None and not current.unsaved,
        help="Mend the problems first." if current.reading.day is None else None,
        on_click="ignore",
    )


def _problems(problems: tuple[CellFault, ...], shown: list[str]) -> None:
    st.markdown(f"**{counted(len(problems), 'problem')} to mend**")
    long = len(problems) > _PROBLEMS_WITHOUT_SCROLLING
    with st.container(key="problems", height=440 if long else "content", border=False, gap="xsmall"):
        for problem in problems:
            st.error(escape_markdown(problem.text) + _where(problem, shown))


def _where(problem: CellFault, shown: list[str]) -> str:
    if problem.table != "rows":
        return "" if problem.field == "dispatched" else " *See Plant settings.*"
    return " *See More columns.*" if problem.field in ORDER_FIELDS.keys() - shown else ""
