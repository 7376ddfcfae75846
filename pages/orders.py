"""The day's orders, and the other saved days."""

import streamlit as st

from rmcdp.ui.orders.editing.on_screen import save_on_screen
from rmcdp.ui.orders.importing.tab import sheet_import
from rmcdp.ui.orders.saved_days import FIRST_TAB, IMPORT_TAB, TAB_KEY, saved_days
from rmcdp.ui.orders.site_book import site_book_tab
from rmcdp.ui.orders.table import orders_table
from rmcdp.ui.orders.travel import map_tab
from rmcdp.ui.session import view, workspace
from rmcdp.ui.set_up.first_steps import is_being_set_up, set_up
from rmcdp.ui.widgets.backlog import site_book_backlog

current = workspace().current
if is_being_set_up(current):
    set_up(current)
else:
    site_book_backlog(workspace())
    titles = [FIRST_TAB, IMPORT_TAB, "Map and travel times", "Site book", "Saved days and samples"]
    orders, sheet, places, book, days = st.tabs(titles, key=TAB_KEY, on_change="rerun")
    with orders:
        orders_table(workspace())
    with sheet:
        sheet_import()
    if places.open:
        with places:
            map_tab(current)
    if book.open or days.open:
        view().note_other_days_drawn()
    if book.open:
        with book:
            site_book_tab(workspace())
    if days.open:
        with days:
            saved_days(workspace())
save_on_screen()
