"""Saying that saved days are still being read in the background."""

import streamlit as st

from rmcdp.model.faults import counted
from rmcdp.session.jobs import BackgroundJob
from rmcdp.session.upkeep import keep_up
from rmcdp.session.workspace import Workspace
from rmcdp.store.day_index import ListedDay
from rmcdp.store.site_book_file import MOST_DAYS_AT_ONCE
from rmcdp.ui.jobs import tab_jobs

_ICON = ":material/hourglass_top:"


def site_book_backlog(days: Workspace) -> None:
    """It has no timer, which could take the cursor out of a table."""
    # Always there, so that what is below keeps its place and its focus.
    with st.container(key="site-book-backlog"):
        left = len(days.site_book.unread(but_not=days.current.key))
        if left > MOST_DAYS_AT_ONCE and not keep_up(tab_jobs(), days, again=True).done():
            st.caption(
                f"{_ICON} The site book is learning from your saved days ({counted(left, 'day')} to go). "
                "Until then it may lack a site, or have an older time for it."
            )


def list_backlog(days: Workspace, listed: list[ListedDay], meanwhile: str) -> None:
    """Say how many days are still being read. `meanwhile` says what the user may miss until then."""
    with st.container(key="list-backlog"):
        if not all(day.is_read for day in listed):
            _until_read(keep_up(tab_jobs(), days, again=True), meanwhile)


@st.fragment(run_every=2)
def _until_read(job: BackgroundJob[bool], meanwhile: str) -> None:
    if job.done() or job.progress == 0:
        st.rerun()
    to_go = f" ({counted(job.progress, 'day')} to go)" if job.progress else ""
    st.caption(f"{_ICON} Reading your saved days{to_go}. {meanwhile}")
