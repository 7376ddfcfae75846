"""Promised against actual, for the open day or a span of days."""

import datetime

import streamlit as st

from rmcdp.model.faults import counted
from rmcdp.reports.management import review_html
from rmcdp.review.actual import has_observed_times
from rmcdp.review.day_review import review_of
from rmcdp.review.saved import reviews_between
from rmcdp.review.words import ReviewText, day_text, span_text
from rmcdp.session.titles import day_title
from rmcdp.store.day_index import DaySummary
from rmcdp.ui import session
from rmcdp.ui.navigation import page
from rmcdp.ui.widgets.rates import rates_button, saved_rates
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.ui.widgets.text_table import text_table

_USUAL_SPAN = datetime.timedelta(days=6)
_MOST_ROWS = 200
_MOST_DAYS_OFFERED = 3


def this_day(observed: dict[str, DaySummary]) -> None:
    days = session.workspace()
    work = days.current.work
    if has_observed_times(work.day):
        text = day_text(review_of(work.day, work.accepted), saved_rates(), datetime.date.today())
        _show(text, f"review-{work.day.date or 'day'}.html")
        return
    _nothing_seen("this day")
    with st.container(horizontal=True):
        for key in list(observed)[: -_MOST_DAYS_OFFERED - 1 : -1]:
            st.button(
                escape_markdown(f"Open {day_title(observed[key])}"), f"review-{key}", on_click=days.open, args=[key]
            )


def several_days(observed: dict[str, DaySummary]) -> None:
    dates = [datetime.date.fromisoformat(day.date) for day in observed.values() if day.date]
    if undated := len(observed) - len(dates):
        st.info(
            f"This tab adds up days by their dates, so it leaves out {counted(undated, 'day')} with no date. "
            "Open such a day, and see it under **This day**, or give it a date on **Set-up**."
        )
    if not dates:
        if not undated:
            _nothing_seen("any day")
        return
    with st.container(horizontal=True):
        first, last = (
            st.date_input(label, usual, key=f"review-{label}-{dates[-1]}", format="YYYY-MM-DD", width=160)
            for label, usual in (("From", max(dates[0], dates[-1] - _USUAL_SPAN)), ("To", dates[-1]))
        )
    first, last = sorted([first, last])
    with st.spinner("Reading the days…"):
        reviews = reviews_between(session.workspace().folder, observed, first, last)
    if not reviews:
        st.info(f"No time was seen on these days. Those that have any are from {dates[0]} to {dates[-1]}.")
        return
    _show(span_text(reviews, saved_rates(), datetime.date.today()), f"review-{first}-to-{last}.html")


def _nothing_seen(where: str) -> None:
    st.info(
        f"No time has been seen on {where} yet. Read the batch computer's tickets, or press Loaded, On site and Back "
        "as the day goes. This page then shows what was promised against what happened."
    )
    st.page_link(page("during_the_day"))


def _show(text: ReviewText, file_name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{escape_markdown(text.headline)}**", width="stretch")
        rates_button(session.workspace().current.work.day, offers_to_plan=False)
        st.download_button(
            "Report",
            lambda: review_html(text),
            file_name,
            "text/html",
            key="review-report",
            help="This review as one file to mail or print.",
            on_click="ignore",
            icon=":material/summarize:",
        )
    for column, figure in zip(st.columns(len(text.figures), gap="xsmall"), text.figures, strict=True):
        with column.container(border=True, gap=None, height="stretch"):
            st.metric(figure.label, escape_markdown(figure.actual))
            if figure.planned:
                st.caption(escape_markdown(figure.against_plan))
    st.caption(escape_markdown(" ".join(text.notes)))
    for heading, rows in text.tables.items():
        st.markdown(f"**{heading}**")
        text_table(rows[:_MOST_ROWS])
        if len(rows) > _MOST_ROWS:
            st.caption(f"The report has the other {len(rows) - _MOST_ROWS:,}.")
