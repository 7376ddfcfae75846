"""Taking orders from a spreadsheet: a file or pasted text in, what was understood, then replace or add."""

import hashlib
from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from rmcdp.model.day import Day
from rmcdp.model.day import Site1 as Site
from rmcdp.model.faults import InputError, counted
from rmcdp.model.formats import upgrade
from rmcdp.reports.listing import shown
from rmcdp.reports.order_sheet import orders_listing, template_workbook
from rmcdp.sheets.checking import with_sites
from rmcdp.sheets.decoding import CODE_PAGES
from rmcdp.sheets.layout import Layout, best_layout
from rmcdp.sheets.order_row import Choices
from rmcdp.sheets.orders import Orders, read_orders
from rmcdp.sheets.source import open_sheet, other_worksheets_notice
from rmcdp.ui import session
from rmcdp.ui.orders.saved_days import FIRST_TAB, TAB_KEY
from rmcdp.ui.sheet_columns import choose_columns, remember_columns
from rmcdp.ui.text import plain

_TURN = "sheets-imported"


def sheet_import() -> None:
    day = session.settings_day()
    source = _source(day)
    if source is None:
        return
    content, name = source
    key = f"sheet-{hashlib.sha256(content).hexdigest()[:16]}"
    try:
        layout = _worksheet(content, name, key)
    except InputError as error:
        st.error(plain(str(error)))
        return
    layout, choices = choose_columns(layout, f"{key}-{layout.table.name}")
    orders = read_orders(layout, day, choices)
    if orders.faults:
        heading = f"**{counted(len(orders.faults), 'problem')} to mend first.** Your day is unchanged."
        if any(fault.field == "columns" for fault in orders.faults):
            heading += " Say above which column is which."
        st.error(_listed(heading, [fault.message for fault in orders.faults]))
    else:
        _offer(layout, choices, day, orders)


def _source(day: Day) -> tuple[bytes, str] | None:
    # New keys empty both boxes after an import.
    turn = st.session_state.get(_TURN, 0)
    left, middle, right = st.columns([3, 3, 1.3], gap="medium")
    file = left.file_uploader(
        "**Open a sheet**", ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"], key=f"sheet-file-{turn}"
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
        "Each order needs a site, a volume, a distance or travel time, an unload time and a requested time. "
        "Headings may be in English, French, German, Spanish or Portuguese. Nothing changes until you confirm."
    )
    return None


@st.cache_resource(max_entries=4, show_spinner="Reading the sheet…")
def _opened(content: bytes, name: str, encoding: str | None) -> list[Layout]:
    return open_sheet(content, name, encoding)


def _worksheet(content: bytes, name: str, key: str) -> Layout:
    layouts = _opened(content, name, None)
    best = best_layout(layouts)
    if guess := best.table.guessed_encoding:
        pages = list(dict.fromkeys([guess, *CODE_PAGES]))
        label = "If accents look wrong, choose another alphabet"
        page = st.selectbox(
            label, pages, format_func=lambda one: CODE_PAGES.get(one, one), key=f"{key}-page", width=360
        )
        return best if page == guess else _opened(content, name, page)[0]
    if len(layouts) == 1:
        return best
    by_name = {layout.table.name: layout for layout in layouts}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = by_name[st.selectbox("Worksheet", list(by_name), layouts.index(best), key=f"{key}-tab", width=260)]
        if others := other_worksheets_notice(chosen, layouts):
            st.caption(plain(others))
    return chosen


def _offer(layout: Layout, choices: Choices, day: Day, orders: Orders) -> None:
    names, count = session.order_names(), counted(len(orders.sites), "order")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{count} understood.**", width="content")
        label = f"Replace the day's {counted(len(names), 'order')}" if names else "Use these orders"
        st.button(label, type="primary", on_click=_take, args=(layout, choices, orders.sites, True))
        added = _offer_to_add(layout, choices, day, names) if names else orders
    renamed = [f"If you add: {notice}" for notice in added.notices if notice not in orders.notices]
    if notices := [*orders.notices, *(renamed if added.sites else [])]:
        table, remarks = st.columns([3, 2])
        remarks.info(_listed("**Please check**", notices))
    else:
        table = st.container()
    with table:
        _preview(orders.day or day)


def _offer_to_add(layout: Layout, choices: Choices, day: Day, names: list[str]) -> Orders:
    added = read_orders(layout, day, choices, names)
    current = session.current_day()
    try:
        if current is not None:
            with_sites(day, [*(site.to_json() for site in upgrade(current).sites), *(row.fields for row in added.rows)])
    except InputError as error:
        st.caption(plain(f"They cannot be added. {error.faults[0].message}"))
    else:
        st.button("Add to the day's orders", on_click=_take, args=(layout, choices, added.sites, False))
    return added


def _take(layout: Layout, choices: Choices, sites: Sequence[Site], replace: bool) -> None:
    session.import_orders(sites, replace)
    remember_columns(layout, choices)
    session.notify(f"{counted(len(sites), 'order')} {'imported' if replace else 'added'}.")
    st.session_state[_TURN] = st.session_state.get(_TURN, 0) + 1
    st.session_state[TAB_KEY] = FIRST_TAB


def _preview(day: Day) -> None:
    listing = orders_listing(day)
    table = pd.DataFrame([[shown(entry) for entry in row] for row in listing.rows], columns=list(listing.headings))
    st.dataframe(table.loc[:, (table != "").any()], hide_index=True)


def _listed(heading: str, lines: Sequence[str]) -> str:
    return "\n".join([heading, *(f"- {plain(' '.join(line.split()))}" for line in lines)])
