"""Recording what was seen of a load. The times that are only assumed follow from it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from rmcdp.dayfile.checks.consistency import reference_faults
from rmcdp.dayfile.day import Day, Dispatched2, Observed
from rmcdp.dayfile.derive import derive, present_minute
from rmcdp.dayfile.formats import lowest_format
from rmcdp.dayfile.validate import parse_day
from rmcdp.dayfile.values import Json
from rmcdp.dispatch.events.lifting import without_overtaken_pins
from rmcdp.model.clock import clock, minute, wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Load
from rmcdp.model.problem import Problem, Trip

STAMPS = tuple(Observed.model_fields)
STAMP_NAMES = dict(
    zip(STAMPS, ("loading", "left the plant", "on site", "unloading", "unloaded", "back at the plant"), strict=True)
)
Stamps = Mapping[str, int]
"""Minutes, by the names in `STAMPS`."""

_LONGEST_OVERDUE = 60
"""A stamp that is later than this has most likely been forgotten, and holds its truck no longer."""
_LONGEST_EARLY_WAIT = 30
"""A first load that comes earlier than this before its time was most likely called for earlier."""


def stamps_of(fact: Dispatched2) -> dict[str, int]:
    """Give what was seen of the load, in the order of `STAMPS`."""
    return {name: minute(time) for name, time in (fact.observed or Observed()).to_json().items()}


def with_stamps(day: Day, load: Load | Dispatched2, stamps: Mapping[str, int | None]) -> Day:
    """Give the day with these stamps on the load, which need not have left yet. None takes a stamp back.

    `now` moves on to the latest stamp; call `advance` first, so that the other loads up to then count as left. A load
    of the same truck that was only assumed to have left is put off, or no longer counts as left. Raises `InputError`.
    """
    start = load.load_start if isinstance(load, Dispatched2) else clock(load.load_start)
    recorded = next((fact for fact in day.dispatched if (fact.truck, fact.load_start) == (load.truck, start)), None)
    if recorded and recorded.site != load.site:
        recorded = None
    bare = {name: getattr(load, name) for name in ("site", "truck", "volume", "plant", "pump")} | {"load_start": start}
    fact = recorded or Dispatched2.model_validate(bare)
    seen = {name: time for name, time in {**stamps_of(fact), **stamps}.items() if time is not None}
    if fault := out_of_order(seen):
        raise InputError(f"The load for {fact.site} on truck {fact.truck} cannot be {fault}. Correct either time.")
    if "back" in seen and not fact.returns_to and len(day.plants) > 1:
        fact = fact.model_copy(update={"returns_to": load.returns_to})
    others = [other for other in day.dispatched if other is not recorded]
    return with_observed(day, others, [stamped(fact, seen)], max(present_minute(day) or 0, *seen.values(), 0))


def out_of_order(stamps: Stamps) -> str | None:
    """Name the first two stamps that cannot both be true, as in "on site at 08:00 and loading at 08:10"."""
    for earlier, later in pairwise(name for name in STAMPS if name in stamps):
        if stamps[later] < stamps[earlier]:
            return " and ".join(f"{STAMP_NAMES[name]} at {wall_clock(stamps[name])}" for name in (later, earlier))
    return None


def stamped(fact: Dispatched2, stamps: Stamps) -> Dispatched2:
    """Give the record with just these stamps, and a start that agrees with them."""
    start = stamps.get("loading", min([minute(fact.load_start), *(max(0, time - 1) for time in stamps.values())]))
    observed = Observed.model_validate({name: clock(time) for name, time in stamps.items()}) if stamps else None
    return fact.model_copy(update={"load_start": clock(start), "observed": observed})


def with_observed(
    day: Day,
    kept: Iterable[Dispatched2],
    changed: Iterable[Dispatched2],
    now: int,
    awaited: Mapping[Dispatched2, str] | None = None,
) -> Day:
    """Give the day at `now` with just these loads, the changed ones timed from their stamps. Raises `InputError`.

    awaited: for some changed loads, a stamp before `back` that is known not to have come about before `now`.
    """
    changed = list(changed)
    taken = {(fact.truck, fact.load_start) for fact in changed}
    kept = [fact for fact in kept if fact.is_observed or (fact.truck, fact.load_start) not in taken]
    numbered = day.as_format_2(frozenset(fact.truck for fact in changed))
    draft = numbered.model_copy(update={"dispatched": (*kept, *changed), "now": clock(now)})
    if faults := list(reference_faults(draft)):
        raise InputError(faults)
    records = _Timer(draft, changed, awaited or {}).records()
    transfers = [one.to_json() for one in day.transfers if not _has_loaded(changed, one.truck, one.leaves)]
    fields = {"now": clock(now), "dispatched": records, "transfers": transfers}
    # Not `edited`: the loads have their times already, and it would queue them again.
    return without_overtaken_pins(
        parse_day(lowest_format(numbered.to_json() | fields, any_numbers=day.file_format == 1))
    )


def _has_loaded(facts: Collection[Dispatched2], truck: int, since: str) -> bool:
    return any(fact.truck == truck and minute(fact.load_start) >= minute(since) for fact in facts)


@dataclass(eq=False)
class _Timed:
    """A load that has left, while its times are worked out."""

    fact: Dispatched2
    trip: Trip
    is_changed: bool
    awaited: str | None = None
    limit: int | None = None
    """When its truck was seen to load again, if that is before it would be back."""
    seen: dict[str, int] = field(init=False)
    was: Trip = field(init=False)

    def __post_init__(self) -> None:
        self.seen, self.was = stamps_of(self.fact), self.trip


class _Timer:
    """Times the changed loads from their stamps, then the loads behind them at their sites and on their trucks."""

    def __init__(self, day: Day, changed: list[Dispatched2], awaited: Mapping[Dispatched2, str]) -> None:
        self.problem: Problem = derive(day)
        self.now = self.problem.now or 0
        trips = {
            (self.problem.trucks[trip.truck].number, trip.load_start, self.problem.orders[trip.order].name): trip
            for trip in self.problem.facts
        }
        fresh = set(changed)
        self.loads = [
            _Timed(fact, trips[fact.truck, minute(fact.load_start), fact.site], fact in fresh, awaited.get(fact))
            for fact in day.dispatched
        ]

    def records(self) -> list[Json]:
        moved = [load for load in self.loads if load.is_changed]
        while moved:
            for orders in {self.problem.whole_pours[load.trip.order] for load in moved}:
                self._time_pour([load for load in self.loads if load.trip.order in orders])
            moved = self._fit_tours()
        self.loads.sort(key=lambda load: (load.trip.load_start, load.fact.truck))
        return [self._record(load) for load in self.loads]

    def _time_pour(self, pour: list[_Timed]) -> None:
        before, is_behind = None, False
        for load in sorted(pour, key=self._turn):
            is_behind = is_behind or load.is_changed
            if load.is_changed or (is_behind and not load.fact.rejected):
                load.trip = self._timed(load, before)
            before = before if load.fact.rejected else load.trip

    def _turn(self, load: _Timed) -> tuple[int, int]:
        """A truck that is known not to have begun comes after all those that have."""
        if "unloading" in load.seen:
            return load.seen["unloading"], 0
        arrive = self._arrival(load)[1]
        if load.awaited in STAMPS[:4]:
            return self._not_before(load, load.awaited, arrive), arrive
        return arrive, arrive

    def _not_before(self, load: _Timed, stamp: str, usual: int) -> int:
        """Give the time to assume for a stamp that was not seen."""
        return max(usual, min(self.now, usual + _LONGEST_OVERDUE)) if load.awaited == stamp else usual

    def _arrival(self, load: _Timed) -> tuple[int, int]:
        """When it leaves the plant, and when it is on site."""
        trip, seen = load.trip, load.seen
        if not load.is_changed:
            return trip.load_end, trip.arrive
        loaded = trip.load_start + self.problem.plants[trip.plant].loading(trip.volume)
        leaves = seen.get("left", self._not_before(load, "left", loaded))
        arrive = self.problem.traffic.arrival(leaves, self.problem.orders[trip.order].haul(trip.plant))
        was = load.was
        if was.arrive > max(self.now, was.load_end + self.problem.loaded_driving(was)):
            # The driver has said when the truck will be there.
            arrive = max(arrive, was.arrive)
        return leaves, seen.get("on_site", self._not_before(load, "on_site", arrive))

    def _timed(self, load: _Timed, before: Trip | None) -> Trip:
        trip, seen, order = load.trip, load.seen, self.problem.orders[load.trip.order]
        leaves, arrive = self._arrival(load)
        if before:
            due = self.problem.orders[before.order].due_after(before)
        else:
            first = self.problem.orders[self.problem.whole_pours[trip.order][0]]
            due = min(first.requested, arrive + max(order.stand, _LONGEST_EARLY_WAIT))
        begin = self._not_before(load, "unloading", max(arrive, due))
        begin = seen.get("unloading", max(begin, order.paused_until) if begin >= self.now else begin)
        unloading = load.was.unload_end - load.was.unload_start
        if load.is_changed and not load.fact.rejected:
            unloading = order.unloading(self.problem.trucks[trip.truck], trip.volume)
        end = seen.get("unloaded", self._not_before(load, "unloaded", begin + unloading))

        # An assumed time gives way to a later one that was seen.
        back = min(filter(None, (seen.get("back"), load.limit)), default=None)
        if back is not None and "unloaded" not in seen:
            way_back = self._usual_return(trip) - trip.unload_end
            latest_seen = max([trip.load_start, *(time for name, time in seen.items() if name != "back")])
            end = min(end, max(back - way_back, (latest_seen + back) // 2))
        if "unloading" not in seen:
            begin = min(begin, max(end - unloading, seen.get("on_site", 0), (leaves + end) // 2), end - 1)
        begin = max(begin, trip.load_start)
        arrive = max(trip.load_start, min(arrive, begin))
        times = {"load_end": min(leaves, arrive), "arrive": arrive, "unload_start": begin}
        trip = trip._replace(**times, unload_end=max(end, begin + 1))  # type: ignore[arg-type]
        trip = trip._replace(back=max(back, trip.load_start + 1) if back else self._assumed_return(load, trip))
        return trip if trip.unload_start == load.was.unload_start else trip._replace(next_due=None)

    def _assumed_return(self, load: _Timed, trip: Trip) -> int | None:
        """None is the usual trip. A delay that was typed stays."""
        was, usual = load.was, self._usual_return(trip)
        is_delayed = was.back is not None and was.back > max(usual, self._usual_return(was))
        if load.fact.rejected:
            return was.back
        return was.back if is_delayed or (trip.unload_end == was.unload_end and not load.is_changed) else None

    def _usual_return(self, trip: Trip) -> int:
        minutes = self.problem.way_back(trip, trip.plant if trip.returns_to is None else trip.returns_to)
        return self.problem.traffic.arrival(self.problem.leaves_site(trip), minutes or 0)

    def _fit_tours(self) -> list[_Timed]:
        """Part each truck's first two trips that overlap, and give the loads that must be timed again."""
        tours = defaultdict(list)
        for load in sorted(self.loads, key=lambda load: load.trip.load_start):
            tours[load.trip.truck].append(load)
        moved = []
        for truck, tour in tours.items():
            for earlier, later in pairwise(tour):
                leg = self.problem.leg(truck, earlier.trip, later.trip.plant, past=True)
                free = leg.arrive if leg else earlier.trip.back or earlier.trip.unload_end
                if later.trip.load_start < free and earlier.limit != later.trip.load_start:
                    moved.append(self._parted(earlier, later, free))
                    break
        return moved

    def _parted(self, earlier: _Timed, later: _Timed, free: int) -> _Timed:
        if later.fact.is_observed:
            has_way = self.problem.way_back(earlier.trip, later.trip.plant) is not None
            earlier.trip = earlier.trip._replace(returns_to=later.trip.plant if has_way else earlier.trip.plant)
            earlier.limit, earlier.is_changed = later.trip.load_start, True
            return earlier
        if free < self.now:
            later.trip, later.is_changed = later.trip._replace(load_start=free), True
        else:
            self.loads.remove(later)
        return later

    def _record(self, load: _Timed) -> Json:
        trip = load.trip
        if trip == load.was and not load.is_changed:
            return load.fact.to_json()
        names = ("load_start", "load_end", "arrive", "unload_start", "unload_end", "back", "next_due")
        times = {name: None if (time := getattr(trip, name)) is None else clock(time) for name in names}
        record = load.fact.to_json() | times | {"volume": self.problem.amount(trip.volume)}
        if load.limit and trip.returns_to is not None and len(self.problem.plants) > 1:
            record["returns_to"] = self.problem.plants[trip.returns_to].name
        return {name: value for name, value in record.items() if value is not None}
