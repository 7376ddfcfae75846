"""The papers of the plan on screen: downloads, call-in times and messages to copy."""

from datetime import datetime
from functools import partial

import pandas as pd
import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.reports.contents import MAX_LEAD_MINUTES, USUAL_LEAD_MINUTES, Papers
from rmcdp.reports.export import export, file_name
from rmcdp.reports.listing import Listing, shown
from rmcdp.session.open_day import OpenDay
from rmcdp.store.memory import PRINTED
from rmcdp.store.work import same_to_plan
from rmcdp.ui.jobs import awaited
from rmcdp.ui.session import preference, set_preference, workspace

_LEAD = "lead_minutes"
_MESSAGES_IN_SIGHT, _MOST_MESSAGES = 8, 30
_DOWNLOADS = (
    ("Print all (PDF)", "papers", ".pdf", "print", "Loading list, call-in times, run sheets and site arrivals."),
    ("Workbook (Excel)", "papers", ".xlsx", "table", "All the papers, and the orders. It can be imported again."),
    ("Loading list (CSV)", "loading-list", ".csv", "download", "One row for each load, for a batching program."),
    ("Plan (JSON)", "plan", ".json", "download", "For other programs, and for rmcdp check."),
)


@st.fragment
def papers(day: Day, plan: Plan) -> None:
    saved = workspace().current
    downloads = st.container(horizontal=True)
    drivers, sites = st.columns(2, gap="medium")
    with drivers:
        st.markdown("**Driver call-in**")
        made = Papers(day, plan, _lead_minutes(), _plan_made(saved))
        _show(made.call_ins())
    with sites:
        st.markdown("**Messages for the sites**")
        st.caption("Point at a message and click the icon in its corner to copy it.")
        _messages(made.messages())
    for label, what, ending, icon, about in _DOWNLOADS:
        # Programs read the CSV by its columns, so the plan's time goes into its name.
        stamp = f"-made-{_plan_made(saved):%m%d-%H%M}" if ending == ".csv" and made.made else ""
        downloads.download_button(
            label,
            partial(_latest_papers, saved, made.lead_minutes, ending),
            file_name(day, what, stamp + ending),
            help=about,
            icon=f":material/{icon}:",
            type="primary" if ending == ".pdf" else "secondary",
            on_click="ignore",
        )


def _messages(messages: dict[str, str]) -> None:
    """A box for each would make a large day's page slow."""
    sites = list(messages)
    if len(sites) > _MOST_MESSAGES:
        sites = [st.selectbox("Site", sorted(sites), key="message-site")]
    with st.container(height=420 if len(sites) > _MESSAGES_IN_SIGHT else "content", gap="xsmall"):
        for site in sites:
            st.code(messages[site], language=None, wrap_lines=True)


def _latest_papers(saved: OpenDay, lead_minutes: int, ending: str) -> bytes:
    """Made at the click, from the day as it is saved then: another tab may have changed it meanwhile."""
    with awaited():
        saved.sync()
        kept, day = saved.accepted(), saved.reading.day
        if saved.gone or kept is None or day is None or not same_to_plan(kept[0], day):
            raise InputError("The day was changed in another tab. Update the plan first.")
        saved.remember(PRINTED, True)
        return export(Papers(day, kept[1], lead_minutes, _plan_made(saved)), ending)


def _plan_made(saved: OpenDay) -> datetime | None:
    return saved.work.accepted.made if saved.work.accepted else None


def _lead_minutes() -> int:
    saved = preference(_LEAD)
    usable = type(saved) is int and 0 <= saved <= MAX_LEAD_MINUTES
    return st.number_input(
        "Minutes before the first load",
        min_value=0,
        max_value=MAX_LEAD_MINUTES,
        value=saved if usable else USUAL_LEAD_MINUTES,
        step=5,
        key=_LEAD,
        width=230,
        on_change=lambda: set_preference(_LEAD, st.session_state[_LEAD]),
    )


def _show(listing: Listing) -> None:
    rows = [[shown(entry) for entry in row] for row in listing.rows]
    st.dataframe(pd.DataFrame(rows, columns=list(listing.headings)), hide_index=True)
