"""Review stays out of the menu until there is something to review."""

import streamlit as st

from rmcdp.review import past_tickets
from rmcdp.review.actual import has_observed_times
from rmcdp.ui.navigation import page
from rmcdp.ui.session import workspace

_IS_USED = "review-is-used"
_LOOKED_FROM = "review-looked-from"


def has_something_to_review() -> bool:
    """The other days are looked at once for each day that is opened. Once in the menu, the page stays there."""
    days, state = workspace(), st.session_state
    if not state.get(_IS_USED):
        state[_IS_USED] = has_observed_times(days.current.work.day) or bool(past_tickets.dates_kept(days.folder))
    if not state[_IS_USED] and state.get(_LOOKED_FROM) != days.current.key:
        listed = days.entries(wait=False)
        summaries = (day.summary for day in listed if day.summary and not day.summary.is_sample)
        state[_IS_USED] = any(summary.has_observed_times for summary in summaries)
        state[_LOOKED_FROM] = days.current.key if all(day.is_read for day in listed) else None
    return bool(state[_IS_USED])


def link_to_learning() -> None:
    st.page_link(page("review"), label="Learn drives and rush hours from your tickets", query_params={"tab": "learn"})
