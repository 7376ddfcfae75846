"""What stands above every page: which day is open, and whether it is safe."""

from pathlib import Path

import streamlit as st

from rmcdp.model.faults import counted
from rmcdp.session.titles import day_title
from rmcdp.session.upkeep import keep_up
from rmcdp.session.workspace import Workspace
from rmcdp.solvers.jit import availability
from rmcdp.store.news import News
from rmcdp.ui.jobs import tab_jobs
from rmcdp.ui.orders.sample_notice import sample_notice
from rmcdp.ui.other_screens.server import OPEN_TO_ALL, is_open_to_all
from rmcdp.ui.session import DAY_PARAMETER, workspace
from rmcdp.ui.tabs.following import begin_page, follow_other_tabs
from rmcdp.ui.widgets.text import escape_markdown

_HERE = Path(__file__).parent


def frame(*, shows_plan: bool = True) -> None:
    """Draw the top of a page. One that shows no plan is left in peace when another tab plans."""
    tab_jobs().begin_page()
    days = workspace()
    keep_up(tab_jobs(), days)
    begin_page(News.ANY if shows_plan else News.DAY)
    # With the day in the address, each tab comes back to its own after a refresh.
    if st.query_params.get(DAY_PARAMETER) != days.current.key:
        st.query_params[DAY_PARAMETER] = days.current.key
    # One container whatever it holds, so that the page below keeps its place and its focus.
    with st.container(key="frame", gap="xsmall"):
        st.html(_HERE / "style.css")
        _heading(days)
        follow_other_tabs()
        _troubles(days)
        _warning_to_hide(OPEN_TO_ALL if is_open_to_all() else None, "no-password", ":material/lock_open:")
        if shows_plan:
            _warning_to_hide(availability.notice(), "search-notice", ":material/build:")
        sample_notice(days)
        while days.notices:
            st.toast(escape_markdown(days.notices.pop(0)), duration="long")


def _heading(days: Workspace) -> None:
    draft = days.current.draft
    orders = counted(draft.order_count, "order")
    saved = ":red[**not saved**]" if days.current.unsaved else "saved"
    with st.container(key="day-heading", gap=None):
        st.markdown(f"**{escape_markdown(day_title(draft))}** &ensp; :gray[{orders} ·] :gray[{saved}]")
        st.html(f"<script>{(_HERE / 'finish_typing.js').read_text('utf-8')}</script>", unsafe_allow_javascript=True)


def _troubles(days: Workspace) -> None:
    for day in days.unsaved:
        message = (
            f'"{day_title(day.draft)}" could not be saved in {days.folder.path}: {day.unsaved}. The last saved version '
            "is unharmed, and your changes stay in this tab. Keep it open and make room, or download the day file."
        )
        st.error(escape_markdown(message), icon=":material/save:")
    if days.unsaved:
        st.button("Try saving again")
    for warning in days.current.warnings:
        st.warning(escape_markdown(warning), icon=":material/warning:")
    if days.current.warnings:
        st.button("Understood", on_click=days.current.warnings.clear)


def _warning_to_hide(warning: str | None, name: str, icon: str) -> None:
    is_hidden = f"{name}-read"
    if warning and not st.session_state.get(is_hidden):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(escape_markdown(warning), icon=icon)
            st.button("Hide", key=f"hide-{name}", on_click=st.session_state.update, args=({is_hidden: True},))
