"""A card for each day of the week. Its figures come from the orders at once, and from a plan when one is ready."""

import datetime
from collections.abc import Sequence
from html import escape
from itertools import count
from pathlib import Path

import streamlit as st

from rmcdp.charts.style import Window
from rmcdp.model.faults import counted
from rmcdp.session.jobs import Priority
from rmcdp.session.titles import short_date
from rmcdp.ui.jobs import tab_jobs
from rmcdp.ui.week.choice import choose, chosen_date, shown_day, shows_picture
from rmcdp.week.booked_day import BookedDay, plan_days
from rmcdp.week.needs import QUARTER, Need
from rmcdp.week.order_book import OrderBook
from rmcdp.week.picture import window_of
from rmcdp.week.verdict import FROM_THE_ORDERS, verdict_of

_SIGNS = {"fits": "✓", "tight": "!", "over": "✕"}


def day_cards(book: OrderBook, dates: Sequence[datetime.date]) -> None:
    st.html(Path(__file__).with_name("cards.css"))
    days = {date: shown_day(book, date) for date in dates}
    nearest_first = sorted(filter(None, days.values()), key=lambda day: abs(day.date - chosen_date()))
    job = None
    if any(not day.is_settled for day in nearest_first):
        job = tab_jobs().job_for(
            "week-plans", nearest_first, lambda job: plan_days(nearest_first, job.should_stop), Priority.ADVICE
        )
    awaited = [day for day in nearest_first if not day.is_settled] if job and not job.done() else []
    draws = count()

    # Only the cards are drawn again as plans come in, so that a form below is left in peace.
    @st.fragment(run_every=1 if awaited else None)
    def cards() -> None:
        is_new_line = any(day.is_settled and day.date == chosen_date() for day in awaited) and shows_picture()
        # The first draw is part of the whole page's run, and to begin that again would lose a click.
        if next(draws) and awaited and job and (job.done() or is_new_line):
            st.rerun()
        _cards(book, days)

    cards()


def _cards(book: OrderBook, days: dict[datetime.date, BookedDay | None]) -> None:
    fleets = [day.needs[0] for day in days.values() if day]
    window = window_of(fleets)
    most = max([1, *(int(fleet.with_will_calls.max()) for fleet in fleets)])
    for place, (column, (date, booked)) in enumerate(
        zip(st.columns(len(days), gap="xsmall"), days.items(), strict=True)
    ):
        with column, st.container(key=f"day-card-{place}", border=True, height="stretch", gap="xsmall"):
            label = f"Today, {short_date(date)}" if date == book.today else short_date(date)
            if st.button(
                label, f"week-{date}", type="primary" if date == chosen_date() else "secondary", width="stretch"
            ):
                choose(date)
                st.rerun()
            lines = _lines(booked, window, most) if booked else [_faint("No orders")]
            if (others := len(book.summaries.get(date, ())) - 1) > 0:
                lines.append(_faint(f"and {counted(others, 'other saved day')}"))
            st.html(f'<div class="day-card">{"".join(lines)}</div>')


def _lines(booked: BookedDay, window: Window, most: int) -> list[str]:
    counts, unit = booked.counts, booked.day.volume_unit
    to_mend = [_badge("tight", f"{counted(booked.problem_count, 'cell')} to mend")] if booked.has_known_problems else []
    if not booked.day.sites:
        return to_mend or [_faint("No orders")]
    orders = ", ".join(f"{own.orders} {state}" for state, own in counts.items() if own.orders or state == "firm")
    expected = f' <span class="faint">+{counts["will-call"].volume:,.0f}</span>' if counts["will-call"].orders else ""
    lines = [
        f'<div><span class="volume">{counts["firm"].volume:,.0f} {unit}</span>{expected}</div>',
        f"<div>{orders}</div>",
        _outline(booked.needs[0], window, most),
    ]
    verdict = verdict_of(booked)
    lines += [_badge(verdict.level, verdict.headline, verdict.detail), _faint(verdict.source)]
    # A plan leaves the will-calls out, so it cannot speak for them.
    if verdict.level == "fits" and any(need.overbooked != need.overbooked_with_will_calls for need in booked.limits):
        lines += [_badge("tight", "Tight with will-calls"), _faint(FROM_THE_ORDERS)]
    return lines + to_mend


def _outline(fleet: Need, window: Window, most: int) -> str:
    parts = []
    for start in range(*window, QUARTER):
        firm, expected = fleet.firm[start // QUARTER], fleet.with_will_calls[start // QUARTER]
        is_short = any(begin <= start < end for begin, end in fleet.overbooked)
        style = f"height:{expected / most:.0%};--firm:{firm / max(1, expected):.0%}"
        parts.append(f'<i class="{"short" if is_short else ""}" style="{style}"></i>')
    if fleet.available is not None and (size := fleet.available.max()) <= most:
        parts.append(f'<b style="bottom:{size / most:.0%}"></b>')
    return f'<div class="outline" title="Trucks needed through the day, from the orders">{"".join(parts)}</div>'


def _badge(level: str, text: str, detail: str = "") -> str:
    return f'<div class="verdict {level}" title="{escape(detail)}">{_SIGNS[level]} {escape(text)}</div>'


def _faint(text: str) -> str:
    return f'<div class="faint">{escape(text)}</div>'
