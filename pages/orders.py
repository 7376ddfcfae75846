"""The day's orders and plant settings, and the other saved days."""

import streamlit as st

from rmcdp.ui.orders.plant import plant_settings
from rmcdp.ui.orders.saved_days import FIRST_TAB, TAB_KEY, saved_days
from rmcdp.ui.orders.table import orders_table
from rmcdp.ui.session import workspace
from rmcdp.ui.sheet_import import sheet_import

orders, plant, sheet, days = st.tabs(
    [FIRST_TAB, "Plant settings", "Import a sheet", "Saved days and samples"], key=TAB_KEY, on_change="rerun"
)
with orders:
    orders_table(workspace().current)
with plant:
    plant_settings(workspace().current)
with sheet:
    sheet_import()
if days.open:
    with days:
        saved_days(workspace())
