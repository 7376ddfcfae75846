"""Letting the user say which column of a ticket export is which."""

import zlib

import streamlit as st

from rmcdp.session.ticket_feed import TICKET_COLUMNS
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.columns.memory import with_remembered
from rmcdp.sheets.orders.order_row import Choices
from rmcdp.sheets.tickets.columns import corrected
from rmcdp.sheets.tickets.vocabulary import TICKET_FIELDS
from rmcdp.ui import session
from rmcdp.ui.orders.importing.columns import choose_field


def columns_were_chosen(layout: Layout, *, is_needed: bool) -> bool:
    """Draw the form. Once it is sent, the columns are remembered for every export with these headings."""
    key = f"ticket-columns-{zlib.crc32(repr(layout.columns).encode())}"
    with st.expander("Which column is which", expanded=is_needed), st.form(key, border=False):
        with st.container(horizontal=True):
            chosen = [choose_field(layout, column, key, TICKET_FIELDS) for column in layout.columns]
        sent = st.form_submit_button("Use these columns", type="primary" if is_needed else "secondary")
    if sent:
        changed = {new.index: new.field for new, old in zip(chosen, layout.columns, strict=True) if new != old}
        layout = corrected(layout, changed)
        session.set_preference(TICKET_COLUMNS, with_remembered(layout, Choices(), session.preference(TICKET_COLUMNS)))
    return sent
