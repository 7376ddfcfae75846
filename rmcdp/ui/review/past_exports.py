"""Reading exports of past days, so that there is something to learn from at once."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from streamlit.typing import UploadedFile

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.tickets.questions import Matches
from rmcdp.dispatch.tickets.ticket import Export, combined, plain
from rmcdp.editor.sample_parts import is_sample
from rmcdp.model.faults import InputError, counted
from rmcdp.model.limits import MAX_PLANTS
from rmcdp.review import past_tickets
from rmcdp.review.learning.past_exports import past_loads, unknown_plants
from rmcdp.review.learning.seen_loads import SeenLoad
from rmcdp.review.learning.words import basis
from rmcdp.review.saved import LEARNING_DATES, sites_on
from rmcdp.session.ticket_feed import TICKET_COLUMNS, TICKET_NAMES
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.columns.memory import recalled
from rmcdp.sheets.files.extents import MAX_SHEET_BYTES
from rmcdp.sheets.source import SHEET_ENDINGS
from rmcdp.sheets.tickets.reading import open_export, read_tickets
from rmcdp.sheets.tickets.vocabulary import TICKET_FIELDS
from rmcdp.ui import session
from rmcdp.ui.during_the_day.tickets.columns import columns_were_chosen
from rmcdp.ui.week.steps import attempt
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.measure import listed

_TURN = "past-exports-kept"
_MOST_FILES_REMEMBERED = 100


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
        day = days.current.work.day
        if exports := _read(files, day):
            _offer(_with_plants_named(combined(exports), day), day)
        _what_is_kept()


def _read(files: Sequence[UploadedFile], day: Day) -> list[Export]:
    """A file that cannot be read is named, and does not stop the others."""
    exports, layouts = [], []
    for file in files:
        layout, export = _read_file(file.file_id, session.preference(TICKET_COLUMNS), day.model_dump_json(), file, day)
        if isinstance(export, Export):
            exports.append(export)
        else:
            st.error(escape_markdown(export))
        layouts += [(isinstance(export, Export), layout)] if layout else []
    if layouts:
        was_read, layout = min(layouts, key=lambda entry: entry[0])
        if columns_were_chosen(layout, is_needed=not was_read):
            st.rerun()
    return exports


@st.cache_resource(max_entries=_MOST_FILES_REMEMBERED, ttl="1h", show_spinner="Reading the tickets…")
def _read_file(
    file_id: str, columns: object, day_text: str, _file: UploadedFile, _day: Day
) -> tuple[Layout | None, Export | str]:
    """Give the file's columns, and its tickets or why there are none. A long export is not read at every click."""
    layout = None
    try:
        sheet = open_export(_file.getvalue(), _file.name)
        remembered = recalled(sheet.layout, columns, TICKET_FIELDS)
        layout = remembered[0] if remembered else sheet.layout
        if unsure := [column for column in layout.columns if not column.sure]:
            return layout, f"{_file.name}: say below which time {unsure[0].label} holds."
        return layout, read_tickets(sheet._replace(layout=layout), _day)
    except InputError as error:
        return layout, str(error)


def _with_plants_named(export: Export, day: Day) -> Export:
    """Ask which plant each of the export's names means. What was answered during a day is the first choice."""
    plants, answered = [plant.name for plant in day.plants], Matches.of(session.preference(TICKET_NAMES)).plants
    meant = {}
    with st.container(horizontal=True):
        for name in unknown_plants(export, day)[:MAX_PLANTS]:
            known = answered.get(plain(name))
            meant[name] = st.selectbox(
                escape_markdown(f'The plant "{name}" is'),
                plants,
                plants.index(known) if known in plants else None,
                key=f"past-export-plant-{name}",
                placeholder="none of mine",
                width=220,
            )
    tickets = (replace(ticket, plant=meant.get(ticket.plant) or ticket.plant) for ticket in export.tickets)
    return replace(export, tickets=tuple(tickets))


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
