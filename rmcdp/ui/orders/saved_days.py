"""Starting, opening and tidying days."""

import datetime
from collections.abc import Callable
from functools import partial

import streamlit as st

from rmcdp.dayfile.files import day_from_bytes
from rmcdp.dayfile.samples import sample_days
from rmcdp.model.faults import InputError, counted
from rmcdp.model.limits import MAX_FILE_BYTES
from rmcdp.session.titles import day_title
from rmcdp.session.workspace import Workspace, in_date_order
from rmcdp.store.day_index import ListedDay
from rmcdp.ui.support.backup import backup_and_restore
from rmcdp.ui.support.bug_report import report_a_problem
from rmcdp.ui.widgets.backlog import list_backlog
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week.order_book import OrderBook

TAB_KEY = "orders-tab"
FIRST_TAB = "Orders"
IMPORT_TAB = "Import a sheet"
_DIALOG = "saved-days-dialog"
_PER_PAGE = 8
_FAULTS_SHOWN = 20


def saved_days(days: Workspace) -> None:
    listing, starting = st.columns([5, 2], gap="medium")
    with listing:
        with st.container():
            _refusal()
            _undo_delete(days)
        _list(days)
        _deleted(days)
        backup_and_restore(days)
        report_a_problem()
        st.caption(escape_markdown(f"Every change is saved at once, in {days.folder.path / 'days'}"))
    with starting:
        _new_day(days)
        with st.container(border=True):
            _open_file(days)
            _samples(days)
    if dialog := st.session_state.get(_DIALOG):
        dialog()


def _attempt(action: Callable[[], None], *, then_show_orders: bool = False) -> Callable[[], None]:
    """A button's callback, whose refusal is shown above the list."""

    def callback() -> None:
        try:
            action()
        except InputError as error:
            st.session_state["refusal"] = [fault.message for fault in error.faults]
        else:
            if then_show_orders:
                st.session_state[TAB_KEY] = FIRST_TAB

    return callback


def _refusal() -> None:
    if messages := st.session_state.pop("refusal", None):
        lines = [f"- {escape_markdown(message)}" for message in messages[:_FAULTS_SHOWN]]
        if len(messages) > _FAULTS_SHOWN:
            lines.append(f"- and {len(messages) - _FAULTS_SHOWN:,} more")
        st.error("\n".join(["**That did not work. The day on screen is unchanged.**", *lines]))


def _title(entry: ListedDay) -> str:
    return day_title(entry.summary) if entry.summary else entry.key


def _list(days: Workspace) -> None:
    entries = in_date_order(days.entries(wait=False), datetime.date.today())
    list_backlog(days, entries, "Until then, a search by site may miss some.")
    if len(entries) > _PER_PAGE:
        wanted = st.text_input("Find a day", placeholder="Find by name, date or site", label_visibility="collapsed")
        entries = [entry for entry in entries if wanted.strip().casefold() in _findable(entry)]
        if not entries:
            st.info("No saved day matches.")
    rows = st.container(gap="xsmall")
    pages = -(-len(entries) // _PER_PAGE)
    first = (st.pagination(pages) - 1) * _PER_PAGE if pages > 1 else 0
    for entry in entries[first : first + _PER_PAGE]:
        with rows.container(key=f"saved-{entry.key}", border=True, horizontal=True, vertical_alignment="center"):
            _row(days, entry if entry.is_read else days.index.read(entry.key))


def _findable(entry: ListedDay) -> str:
    sites = entry.summary.site_names if entry.summary else ()
    return " ".join([entry.key, _title(entry), *sites]).casefold()


def _row(days: Workspace, entry: ListedDay) -> None:
    key, is_open = entry.key, entry.key == days.current.key
    if entry.summary is None:
        st.markdown(f":red-badge[Cannot be opened] {escape_markdown(entry.problem or '')}", width="stretch")
    else:
        when = days.folder.saved_at(key)
        orders = counted(entry.summary.order_count, "order")
        orders += f", {entry.summary.volume:,.0f} {entry.summary.volume_unit}" if entry.summary.volume else ""
        orders += f", saved {when.day} {when:%b %H:%M}" if when else ", not saved"
        badge = " :blue-badge[On screen]" if is_open else ""
        badge += " :orange-badge[Sample]" if entry.summary.is_sample else ""
        st.markdown(f"**{escape_markdown(_title(entry))}** &ensp; :gray[{orders}]{badge}", width="stretch")
        st.button("Open", f"open-{key}", on_click=_attempt(lambda: days.open(key), then_show_orders=True))
        st.button("Copy", f"copy-{key}", on_click=_open_dialog, args=(_copy_dialog, days, key, entry.summary.date))
        st.button(
            "Rename", f"rename-{key}", on_click=_open_dialog, args=(_rename_dialog, days, key, entry.summary.name)
        )

    def delete() -> None:
        days.delete(key)
        st.session_state["just-deleted"] = entry

    st.button("Delete", f"delete-{key}", on_click=_attempt(delete))


def _open_dialog(dialog: Callable[..., None], *arguments: object) -> None:
    """It is kept in the session, so that it stays open when its click is refused."""
    st.session_state[_DIALOG] = partial(dialog, *arguments)


def _close_dialog() -> None:
    st.session_state.pop(_DIALOG, None)


@st.dialog("Copy to a new date", on_dismiss=_close_dialog)
def _copy_dialog(days: Workspace, key: str, date: str | None) -> None:
    today = datetime.date.today()
    after = min(datetime.date.fromisoformat(date), today.replace(year=9000, day=1)) if date else today
    with st.form("copy-day", border=False):
        chosen = st.date_input("Date of the copy", max(today, after + datetime.timedelta(1)), format="YYYY-MM-DD")
        st.caption("The orders and the set-up are copied. Loads that have left are not.")
        if st.form_submit_button("Make the copy", type="primary"):
            _attempt(lambda: days.copy(key, chosen))()
            _close_dialog()
            st.rerun()


@st.dialog("Rename", on_dismiss=_close_dialog)
def _rename_dialog(days: Workspace, key: str, name: str) -> None:
    with st.form("rename-day", border=False):
        chosen = st.text_input("New name", name)
        if st.form_submit_button("Save the name", type="primary"):
            _attempt(lambda: days.rename(key, chosen.strip()))()
            _close_dialog()
            st.rerun()


def _undo_delete(days: Workspace) -> None:
    entry = st.session_state.get("just-deleted")
    if entry is not None and entry.key in days.folder.saved(deleted=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(escape_markdown(f'"{_title(entry)}" is deleted.'))
            st.button("Undo delete", icon=":material/undo:", on_click=_attempt(lambda: days.restore(entry.key)))


def _deleted(days: Workspace) -> None:
    if entries := {entry.key: _title(entry) for entry in days.entries(deleted=True, wait=False)}:
        with st.expander("Deleted days"), st.container(horizontal=True, vertical_alignment="bottom"):
            key = st.selectbox("Deleted day", list(entries), format_func=entries.__getitem__)
            st.button("Bring back", on_click=_attempt(lambda: days.restore(key)))


def _new_day(days: Workspace) -> None:
    def start() -> None:
        days.open_or_begin(st.session_state["new-name"].strip(), st.session_state["new-date"])

    with st.form("new-day", clear_on_submit=True):
        st.markdown(
            "**New day**", help="It starts with no orders and your own plants and trucks as last changed, on any day."
        )
        date, name = st.columns(2)
        date.date_input("For", _next_date_to_begin(days), key="new-date", format="YYYY-MM-DD")
        name.text_input("Called", key="new-name", placeholder="optional")
        st.form_submit_button(
            "Start a new day", type="primary", width="stretch", on_click=_attempt(start, then_show_orders=True)
        )


def _next_date_to_begin(days: Workspace) -> datetime.date:
    """Today, or if that has a day already, the next working day that has none."""
    book = OrderBook(days, wait=False)
    date = book.today
    while book.keys_on(date) or not (date == book.today or book.is_working_day(date)):
        date += datetime.timedelta(1)
    return date


def _open_file(days: Workspace) -> None:
    # A new key empties the box, so that the same file can be opened again.
    turn = st.session_state.get("day-files-opened", 0)
    key = f"day-file-{turn}"

    def open_it() -> None:
        if (file := st.session_state[key]) is not None:
            st.session_state["day-files-opened"] = turn + 1
            warnings: list[str] = []
            days.add(day_from_bytes(file.getvalue(), file.name, warnings.append))
            days.current.warnings += [warning for warning in warnings if warning not in days.current.warnings]

    with st.container(key="day-file"):
        st.file_uploader(
            "**Open a day file**",
            "json",
            key=key,
            max_upload_size=MAX_FILE_BYTES // 10**6,
            on_change=_attempt(open_it, then_show_orders=True),
        )


def _samples(days: Workspace) -> None:
    samples = {day.name: day for day in sample_days()}

    def open_it() -> None:
        name, st.session_state["sample"] = st.session_state["sample"], None
        if name is not None:
            days.add(samples[name])

    st.selectbox(
        "**Open a sample**",
        list(samples),
        index=None,
        key="sample",
        placeholder="Choose a sample",
        on_change=_attempt(open_it, then_show_orders=True),
    )
    st.caption("A file or a sample opens as a day of its own. Yours stay in the list.")
