"""Every page follows what other tabs save, and a click on a page that has fallen behind is refused."""

from pathlib import Path

import streamlit as st

from rmcdp.session.jobs import QUEUE
from rmcdp.store.news import News
from rmcdp.ui.internals.clicks import watch_clicks
from rmcdp.ui.session import view

_SCRIPT = Path(__file__).with_name("following.js").read_text("utf-8")
_REFUSED = (
    "**Your click was not carried out:** another tab had just made a change that this page did not show. "
    "Look again, and click once more if it is still right."
)
_WAITING = "**Another tab has made a change.** It will show when you have finished typing, or click elsewhere."
_IN_TABLE = "cursor-is-in-a-table"


def begin_page(shows: News) -> None:
    """Take in what other tabs saved. `shows` names the parts of the day that the page is about to draw."""
    view().catch_up(shows)


def follow_other_tabs() -> None:
    """Say so if a click was refused, and from now on draw the page again whenever it falls behind."""
    with st.container(key="other-tabs", gap="xsmall"):
        _watch()
        if view().refused:
            with st.container(key="refused-click", horizontal=True, vertical_alignment="center", wrap=False):
                st.error(_REFUSED, icon=":material/sync_problem:")
                st.button("OK", key="refusal-read")


def rerun_if_behind() -> None:
    """Draw again after another tab's change. A page that waits for long work must ask, as its browser cannot."""
    if view().is_behind():
        st.rerun()


def cursor_is_in_a_table() -> bool:
    """Whether the user last typed into a table, or was in one when the page followed another tab."""
    return bool(st.session_state.get(_IN_TABLE))


def note_cursor(*, in_table: bool) -> None:
    st.session_state[_IN_TABLE] = in_table


# With a timed fragment, the page also runs again as soon as a restarted server is back, which revives its buttons.
@st.fragment(run_every=24 * 3600)
def _watch() -> None:
    """The browser sends `check` when the data folder has changed, with what the user is in the middle of."""
    watcher = st.components.v2.component("following", js=_SCRIPT)
    check = watcher(key="tab-watcher", on_check_change=lambda: None).check
    if not check or not view().is_behind():
        return
    # While the orders have problems a page shows only those, and a form on it would lose its text.
    if check["typing"] or (check["formBegun"] and view().days.current.has_problems_on_disk()):
        with st.container(key="waiting-to-follow"):
            st.info(_WAITING, icon=":material/sync:")
    else:
        note_cursor(in_table=check["inTable"])
        st.rerun()


def _admit(clicked: list[str]) -> bool:
    QUEUE.note_click()
    note_cursor(in_table=False)
    return view().admit(clicked)


watch_clicks(on_draw=lambda control: view().note_drawn(control), admit=_admit)
