"""Reading the tickets again as the day goes on. The browser says when, so that nothing moves under the user's hands."""

import streamlit as st

from rmcdp.session.ticket_feed import TicketFeed
from rmcdp.ui import session
from rmcdp.ui.during_the_day.clock.ticking import run_again_after
from rmcdp.ui.during_the_day.kept import saved_tolerance
from rmcdp.ui.jobs import awaited

TICKETS = "Tickets"
HANDED_OVER = "tickets-handed-over"
"""An `Upload` that was opened on another page."""
_IS_DUE, _FILES_CHANGED = "tickets-are-due", "ticket-files-changed"
_WATCH_SECONDS = 10


def ticket_feed() -> TicketFeed:
    """Give this tab's feed for the open day."""
    key, feed = st.session_state.get("ticket-feed", (None, None))
    if key != session.day_key():
        feed = TicketFeed(session.workspace(), saved_tolerance())
        st.session_state["ticket-feed"] = session.day_key(), feed
    feed.tolerance = saved_tolerance()
    return feed


def follow_tickets() -> None:
    """Take in what is new, before the day is drawn."""
    feed, files_changed = ticket_feed(), st.session_state.pop(_FILES_CHANGED, False)
    with awaited():
        if upload := st.session_state.pop(HANDED_OVER, None):
            feed.take_upload(upload)
            st.session_state["live-task"] = TICKETS
        else:
            feed.keep_up(files_changed=files_changed)


@st.fragment
def watch_files() -> None:
    """Only this part runs while the files stay as they are."""
    if st.session_state.pop(_IS_DUE, False) and ticket_feed().has_new_files():
        st.session_state[_FILES_CHANGED] = True
        st.rerun()
    with st.container(key="ticket-watch"):
        run_again_after(_WATCH_SECONDS, "tickets", _IS_DUE)
