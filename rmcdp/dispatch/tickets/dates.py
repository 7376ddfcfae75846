"""Which of an export's tickets are of this day. A night pour runs on into the next date."""

import datetime
from collections.abc import Sequence
from math import ceil

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.derive import load_sizes
from rmcdp.dispatch.tickets.orders import OrderFinder
from rmcdp.dispatch.tickets.questions import order_key
from rmcdp.dispatch.tickets.ticket import Ticket
from rmcdp.model.clock import DAY_MINUTES, END_OF_TIME, NOON

_LONGEST_DELAY = 4 * 60
_ONE_DAY = datetime.timedelta(days=1)


def date_for(day: Day, tickets: Sequence[Ticket], finder: OrderFinder) -> datetime.date | None:
    """Give the day's own date. One that has none takes the latest on which its orders have tickets."""
    if day.date:
        return datetime.date.fromisoformat(day.date)
    dates = {ticket.date for ticket in tickets if ticket.date}
    if len(dates) < 2:
        return max(dates, default=None)
    of_orders = {
        ticket.date - _ONE_DAY if _is_after_midnight(ticket, sites, finder) else ticket.date
        for ticket in tickets
        if ticket.date and ticket.stamps and (sites := finder.candidates(ticket))
    }
    return max(of_orders or dates)


def of_the_day(tickets: Sequence[Ticket], date: datetime.date | None, finder: OrderFinder) -> list[Ticket]:
    """Give this date's tickets, with their stamps on the day's own clock."""
    evenings: dict[str, tuple[int, str, int]] = {}
    for ticket in tickets:
        if ticket.date == date and ticket.start >= NOON:
            evenings[order_key(ticket)] = min(_turn(ticket), evenings.get(order_key(ticket), _turn(ticket)))
    has_next_date = date is not None and any(ticket.date == date + _ONE_DAY for ticket in tickets)
    kept = []
    for ticket in tickets:
        days_on = (ticket.date - date).days if ticket.date and date else 0
        if days_on not in (0, 1):
            continue
        sites = finder.candidates(ticket)
        if not ticket.stamps or not _is_after_midnight(ticket, sites, finder):
            kept += [] if days_on else [ticket]
            continue
        # Some systems give a whole night the date of its evening. Otherwise this is the night before.
        follows_the_evening = _turn(ticket) > evenings.get(order_key(ticket), _turn(ticket))
        begins_late = all(finder.requested[site.name] >= DAY_MINUTES for site in sites)
        if days_on or ticket.date is None or (not has_next_date and (follows_the_evening or begins_late)):
            kept.append(ticket.shifted(DAY_MINUTES))
    return [ticket for ticket in kept if ticket.start < END_OF_TIME]


def _turn(ticket: Ticket) -> tuple[int, str, int]:
    return len(ticket.number), ticket.number, ticket.row


def _is_after_midnight(ticket: Ticket, sites: Sequence[Site2], finder: OrderFinder) -> bool:
    """Whether its time fits its order only on the morning after."""
    is_far_too_early = all(finder.requested[site.name] - ticket.start > NOON / 2 for site in sites)
    late = ticket.start + DAY_MINUTES
    fits = any(late <= finder.requested[site.name] + _longest_pour(finder.day, site) for site in sites)
    return ticket.start < NOON and is_far_too_early and fits


def _longest_pour(day: Day, site: Site2) -> float:
    loads = ceil(site.demand / load_sizes(day, site)[0])
    pouring = 60 * site.demand / site.pour_rate if site.pour_rate else 0
    return _LONGEST_DELAY + 2 * max(pouring, loads * max(site.unload_minutes, site.spacing_minutes or 0))
