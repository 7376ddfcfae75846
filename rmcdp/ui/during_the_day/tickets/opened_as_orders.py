"""An export of tickets that was opened as an order sheet."""

import streamlit as st

from rmcdp.session.ticket_feed import Upload
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.tickets.columns import is_ticket_export
from rmcdp.ui.during_the_day.tickets.following import HANDED_OVER
from rmcdp.ui.navigation import page

_OFFER = (
    "**These are tickets, not orders:** each row is a load, with its truck and its times. "
    "Taken as tickets, they show what has left. Your orders stay as they are."
)


def offer_as_tickets(layout: Layout, content: bytes, name: str, key: str) -> bool:
    """Offer the right way in. Returns whether the sheet should be kept from the orders."""
    if not _is_export(layout, key):
        return False
    st.info(_OFFER, icon=":material/receipt_long:")
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Take them as the open day's tickets", type="primary"):
            st.session_state[HANDED_OVER] = Upload(content, name)
            st.switch_page(page("during_the_day"))
        st.page_link(page("review"), label="Learn from past days, on Review", icon=":material/fact_check:")
        return not st.toggle("Make orders of them instead", key=f"{key}-as-orders")


@st.cache_data(max_entries=8, show_spinner=False)
def _is_export(_layout: Layout, key: str) -> bool:
    return is_ticket_export(_layout.table)
