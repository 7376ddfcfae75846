"""The Site book tab."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from rmcdp.dayfile.fields import cell_keys
from rmcdp.editor.draft import Row, filled
from rmcdp.editor.site_book.book import BOOK_FIELDS, ORDER_NOTE, SiteBook
from rmcdp.editor.site_book.edits import with_edits, with_imported
from rmcdp.editor.site_book.sheet import sites_from_sheet
from rmcdp.model.faults import InputError, counted
from rmcdp.reports.site_book import site_book_workbook
from rmcdp.session.workspace import Workspace
from rmcdp.sheets.files.extents import MAX_SHEET_BYTES
from rmcdp.sheets.source import SHEET_ENDINGS
from rmcdp.sheets.values import fold
from rmcdp.ui import session
from rmcdp.ui.orders.editing.grid import Rows, grid
from rmcdp.ui.orders.editing.inputs import columns_for, in_use
from rmcdp.ui.widgets.text import escape_markdown

_MESSAGES, _TURN, _EDITED, _BEFORE = "book-messages", "books-imported", "book-edited", "book-before"
_MOST_LINES = 30


def site_book_tab(days: Workspace) -> None:
    draft = days.current.draft
    book = days.site_book.catch_up().in_units(draft.units)
    with st.container(horizontal=True, vertical_alignment="center"):
        nothing_to_undo = _BEFORE not in st.session_state
        st.button("Undo", "undo-book", icon=":material/undo:", disabled=nothing_to_undo, on_click=_undo, args=(days,))
        content = partial(site_book_workbook, book, draft.plant_names)
        st.download_button("Export", content, "site-book.xlsx", icon=":material/download:", on_click="ignore")
        with st.popover("Import", icon=":material/upload:"):
            _import_box(days)
        wanted = st.text_input("Find a site", placeholder="Find a site", label_visibility="collapsed", width=260)
        st.markdown(f"**{counted(len(filled(book.sites)), 'site')}**")
    lines = [*filter(None, [days.site_book.warning]), *st.session_state.get(_MESSAGES, ()), *book.problems()]
    # Always there, so that the table below keeps its place and its focus.
    with st.container(height=130 if len(lines) > 3 else "content", border=False):
        if lines:
            more = [f"… and {len(lines) - _MOST_LINES:,} more."] if len(lines) > _MOST_LINES else []
            st.warning("  \n".join(map(escape_markdown, [*lines[:_MOST_LINES], *more])))
    _table(days, book, fold(wanted))
    st.caption(
        "Type one of these names into an order, and the rest is filled in. The book learns times from your saved days, "
        "but no notes: only a site note from here goes onto new orders. What you type here stays as you typed it, "
        "and changes no saved day."
    )


def _table(days: Workspace, book: SiteBook, wanted: str) -> None:
    draft, edited = days.current.draft, st.session_state.setdefault(_EDITED, set())

    def rows() -> list[Row]:
        sites = days.site_book.read().in_units(draft.units).sites
        return [site for site in sites if wanted in fold(site.name) or site.id in edited]

    def on_edit(seen: Rows, typed: Rows) -> None:
        # A row that is being typed stays in sight, although it may not match the search.
        before = {row.id: row.cells for row in seen}
        edited.update(row.id for row in typed if wanted and before.get(row.id) != row.cells)
        _change(days, lambda book: with_edits(book, seen, typed))

    unused = {ORDER_NOTE, *([] if draft.has_one_plant else ["distance"])} - in_use(book.sites)
    keys = cell_keys([name for name in BOOK_FIELDS if name not in unused], draft.plant_names)
    columns = columns_for(keys, BOOK_FIELDS, draft.units, name_plants=not draft.has_one_plant)
    marked = {site.id: site.cells.keys() - book.sound_cells(site).keys() for site in book.sites}
    grid("book-table", draft.units, rows, columns, on_edit, marked=marked, rows_in_sight=(13, 13), spare_rows=14)


def _change(days: Workspace, change: Callable[[SiteBook], SiteBook]) -> bool:
    before = days.site_book.read()
    try:
        days.site_book.change(lambda book: change(book.in_units(days.current.draft.units)))
    except InputError as error:
        st.session_state[_MESSAGES] = [str(error)]
        return False
    st.session_state[_MESSAGES], st.session_state[_BEFORE] = [], (before, days.site_book.read())
    return True


def _undo(days: Workspace) -> None:
    before, after = st.session_state[_BEFORE]
    if days.site_book.read().sites == after.in_units(days.site_book.read().units).sites:
        _change(days, lambda _: before)
    else:
        st.session_state[_MESSAGES] = ["The book has changed again since, so that cannot be undone."]
    del st.session_state[_BEFORE]


def _import_box(days: Workspace) -> None:
    # A new key empties the box, so that the same file can be imported again.
    turn = st.session_state.get(_TURN, 0)
    key = f"book-file-{turn}"

    def take() -> None:
        if (file := st.session_state[key]) is None:
            return
        st.session_state[_TURN] = turn + 1
        try:
            found = sites_from_sheet(file.getvalue(), file.name, session.settings_day())
        except InputError as error:
            st.session_state[_MESSAGES] = [str(error)]
            return
        if _change(days, lambda book: with_imported(book, found.rows)):
            session.notify(f"{counted(len(found.rows), 'site')} imported.")
            st.session_state[_MESSAGES] = found.remarks

    st.file_uploader(
        "A sheet with a row for each site",
        SHEET_ENDINGS,
        key=key,
        max_upload_size=MAX_SHEET_BYTES // 10**6,
        on_change=take,
    )
