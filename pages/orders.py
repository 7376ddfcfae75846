"""The day's orders, plants and trucks, and the other saved days."""

import streamlit as st

from rmcdp.ui.orders.on_screen import save_on_screen
from rmcdp.ui.orders.saved_days import FIRST_TAB, IMPORT_TAB, TAB_KEY, saved_days
from rmcdp.ui.orders.set_up import is_being_set_up, set_up
from rmcdp.ui.orders.settings import plant_settings
from rmcdp.ui.orders.table import orders_table
from rmcdp.ui.session import workspace
from rmcdp.ui.sheet_import import sheet_import

current = workspace().current
if is_being_set_up(current):
    set_up(current)
else:
    orders, plant, sheet, days = st.tabs(
        [FIRST_TAB, "Plant settings", IMPORT_TAB, "Saved days and samples"], key=TAB_KEY, on_change="rerun"
    )
    with orders:
        orders_table(current)
    with plant:
        plant_settings(current)
    with sheet:
        sheet_import()
    if days.open:
        with days:
            saved_days(workspace())
save_on_screen()
