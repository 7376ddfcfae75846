"""The tickets that could not be taken, each with its likely answers one click away."""

import zlib
from collections.abc import Sequence

import streamlit as st

from rmcdp.dispatch.tickets.questions import OpenQuestion
from rmcdp.session.ticket_feed import TicketFeed
from rmcdp.ui.orders.importing.columns import short
from rmcdp.ui.widgets.text import escape_markdown

_ASKED = {
    "order": "Which order is it for?",
    "truck": "Which truck is it?",
    "plant": "Which plant is it?",
    "unreadable": "Correct it in the export.",
}
_OTHERS = {"order": "Another order", "plant": "Another plant"}


def ticket_questions(feed: TicketFeed, questions: Sequence[OpenQuestion]) -> None:
    for place, question in enumerate(questions):
        # With the text in the key, a click cannot go to a question that has taken this one's place.
        key = f"ticket-question-{place}-{zlib.crc32(question.text.encode())}"
        with st.container(border=True, gap="xsmall"):
            asked = f" **{_ASKED[question.kind]}**" if question.kind in _ASKED else ""
            st.markdown(f":orange[:material/help:] {escape_markdown(question.text)}{asked}")
            _replies(feed, question, key)


def _replies(feed: TicketFeed, question: OpenQuestion, key: str) -> None:
    def choose() -> None:
        if (place := st.session_state[key]) is not None:
            feed.answer(question, question.other_replies[place])

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for place, reply in enumerate(question.replies):
            label = escape_markdown(short(reply.label, 45))
            st.button(label, key=f"{key}-{place}-{label}", on_click=feed.answer, args=(question, reply))
        if question.other_replies:
            other = _OTHERS.get(question.kind, "Another truck")
            st.selectbox(
                other,
                range(len(question.other_replies)),
                index=None,
                format_func=lambda place: question.other_replies[place].label,
                key=key,
                on_change=choose,
                placeholder=other,
                label_visibility="collapsed",
                width=240,
            )
