"""Reading exports of past days, so that there is something to learn from at once."""

import datetime

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.tickets.ticket import Export, combined
from rmcdp.editor.sample_parts import is_sample
from rmcdp.model.faults import InputError, counted
from rmcdp.review import past_tickets
from rmcdp.review.learning.past_exports import past_loads
from rmcdp.review.learning.seen_loads import SeenLoad
from rmcdp.review.learning.words import basis
from rmcdp.review.saved import LEARNING_DATES, sites_on
from rmcdp.sheets.files.extents import MAX_SHEET_BYTES
from rmcdp.sheets.source import SHEET_ENDINGS
from rmcdp.sheets.tickets.reading import open_export, read_tickets
from rmcdp.ui import session
from rmcdp.ui.week.steps import attempt
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import listed

_TURN = "past-exports-kept"


def past_exports(*, is_open: bool) -> None:
    days = session.workspace()
    # A new key empties the box and folds it away once the tickets are kept.
    turn = st.session_state.get(_TURN, 0)
    with st.expander("Read past exports", expanded=is_open, key=f"past-exports-box-{turn}"):
        if is_sample(days.current.draft):
            st.caption("A sample learns from its own tickets alone. Open one of your own days to read your exports.")
            return
        files = st.file_uploader(
            "Tickets of any past days, from the batch computer or the trucks' tracking. No day is changed by them.",
            SHEET_ENDINGS,
            accept_multiple_files=True,
            key=f"past-exports-{turn}",
            max_upload_size=MAX_SHEET_BYTES // 10**6,
        )
        day, exports = days.current.work.day, []
        for file in files:
            try:
                exports.append(_export(file.getvalue(), file.name, day, f"past-export-{file.file_id}"))
            except InputError as error:
                st.error(escape_markdown(str(error)))
        if exports:
            _offer(combined(exports), day)
        _what_is_kept()


def _export(content: bytes, name: str, day: Day, key: str) -> Export:
    return read_tickets(open_export(content, name), day)


def _offer(export: Export, day: Day) -> None:
    days, by_date = session.workspace(), export.by_date()
    undated = None
    if None in by_date:
        undated = st.date_input("The tickets have no date. They are of", None, format="YYYY-MM-DD", width=300)
    dates = {date.isoformat() for date in sorted(filter(None, [*by_date, undated]))[-LEARNING_DATES:]}
    loads, remarks = past_loads(export, day, sites_on(days.folder, days.entries(), dates), undated)
    for remark in remarks:
        st.warning(escape_markdown(remark))
    if export.notices:
        st.caption(escape_markdown("\n".join(export.notices)))
    if not loads:
        st.info("No ticket here has two times that could be learned from.")
        return
    st.markdown(f"**{_between([load.date for load in loads])}:** {basis(loads)}")
    st.button(
        f"Learn from {counted(len(loads), 'ticket')}", type="primary", on_click=attempt, args=[lambda: _keep(loads)]
    )


def _keep(loads: list[SeenLoad]) -> str:
    new = past_tickets.keep(session.workspace().folder, loads)
    st.session_state[_TURN] = st.session_state.get(_TURN, 0) + 1
    return f"{counted(new, 'ticket')} added." + (
        f" {len(loads) - new:,} had been read before." if new < len(loads) else ""
    )


def _between(dates: list[str]) -> str:
    first, last = (datetime.date.fromisoformat(pick(dates)) for pick in (min, max))
    return " to ".join(dict.fromkeys(f"{date.day} {date:%b %Y}" for date in (first, last)))


def _what_is_kept() -> None:
    folder = session.workspace().folder
    if not (dates := past_tickets.dates_kept(folder)):
        return
    if unreadable := past_tickets.unreadable_dates(folder, dates[-LEARNING_DATES:]):
        st.warning(f"What was kept of {listed(unreadable)} cannot be read. Read the export of that again.")

    def forget() -> str:
        past_tickets.forget(folder)
        return "The past exports are forgotten."

    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"Exports of {counted(len(dates), 'day')} are kept: {_between(dates)}.", width="content")
        with st.popover("Forget them"):
            st.markdown(
                "Your days and their figures stay as they are. To get the tickets back, read the exports again."
            )
            st.button("Forget all past exports", on_click=attempt, args=[forget])
