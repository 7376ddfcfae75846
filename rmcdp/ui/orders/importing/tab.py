"""Taking orders from a spreadsheet: a file or pasted text in, what was understood, then update, replace or add."""

import datetime
import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.editor.draft import Draft, Row, filled
from rmcdp.editor.importing.merge import Import, Way, imported
from rmcdp.editor.importing.rows import sheet_row, stopped_row, with_plants_of
from rmcdp.editor.sample_parts import is_sample_order
from rmcdp.model.faults import InputError, counted
from rmcdp.model.limits import MAX_ORDERS
from rmcdp.reports.order_sheet import template_workbook
from rmcdp.sheets.columns.layout import Layout, best_layout
from rmcdp.sheets.dating.dated_sheet import DatedSheet
from rmcdp.sheets.files.decoding import CODE_PAGES
from rmcdp.sheets.files.extents import MAX_SHEET_BYTES
from rmcdp.sheets.orders.days import first_opening
from rmcdp.sheets.orders.order_row import Choices, KnownSites
from rmcdp.sheets.orders.plants import plant_names
from rmcdp.sheets.orders.reading import Orders, pick_day, read_orders, sheet_faults
from rmcdp.sheets.source import SHEET_ENDINGS, open_sheet, other_worksheets_notice
from rmcdp.ui import session
from rmcdp.ui.during_the_day.tickets.opened_as_orders import offer_as_tickets
from rmcdp.ui.orders.editing.grid import MARK
from rmcdp.ui.orders.importing.choices import choose_date, choose_in_turn, choose_statuses, choose_usual_times
from rmcdp.ui.orders.importing.columns import choose_columns, remember_columns
from rmcdp.ui.orders.importing.preview import changes_heading, changes_preview, namesake_lines, orders_preview
from rmcdp.ui.orders.saved_days import FIRST_TAB, TAB_KEY
from rmcdp.ui.week.choice import IMPORT, week_link
from rmcdp.ui.widgets.text import escape_markdown

SHEETS_IMPORTED = "sheets-imported"
_DONE = {"replace": "imported", "add": "added"}
_KEEPS = "Your own edits, orders and pins stay wherever the sheet has not changed."
_TWO_POURS = (
    "**These are taken as separate pours.** The day's order stays, unless you replace the orders. "
    "If the two are one pour, delete or hold it afterwards."
)
_LINES_WITHOUT_SCROLLING = 6


def sheet_import() -> None:
    # The editor has pour rates and load sizes whatever the day's format, so the sheet is read for format 2.
    day, draft = session.settings_day(), session.workspace().current.draft
    source = sheet_source(day)
    if source is None:
        return
    if plant_names(day) != draft.plant_names:
        st.warning("The plants have problems. Mend them on the Set-up page, then come back.")
        return
    content, name = source
    key = f"sheet-{hashlib.sha256(content).hexdigest()[:16]}"
    try:
        layout = chosen_worksheet(content, name, key, draft.plant_names)
    except InputError as error:
        st.error(escape_markdown(str(error)))
        return
    key = f"{key}-{layout.table.name}"
    if offer_as_tickets(layout, content, name, key):
        return
    layout, choices = choose_columns(layout, key)
    orders, choices = _settled(layout, day, replace(choices, known=known_sites_of(day, draft)), key)
    if orders.rows:
        _offer(draft, orders, partial(remember_columns, layout, choices))
    else:
        heading = "**This sheet cannot be read yet.** Your day is unchanged."
        if any(fault.field == "columns" for fault in orders.faults):
            heading += " Say above which column is which."
        st.error(listed(heading, [fault.message for fault in orders.faults]))


def known_sites_of(day: Day, draft: Draft) -> list[KnownSites]:
    users_names = {row.name for row in _own_rows(draft)}
    todays = [site.to_json() for site in day.sites if site.name in users_names]
    return [KnownSites("this day's orders", todays), KnownSites("the site book", session.known_sites())]


def _own_rows(draft: Draft) -> list[Row]:
    return [row for row in filled(draft.rows) if not is_sample_order(draft, row)]


def _settled(layout: Layout, day: Day, remembered: Choices, key: str) -> tuple[Orders, Choices]:
    """Each question depends on the answers before it, so the sheet is read again after one that changes anything."""
    bare = replace(remembered, travel=None, unload=None)
    if sheet_faults(layout):
        return read_orders(layout, day, bare), bare
    when = (day.date or datetime.date.today().isoformat(), first_opening(day), plant_names(day))
    # The rows stay in memory while their entry does, so no other rows can have their id.
    sheet = _dated(layout, day, f"{id(layout.body)} {layout.columns} {when}")
    read = partial(pick_day, sheet, day)
    orders, chosen = read(bare), bare
    with st.container(horizontal=True):
        for choose in (choose_date, choose_statuses):
            before, chosen = chosen, choose(orders, chosen, key)
            orders = orders if chosen == before else read(chosen)
        final = choose_usual_times(orders, replace(chosen, travel=remembered.travel, unload=remembered.unload), key)
    final = choose_in_turn(orders, final, key)
    return orders if final == chosen else read(final), final


@st.cache_resource(max_entries=2, show_spinner="Finding the sheet's days…")
def _dated(_layout: Layout, _day: Day, identity: str) -> DatedSheet:
    """A long export is sorted into days once, and not at every click. `identity` stands for the other arguments."""
    return DatedSheet(_layout, _day, None, for_one_day=True)


def sheet_source(day: Day) -> tuple[bytes, str] | None:
    # New keys empty both boxes after an import.
    turn = st.session_state.get(SHEETS_IMPORTED, 0)
    left, middle, right = st.columns([3, 3, 1.3], gap="medium")
    file = left.file_uploader(
        "**Open a sheet**", SHEET_ENDINGS, key=f"sheet-file-{turn}", max_upload_size=MAX_SHEET_BYTES // 10**6
    )
    text = middle.text_area(
        "**Or paste cells**, with their headings",
        height=68,
        key=f"sheet-text-{turn}",
        placeholder="Copy the cells in Excel and paste them here",
        disabled=file is not None,
        persist_state="session",
    )
    right.markdown("**No sheet yet?**")
    right.download_button(
        "Template",
        partial(template_workbook, day),
        "order-sheet.xlsx",
        icon=":material/download:",
        on_click="ignore",
    )
    if file is not None:
        return file.getvalue(), file.name
    if text.strip():
        return text.encode(errors="replace"), "The pasted text"
    # Leaving the box is what sends its text, and a button gives the pointer somewhere to go.
    middle.button("Read the pasted cells")
    st.caption(
        "Each order needs a site, a volume and a time. When the sheet changes, import it again to see what differs. "
        "Headings may be in English, French, German, Spanish or Portuguese. Nothing changes until you confirm."
    )
    return None


@st.cache_resource(max_entries=4, show_spinner="Reading the sheet…")
def _opened(content: bytes, name: str, encoding: str | None, plants: list[str]) -> list[Layout]:
    return open_sheet(content, name, encoding, plants)


def chosen_worksheet(content: bytes, name: str, key: str, plants: list[str]) -> Layout:
    layouts = _opened(content, name, None, plants)
    best = best_layout(layouts)
    if guess := best.table.guessed_encoding:
        pages = list(dict.fromkeys([guess, *CODE_PAGES]))
        label = "If the names look wrong, choose another alphabet"
        page = st.selectbox(
            label, pages, format_func=lambda one: CODE_PAGES.get(one, one), key=f"{key}-page", width=360
        )
        return best if page == guess else _opened(content, name, page, plants)[0]
    if len(layouts) == 1:
        return best
    by_name = {layout.table.name: layout for layout in layouts}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = by_name[st.selectbox("Worksheet", list(by_name), layouts.index(best), key=f"{key}-tab", width=260)]
        if others := other_worksheets_notice(chosen, layouts):
            st.caption(escape_markdown(others))
    return chosen


def _offer(draft: Draft, orders: Orders, remember: Callable[[], None]) -> None:
    sheet = [sheet_row(order, draft.units, plant_names(orders.settings)) for order in orders.rows]
    stopped = [stopped_row(order, draft.units) for order in orders.stopped]

    def outcome(start: Draft, way: Way) -> Import:
        return imported(with_plants_of(start, orders.settings), sheet, way, stopped)

    def take(way: Way) -> None:
        # From the draft as it is at the click: another tab may have changed it.
        current = session.workspace().current
        result = outcome(current.draft, way)
        current.type(result.draft, label=f"import of {counted(len(sheet), 'order')}")
        remember()
        done = changes_heading(result) if way == "update" else f"{counted(len(sheet), 'order')} {_DONE[way]}"
        session.notify(f"{done}. Undo takes it back.")
        st.session_state[SHEETS_IMPORTED] = st.session_state.get(SHEETS_IMPORTED, 0) + 1
        st.session_state[TAB_KEY] = FIRST_TAB

    order_count, update = len(_own_rows(draft)), outcome(draft, "update")
    again = bool(order_count and update.knows_the_sheet)
    if orders.other_date:
        advice = "Its orders would go into the day on screen. For another day, import it on Week."
        st.warning(f"**{escape_markdown(orders.other_date)}** {advice}", icon=":material/event:")
    if len(orders.dates) > 1 or orders.other_date:
        week_link("Import each order into its own day, on Week", IMPORT)
    usual: Way = "update" if again else "add" if order_count else "replace"

    def button(label: str, way: Way, **looks: Any) -> None:
        stands_out = way == usual and not orders.other_date
        st.button(label, type="primary" if stands_out else "secondary", on_click=take, args=(way,), **looks)

    with st.container(horizontal=True, vertical_alignment="center"):
        heading = changes_heading(update) if again else f"{counted(len(sheet), 'order')} understood"
        st.markdown(f"**{heading}.**", width="content")
        if again:
            button("Apply the changes", "update", help=_KEEPS)
        label = f"Replace the day's {counted(order_count, 'order')}" if order_count else "Use these orders"
        button(label, "replace")
        if order_count:
            too_many = f"A day can have at most {MAX_ORDERS} orders." if order_count + len(sheet) > MAX_ORDERS else None
            button("Add to the day's orders", "add", disabled=bool(too_many), help=too_many)
    if lines := namesake_lines(update):
        st.warning(listed(_TWO_POURS, lines))
    notices = [notice for notice in orders.notices if notice != orders.other_date]
    table, side = st.columns([5, 3]) if orders.faults or notices else (st.container(), None)
    with table:
        if again and update.changes:
            changes_preview(update)
        with st.expander("The sheet's orders", expanded=not update.changes) if again else st.container():
            alone = imported(with_plants_of(draft, orders.settings).but(rows=(), rest={}, under_way=None), sheet, "add")
            orders_preview(alone.draft)
    if side:
        long = len(orders.faults) + len(notices) > _LINES_WITHOUT_SCROLLING
        with side, st.container(height=420 if long else "content", border=False):
            _remarks(orders, notices)


def _remarks(orders: Orders, notices: Sequence[str]) -> None:
    if orders.faults:
        heading = f"**To mend.** You can import now: the cells will be marked {MARK} in the orders."
        st.warning(listed(heading, [fault.message for fault in orders.faults]))
    if doubts := [notice for notice in notices if notice not in orders.fills]:
        st.info(listed("**Please check**", doubts))
    for fill in orders.fills:
        st.caption(escape_markdown(fill))


def listed(heading: str, lines: Sequence[str]) -> str:
    return "\n".join([heading, *(f"- {escape_markdown(' '.join(line.split()))}" for line in lines)])
