"""Which recorded load a ticket stands for, and which two cannot both be true."""

from collections.abc import Callable, Collection, Sequence

from rmcdp.dayfile.day import Day, Dispatched2, Observed
from rmcdp.dayfile.derive import present_minute
from rmcdp.dispatch.observed import out_of_order, stamped, stamps_of
from rmcdp.dispatch.tickets.matching import Matcher, TicketedLoad
from rmcdp.model.clock import minute

_SHORTEST_TRIP = 12
_SAME_TRUCK_MINUTES = 30
_SAME_ORDER_MINUTES = 45
_PLANNING_TIMES = ("load_end", "arrive", "unload_start", "unload_end", "next_due", "back", "returns_to")


def start_of(fact: Dispatched2) -> int:
    return minute(fact.load_start)


def clashes(one: Dispatched2, other: Dispatched2) -> bool:
    """Whether one truck is on both at once. A return is often stamped late, so it proves nothing."""
    if one.truck != other.truck:
        return False
    earlier, later = (one, other) if start_of(one) <= start_of(other) else (other, one)
    seen = earlier.observed or Observed()
    away = [minute(time) for time in (seen.left, seen.on_site, seen.unloading, seen.unloaded) if time]
    # A load that is rejected at the plant is replaced at once.
    return start_of(later) < max([start_of(earlier) + (1 if earlier.rejected else _SHORTEST_TRIP), *away])


def paired(matcher: Matcher, gone: Collection[Dispatched2]) -> dict[int, Dispatched2]:
    """Give the record that each of the matcher's loads replaces, by the load's place in the list.

    A ticket replaces its own earlier reading, else a load on its truck, else an assumed load of its order.
    """
    day, loads = matcher.day, matcher.loads
    pairs: dict[int, Dispatched2] = {}
    taken = set(gone)

    def take(place: int, fact: Dispatched2 | None) -> None:
        if fact and place not in pairs and fact not in taken:
            pairs[place] = fact
            taken.add(fact)

    for place, load in enumerate(loads):
        take(place, matcher.record_of(load.ticket))
    for field, fits in (("truck", _is_on_the_truck), ("site", _assumed_for_the_order(day, loads))):
        alike: dict[object, list[Dispatched2]] = {}
        for fact in day.dispatched:
            if not fact.ticket:
                alike.setdefault(getattr(fact, field), []).append(fact)
        options = [
            (fact.site != load.fact.site, abs(start_of(fact) - start_of(load.fact)), place, fact)
            for place, load in enumerate(loads)
            for fact in alike.get(getattr(load.fact, field), ())
            if place not in pairs and fits(load.fact, fact)
        ]
        for *_, place, fact in sorted(options, key=lambda option: option[:3]):
            take(place, fact)
    return pairs


def _is_on_the_truck(new: Dispatched2, old: Dispatched2) -> bool:
    is_near = abs(start_of(new) - start_of(old)) <= _SAME_TRUCK_MINUTES and new.site == old.site
    if old.observed and (old.observed.loading or old.observed.left):
        return clashes(new, old)
    return is_near or (clashes(new, old) and (old.is_observed or old.rejected))


def _assumed_for_the_order(day: Day, loads: Sequence[TicketedLoad]) -> Callable[[Dispatched2, Dispatched2], bool]:
    assumed_until, first = present_minute(day) or 0, min((start_of(load.fact) for load in loads), default=0)

    def fits(new: Dispatched2, old: Dispatched2) -> bool:
        # Tickets that begin after the day's time may be the loads that follow those recorded.
        may_follow = start_of(old) < first and start_of(new) > assumed_until
        most = _SHORTEST_TRIP // 2 if may_follow else _SAME_ORDER_MINUTES
        return not old.is_observed and not old.rejected and abs(start_of(new) - start_of(old)) <= most

    return fits


def completed(new: Dispatched2, old: Dispatched2 | None, now: int) -> Dispatched2:
    """Give the ticket's record with all that the old one adds to it. It equals the old one if nothing is new."""
    if old is None:
        return new
    kept = {"pump": old.pump if old.site == new.site else None, "rejected": new.rejected or old.rejected}
    if not old.is_observed:
        is_same_trip = (old.truck, old.site, old.plant) == (new.truck, new.site, new.plant)
        return new.model_copy(update=kept | {"returns_to": old.returns_to if is_same_trip else None})
    stamps = stamps_of(new)
    for name, time in stamps_of(old).items():
        if name not in stamps and time <= now and not out_of_order({**stamps, name: time}):
            stamps[name] = time
    fields = {name: getattr(new, name) for name in ("site", "truck", "plant")} | kept
    fields |= {"volume": new.volume or old.volume, "ticket": new.ticket or old.ticket}
    if stamps != stamps_of(old) and (next(iter(stamps_of(old)), None) in stamps_of(new) or "left" in stamps):
        fields["load_start"] = new.load_start
    fact = stamped(old.model_copy(update=fields), stamps)
    is_same_trip = all(getattr(fact, name) == getattr(old, name) for name in ("load_start", "site", "plant"))
    if is_same_trip and stamps.keys() >= stamps_of(old).keys():
        return fact
    return fact.model_copy(update=dict.fromkeys(_PLANNING_TIMES))
