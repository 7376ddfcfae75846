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
    "review": ("Review", "fact_check"),
    "set_up": ("Set-up", "settings"),
}


def page(name: str, *, is_listed: bool = True) -> st.Page:
    """Give the page with this script in pages/, for `st.page_link` and `st.switch_page`."""
    title, icon = _PAGES[name]
    return st.Page(
        ROOT / "pages" / f"{name}.py",
        title=title,
        icon=f":material/{icon}:",
        url_path=name.replace("_", "-"),
        default=name == "plan",
        visibility="visible" if is_listed else "hidden",
    )


def all_pages(*, lists_review: bool = True) -> list[st.Page]:
    """A page that is not listed is still reached by its address and by links."""
    return [page(name, is_listed=lists_review or name != "review") for name in _PAGES]
