"""The papers of the plan on screen: downloads, call-in times and messages to copy."""

from datetime import datetime
from functools import partial

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.extras import contact
from rmcdp.model.faults import InputError, shortened
from rmcdp.model.plan import Plan
from rmcdp.reports.contents import Papers
from rmcdp.reports.export import export, file_name
from rmcdp.reports.selection import papers_by_name
from rmcdp.session.open_day import OpenDay
from rmcdp.store.memory import PRINTED
from rmcdp.store.work import same_to_plan
from rmcdp.ui.jobs import awaited
from rmcdp.ui.session import workspace
from rmcdp.ui.widgets.call_in import call_in, lead_minutes
from rmcdp.ui.widgets.text import escape_markdown

_LONGEST_PAPER_NAME = 40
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
        call_in(day, plan)
    made = Papers(day, plan, lead_minutes(), _plan_made(saved))
    with sites:
        st.markdown("**Messages for the sites**")
        st.caption("Point at a message and click the icon in its corner to copy it.")
        _messages(made)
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
        if ending == ".pdf":
            # Listing the papers means making them all, so that waits until the list is asked for.
            choice = downloads.popover("Print one", icon=":material/print:", key="print-one", on_change="rerun")
            if choice.open:
                with choice:
                    _one_paper(saved, made)


def _one_paper(saved: OpenDay, made: Papers) -> None:
    name = st.selectbox("Paper", list(papers_by_name(made)), key="one-paper", width=380)
    st.download_button(
        f"Print {escape_markdown(shortened(name, _LONGEST_PAPER_NAME))}",
        partial(_latest_papers, saved, made.lead_minutes, ".pdf", name),
        file_name(made.day, name.lower(), ".pdf"),
        type="primary",
        on_click="ignore",
    )


def _messages(made: Papers) -> None:
    """A box for each would make a large day's page slow."""
    messages = made.messages()
    sites = list(messages)
    if len(sites) > _MOST_MESSAGES:
        sites = [st.selectbox("Site", sorted(sites), key="message-site")]
    with st.container(height=420 if len(sites) > _MESSAGES_IN_SIGHT else "content", gap="xsmall"):
        contacts = {site: contact(made.orders.sites[site]) for site in sites}
        for site in sites:
            # Every message gets a line once one has, or a phone number would seem to be for those below it too.
            if any(contacts.values()):
                st.text(" · ".join(filter(None, (site, contacts[site]))))
            st.code(messages[site], language=None, wrap_lines=True)


def _latest_papers(saved: OpenDay, lead: int, ending: str, only: str | None = None) -> bytes:
    """Made at the click, from the day as it is saved then: another tab may have changed it meanwhile."""
    with awaited():
        saved.sync()
        kept, day = saved.accepted(), saved.reading.day
        if saved.gone or kept is None or day is None or not same_to_plan(kept[0], day):
            raise InputError("The day was changed in another tab. Update the plan first.")
        saved.remember(PRINTED, True)
        return export(Papers(day, kept[1], lead, _plan_made(saved)), ending, only)


def _plan_made(saved: OpenDay) -> datetime | None:
    return saved.work.accepted.made if saved.work.accepted else None
