"""Background work as the pages see it: this tab's jobs, and a progress bar with Stop."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import streamlit as st

from rmcdp.session.jobs import QUEUE, BackgroundJob, Priority
from rmcdp.session.tab_jobs import TabJobs
from rmcdp.ui.internals.connection import connection_check
from rmcdp.ui.tabs.following import rerun_if_behind
from rmcdp.ui.widgets.text import escape_markdown

_POLL_SECONDS = 0.25


def tab_jobs() -> TabJobs:
    if "jobs" not in st.session_state:
        st.session_state["jobs"] = TabJobs(connection_check())
    return st.session_state["jobs"]


def awaited() -> AbstractContextManager[None]:
    """Wrap a short search that the page runs itself, so that background work gives way to it."""
    return QUEUE.running(Priority.AWAITED)


@st.fragment(run_every=1)
def redraw_when_done(job: BackgroundJob[Any], meanwhile: Callable[[], None] = lambda: None) -> None:
    """Draw the page again once the job has ended, without holding it up. Until then `meanwhile` draws each second."""
    if job.done():
        st.rerun()
    meanwhile()


def follow(job: BackgroundJob[Any], status: Callable[[], tuple[float, str]], key: str = "stop") -> None:
    """Show progress and Stop until the job ends. `status` gives the share done and a plain text, and may draw."""
    if job.done(_POLL_SECONDS):
        return
    slot = st.empty()
    with slot.container(horizontal=True, vertical_alignment="center"):
        bar = st.empty()
        st.button("Stop", key=key, on_click=job.stop, icon=":material/stop_circle:")
    while True:
        share, text = status()
        bar.progress(min(max(share, 0.0), 1.0), escape_markdown(text))
        if job.done(_POLL_SECONDS):
            break
        rerun_if_behind()
    slot.empty()
