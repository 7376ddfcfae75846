"""Loads that count as left only because they were planned, on a day whose real loads have tickets."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rmcdp.dayfile.day import Day, Dispatched2
from rmcdp.dispatch.tickets.questions import Matches, OpenQuestion, Reply
from rmcdp.dispatch.tickets.records import start_of
from rmcdp.dispatch.tickets.ticket import Ticket
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted

_TICKET_DELAY = 5
"""A ticket may take this long to reach the export."""
_NEAR_MINUTES = 15


class Assumed(NamedTuple):
    taken_back: frozenset[Dispatched2] = frozenset()
    questions: tuple[OpenQuestion, ...] = ()


def sorted_out(
    day: Day,
    loads: Sequence[Dispatched2],
    ticketed: Collection[Dispatched2],
    unresolved: Sequence[Ticket],
    matches: Matches,
    until: int | None,
) -> Assumed:
    """Find the assumed loads that the tickets disprove: their plant's tickets cover their time, or their order is full.

    until: when the export was made, if that is known. Otherwise it covers each plant up to its last ticket.
    """
    starts = defaultdict(list)
    for fact in loads:
        if fact.ticket or fact in ticketed:
            starts[fact.plant or day.plants[0].name].append(start_of(fact))
    spans = {plant: (min(times), max(*times, (until or 0) - _TICKET_DELAY)) for plant, times in starts.items()}
    lacking = {site.name: site.demand for site in day.sites}
    for fact in loads:
        lacking[fact.site] -= (fact.volume or 0) if fact.is_observed and not fact.rejected else 0
    served = {fact.site for fact in loads if fact.is_observed}
    taken_back, before_the_first = set(), []
    for fact in sorted((fact for fact in loads if not fact.is_observed and not fact.rejected), key=start_of):
        start, (first, last) = start_of(fact), spans.get(fact.plant or day.plants[0].name, (None, 0))
        is_covered = first is not None and start < last and (start >= first or bool(matches.from_the_start))
        may_be_listed = any(abs(ticket.start - start) <= _NEAR_MINUTES for ticket in unresolved)
        if (is_covered and not may_be_listed) or (fact.site in served and lacking[fact.site] <= 0):
            taken_back.add(fact)
            continue
        lacking[fact.site] -= fact.volume or 0
        if first is not None and start < first and not may_be_listed:
            before_the_first.append(fact)
    asks = bool(before_the_first) and matches.from_the_start is None
    return Assumed(frozenset(taken_back), (_question(before_the_first),) if asks else ())


def _question(loads: Sequence[Dispatched2]) -> OpenQuestion:
    text = (
        f"Counted as left before the first ticket: {counted(len(loads), 'load')} "
        f"from {wall_clock(start_of(loads[0]))}, with no ticket."
    )
    replies = (
        Reply("They did not leave", Matches(from_the_start=True)),
        Reply("They left", Matches(from_the_start=False)),
    )
    return OpenQuestion("assumed", text, (), replies)
