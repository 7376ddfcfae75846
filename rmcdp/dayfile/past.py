"""An edit holds from now on: what has happened keeps its times, and trucks on the way queue for the site.

A load that has left is stored with few times, and the rest follow from its order. So when the order changes, the times
that would no longer follow are written down.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from rmcdp.dayfile.day import Day, Dispatched2, Observed
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.values import Json
from rmcdp.model.clock import clock, minute
from rmcdp.model.problem import Problem, Trip


class _Fact(NamedTuple):
    """A load that has left, as one version of the day has it."""

    record: Dispatched2
    trip: Trip
    problem: Problem

    @property
    def volume(self) -> float:
        return self.problem.amount(self.trip.volume)

    @property
    def loading(self) -> int:
        return self.problem.plants[self.trip.plant].loading(self.trip.volume)

    @property
    def haul(self) -> int:
        return self.problem.loaded_driving(self.trip)

    @property
    def unloading(self) -> int:
        return self.problem.orders[self.trip.order].unloading(self.problem.trucks[self.trip.truck], self.trip.volume)

    @property
    def way_back(self) -> int:
        """Minutes from the end of unloading until the truck is back."""
        plant = self.trip.plant if self.trip.returns_to is None else self.trip.returns_to
        minutes = self.problem.way_back(self.trip, plant)
        if minutes is None:
            minutes = self.problem.orders[self.trip.order].haul(self.trip.plant)
        return self.problem.traffic.arrival(self.problem.leaves_site(self.trip), minutes) - self.trip.unload_end

    @property
    def figures(self) -> tuple[object, ...]:
        """All that its times depend on."""
        order = self.problem.orders[self.trip.order]
        site = order.requested, order.spacing, order.stand, order.paused_until
        return *site, self.volume, self.loading, self.haul, self.unloading, self.way_back


def facts_after_edit(before: Day, after: Day, requeued: Collection[str] = ()) -> list[Json] | None:
    """Give the `dispatched` list that `after` needs, in format 2; None if its own will do.

    requeued: sites whose trucks on the way take their turns anew although no figure has changed.
    """
    if not after.dispatched:
        return None
    earlier = {_unnamed(fact.record): fact for fact in _facts(before)}
    pours: dict[str, list[tuple[_Fact, _Fact]]] = defaultdict(list)
    for fact in _facts(after):
        pours[fact.record.site].append((earlier.get(_unnamed(fact.record), fact), fact))
    rewritten: dict[Dispatched2, Json] = {}
    for site, pour in pours.items():
        if site in requeued or any(old.figures != new.figures for old, new in pour):
            rewritten |= _retimed(sorted(pour, key=lambda pair: pair[0].trip.unload_start))
    records = after.dispatched
    if all(record.to_json() == data for record, data in rewritten.items()):
        return None
    return [rewritten.get(record) or record.to_json() for record in records]


def _unnamed(record: Dispatched2) -> Dispatched2:
    """The same for a load whose site, plants or pump were renamed."""
    return record.model_copy(update={"site": "", "plant": None, "returns_to": None, "pump": None})


def _facts(day: Day) -> Iterator[_Fact]:
    problem = derive(day)
    trips = {(problem.trucks[trip.truck].number, trip.load_start): trip for trip in problem.facts}
    for record in day.dispatched:
        yield _Fact(record, trips[record.truck, minute(record.load_start)], problem)


def _retimed(pour: list[tuple[_Fact, _Fact]]) -> dict[Dispatched2, Json]:
    """One site's loads, each as it was and as the edited day has it."""
    problem = pour[0][1].problem
    order, now = problem.orders[pour[0][1].trip.order], problem.now or 0
    last_begun = max((old.trip.unload_start for old, new in pour if _has_begun(old, new, now)), default=0)
    records, due = {}, order.requested
    for old, new in pour:
        trip = _from_now_on(old, new, max(due, order.paused_until), now)
        if not new.record.rejected:
            due = order.due_after(trip)
            if trip.unload_start < last_begun:
                wanted_then = old.problem.orders[old.trip.order].due_after(old.trip)
                trip, due = trip._replace(next_due=None if wanted_then == due else wanted_then), wanted_then
        records[new.record] = _record(old, new, trip)
    return records


def _has_begun(old: _Fact, new: _Fact, now: int) -> bool:
    return (old.trip.unload_start < now or _was_seen_to_begin(new)) and not new.record.rejected


def _was_seen_to_begin(fact: _Fact) -> bool:
    seen = fact.record.observed or Observed()
    return bool(seen.unloading or seen.unloaded or seen.back)


def _from_now_on(old: _Fact, new: _Fact, due: int, now: int) -> Trip:
    was, is_rejected = old.trip, new.record.rejected
    arrive = was.arrive if was.arrive <= now or is_rejected else max(now, was.load_end + new.haul)
    begin = was.unload_start if _has_begun(old, new, now) or is_rejected else max(now, arrive, due)
    seen = new.record.observed or Observed()
    is_over = was.unload_end <= now or is_rejected or bool(seen.unloaded or seen.back)
    end = was.unload_end if is_over else max(now, begin + new.unloading)
    back, usual = was.back, was.unload_end + old.way_back
    if is_over and back is None and new.way_back != old.way_back:
        # With several plants it may not be known yet where the truck goes.
        back = usual if was.returns_to is not None or len(new.problem.plants) == 1 else None
    elif end != was.unload_end and back is not None and back <= max(usual, end + new.way_back):
        back = None
    times = {"load_end": was.load_end, "arrive": arrive, "unload_start": begin, "unload_end": end}
    return new.trip._replace(**times, back=back, next_due=None)  # type: ignore[arg-type]


def _record(old: _Fact, new: _Fact, trip: Trip) -> Json:
    """With only the times that do not follow from the order, so that a format 1 day can stay one."""
    may_stand = new.problem.orders[trip.order].stand > 0
    times = {
        "load_end": None if trip.load_end == trip.load_start + new.loading else trip.load_end,
        "arrive": None if trip.arrive == trip.load_end + new.haul else trip.arrive,
        "unload_start": trip.unload_start if trip.standing or may_stand else None,
        "unload_end": None if trip.unload_end == trip.unload_start + new.unloading else trip.unload_end,
        "next_due": trip.next_due,
        "back": trip.back,
    }
    record = new.record.to_json() | {name: None if time is None else clock(time) for name, time in times.items()}
    if old.volume != new.volume and old.volume <= new.problem.amount(new.problem.trucks[trip.truck].capacity):
        record["volume"] = old.volume
    return {name: value for name, value in record.items() if value is not None}
