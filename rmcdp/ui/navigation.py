"""The dashboard's pages. Their routes are public: people bookmark them."""

import streamlit as st

from rmcdp.dayfile.bundled import ROOT

_PAGES = {
    "plan": ("Plan", "view_timeline"),
    "orders": ("Orders", "edit_note"),
    "week": ("Week", "calendar_view_week"),
    "during_the_day": ("During the day", "schedule"),
    "what_if": ("What if", "tune"),
    "how_many_trucks": ("How many trucks", "local_shipping"),
    "compare": ("Compare", "leaderboard"),
    "set_up": ("Set-up", "settings"),
}


def page(name: str) -> st.Page:
    """Give the page with this script in pages/, for `st.page_link` and `st.switch_page`."""
    title, icon = _PAGES[name]
    return st.Page(
        ROOT / "pages" / f"{name}.py",
        title=title,
        icon=f":material/{icon}:",
        url_path=name.replace("_", "-"),
        default=name == "plan",
    )


def all_pages() -> list[st.Page]:
    return [page(name) for name in _PAGES]
