"""Opening or watching an export of tickets, and what came of reading it."""

import datetime

import streamlit as st

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.tickets.merging import TakenTickets
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.session import running_clock
from rmcdp.session.ticket_feed import TicketFeed, Upload
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.files.extents import MAX_SHEET_BYTES
from rmcdp.sheets.source import SHEET_ENDINGS
from rmcdp.ui import session
from rmcdp.ui.during_the_day.live_day import ABOUT_HOLDING, LiveDay, faults_shown
from rmcdp.ui.during_the_day.tickets.columns import columns_were_chosen
from rmcdp.ui.during_the_day.tickets.following import TICKETS, ticket_feed, watch_files
from rmcdp.ui.during_the_day.tickets.questions import ticket_questions
from rmcdp.ui.other_screens.server import is_open_to_all
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.wording.holding import held_orders

_FORM = "tickets"
_QUESTIONS_SHOWN, _QUESTIONS_IN_THE_PANEL = 2, 20
_STALE_MINUTES = 30
_NEEDS_PASSWORD = "Anyone on the network can open this dashboard. Set a password on Set-up to have a file watched."
_SAMPLE = "This sample comes with a batch computer's tickets. Set the time, say to 09:00, and they are read up to then."


def tickets_panel(live: LiveDay) -> None:
    feed = ticket_feed()
    left, right = st.columns(2, gap="medium")
    with left:
        _upload_box(live)
    with right:
        _watch_box(feed)
    if feed.taken:
        _result(feed, feed.taken, live)
    elif not feed.problem:
        st.caption(
            "Each ticket needs an order number or site, a truck and a time. Reading a ticket again only completes it. "
            "Headings may be in English, French, German, Spanish or Portuguese."
        )
    if feed.layout and (feed.taken or feed.problem):
        _columns(feed, feed.layout)


def ticket_news(live: LiveDay) -> None:
    """Draw what needs the dispatcher, whether or not the panel is open."""
    feed, is_open = ticket_feed(), st.session_state.get("live-task") == TICKETS
    if feed.problem:
        advice = f" Say under {TICKETS} which column is which." if feed.needs_columns else ""
        st.error(f"**The tickets were not taken.** {escape_markdown(feed.problem)}{advice}", icon=":material/error:")
    if feed.unplanned:
        _ways_out(feed, feed.unplanned)
    if feed.sample and live.now is None:
        st.info(_SAMPLE, icon=":material/receipt_long:")
    shown = _QUESTIONS_IN_THE_PANEL if is_open else _QUESTIONS_SHOWN
    ticket_questions(feed, feed.questions[:shown])
    if (more := len(feed.questions) - shown) > 0:
        st.caption(f"{counted(more, 'more question')}{'' if is_open else f' under {TICKETS}'}.")
    if feed.is_watching:
        _warn_if_stale(feed, live)
        watch_files()


def _ways_out(feed: TicketFeed, unplanned: Day) -> None:
    with st.container(horizontal=True):
        if held := feed.holding:
            label = f"Put {escape_markdown(held_orders(held))} on hold, and take them"
            st.button(label, type="primary", help=ABOUT_HOLDING, on_click=feed.hold, args=(held.names,))
        if st.button("Take them, and leave the day without a plan", help="Then change its orders or its set-up."):
            session.set_day("tickets read", unplanned)
            st.rerun()


def _warn_if_stale(feed: TicketFeed, live: LiveDay) -> None:
    """A quiet plant writes nothing, so the export is only doubted once loads should have left."""
    if running_clock.followed_time(session.workspace().current) is None or live.now is None or feed.problem:
        return
    written = feed.files[-1].written if feed.files else 0
    since = live.now - (running_clock.local_time().timestamp() - written) / 60
    starts = (load.load_start for load in live.plan.loads if load.dispatched)
    if any(since < start <= live.now - _STALE_MINUTES for start in starts):
        text = f"**{_last_written(feed)}** Loads since then are only assumed from the plan."
        st.warning(text, icon=":material/receipt_long:")


def _last_written(feed: TicketFeed) -> str:
    if not feed.files:
        return "The watched folder has no export of this day yet."
    written = datetime.datetime.fromtimestamp(feed.files[-1].written)
    date = "" if written.date() == running_clock.local_time().date() else f" on {written.day} {written:%b}"
    return f"The export was last written at {written:%H:%M}{date}."


def _upload_box(live: LiveDay) -> None:
    key = live.key(_FORM, "file")

    def take() -> None:
        if file := st.session_state[key]:
            ticket_feed().take_upload(Upload(file.getvalue(), file.name))
            live.start_afresh(_FORM)

    label = "**Open an export** of the batch computer or the trucks' tracking"
    st.file_uploader(label, SHEET_ENDINGS, key=key, on_change=take, max_upload_size=MAX_SHEET_BYTES // 10**6)


def _watch_box(feed: TicketFeed) -> None:
    if feed.is_watching:
        st.markdown(f"**Watching** {escape_markdown(str(feed.watched_path))}")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Stop watching", on_click=feed.stop_watching)
            st.caption(f"{_last_written(feed)} It is read while this page is open.")
    elif feed.sample:
        st.markdown("**This sample has its own tickets.** They are read up to the day's time.")
        st.download_button("See them", feed.sample.read_bytes(), feed.sample.name, on_click="ignore")
    elif is_open_to_all():
        st.caption(_NEEDS_PASSWORD)
    else:
        with st.form("watch-tickets", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
            label = "**Or watch a file or folder** that it writes to"
            typed = st.text_input(label, str(feed.watched_path or ""), placeholder=r"\\BATCH\Export")
            sent = st.form_submit_button("Watch")
        if sent:
            with faults_shown():
                feed.watch(typed)
                st.rerun()


def _result(feed: TicketFeed, taken: TakenTickets, live: LiveDay) -> None:
    source = f" from {escape_markdown(feed.upload.name)}" if feed.upload else ""
    others = f" Left out: {counted(taken.other_days, 'ticket')} of other days." if taken.other_days else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        if not feed.problem:
            st.markdown(f"**{counted(taken.count, 'ticket')}{source} in the day.**{others}", width="content")
        is_set_by_hand = running_clock.followed_time(session.workspace().current) is None
        if is_set_by_hand and taken.latest and taken.latest > (live.now or 0):
            label = f"Go on to the last stamp, {wall_clock(taken.latest)}"
            st.button(label, on_click=lambda: feed.read(is_step=True, to_the_end=True))
        if feed.has_answers:
            about = "Forgets what you said of orders, trucks and plants, so that you are asked again."
            st.button("Forget my answers", type="tertiary", help=about, on_click=feed.forget_answers)
    if taken.notices:
        st.caption(escape_markdown("\n".join(taken.notices)))


def _columns(feed: TicketFeed, layout: Layout) -> None:
    if columns_were_chosen(layout, is_needed=feed.needs_columns):
        feed.read(is_step=True)
        st.rerun()
