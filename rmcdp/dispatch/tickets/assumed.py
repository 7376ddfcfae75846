"""Loads that count as left only because they were planned, on a day whose real loads have tickets."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from rmcdp.dayfile.day import Day, Dispatched2
from rmcdp.dispatch.tickets.questions import Matches, OpenQuestion, Reply
from rmcdp.dispatch.tickets.records import clashes, start_of
from rmcdp.model.clock import clock, wall_clock
from rmcdp.model.faults import counted

_TICKET_DELAY = 5
"""A ticket may take this long to reach the export."""
_NEAR_MINUTES, _NEAR_FOR_ITS_ORDER = 15, 60

Spans = Mapping[str, tuple[int, int]]
"""For each plant, from when until when every load has its ticket."""


class Unresolved(NamedTuple):
    """A ticket that awaits an answer."""

    start: int
    truck: int | None
    likeliest_order: str | None


class Assumed(NamedTuple):
    taken_back: frozenset[Dispatched2]
    moved: Mapping[Dispatched2, Dispatched2]
    """Those that stand in for an unresolved ticket, each on that ticket's truck and at its time."""
    questions: tuple[OpenQuestion, ...]


def covered_spans(day: Day, ticketed: Collection[Dispatched2], made_at: int | None) -> Spans:
    """made_at: when the export was made, if that is known. Otherwise it covers each plant up to its last ticket."""
    starts = defaultdict(list)
    for fact in ticketed:
        starts[fact.plant or day.plants[0].name].append(start_of(fact))
    return {plant: (min(times), max(*times, (made_at or 0) - _TICKET_DELAY)) for plant, times in starts.items()}


def sorted_out(
    day: Day, loads: Sequence[Dispatched2], spans: Spans, unresolved: Sequence[Unresolved], matches: Matches
) -> Assumed:
    """Find the assumed loads that the tickets disprove.

    The tickets of their plant cover their time, or their truck was on another load, or their order has had its volume.
    """
    observed = [fact for fact in loads if fact.is_observed]
    assumed = sorted((fact for fact in loads if not fact.is_observed and not fact.rejected), key=start_of)
    stand_ins = _stand_ins(day, assumed, observed, unresolved)
    lacking, tours = {site.name: site.demand for site in day.sites}, defaultdict(list)
    for fact in observed:
        lacking[fact.site] -= 0 if fact.rejected else fact.volume or 0
        tours[fact.truck].append(fact)
    served = {fact.site for fact in observed}
    taken_back, before_the_first = set(), []
    for fact in assumed:
        start, (first, last) = start_of(fact), spans.get(fact.plant or day.plants[0].name, (0, 0))
        is_covered = (0 if matches.from_the_start else first) <= start < last and fact not in stand_ins
        placed = stand_ins.get(fact, fact)
        is_surplus = fact.site in served and lacking[fact.site] <= 0
        if is_covered or is_surplus or any(clashes(placed, other) for other in tours[placed.truck]):
            taken_back.add(fact)
            continue
        lacking[fact.site] -= fact.volume or 0
        if start < first and fact not in stand_ins:
            before_the_first.append(fact)
    asks = bool(before_the_first) and matches.from_the_start is None
    moved = {old: new for old, new in stand_ins.items() if old != new and old not in taken_back}
    return Assumed(frozenset(taken_back), moved, (_question(before_the_first),) if asks else ())


def _stand_ins(
    day: Day, assumed: Sequence[Dispatched2], observed: Sequence[Dispatched2], unresolved: Sequence[Unresolved]
) -> dict[Dispatched2, Dispatched2]:
    """Give each unresolved ticket an assumed load, so that its order is not served twice meanwhile."""
    stand_ins: dict[Dispatched2, Dispatched2] = {}
    for start, truck, order in unresolved:
        ranks = {fact: (fact.site != order, abs(start_of(fact) - start)) for fact in assumed if fact not in stand_ins}
        near = (fact for fact, rank in ranks.items() if rank[1] <= (_NEAR_MINUTES if rank[0] else _NEAR_FOR_ITS_ORDER))
        if (fact := min(near, key=ranks.__getitem__, default=None)) is None:
            continue
        stand_ins[fact], group = fact, day.group_of(truck) if truck else None
        if group and (fact.volume or 0) <= group.capacity and (truck, start) != (fact.truck, start_of(fact)):
            kept = {name: getattr(fact, name) for name in ("site", "plant", "pump", "volume")}
            moved = Dispatched2.model_validate(kept | {"truck": truck, "load_start": clock(start)})
            others = (*observed, *stand_ins.values(), *assumed)
            if not any(clashes(moved, other) for other in others if other is not fact):
                stand_ins[fact] = moved
    return stand_ins


def _question(loads: Sequence[Dispatched2]) -> OpenQuestion:
    text = (
        f"Counted as left before the first ticket: {counted(len(loads), 'load')} "
        f"from {wall_clock(start_of(loads[0]))}, with no ticket."
    )
    replies = Reply("Did not leave", Matches(from_the_start=True)), Reply("Did leave", Matches(from_the_start=False))
    return OpenQuestion("assumed", text, (), replies)
