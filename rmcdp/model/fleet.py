"""Each truck's tour in a schedule: when a truck can take a load, and what driving that adds."""

from bisect import bisect_left, insort
from collections.abc import Iterator
from copy import copy
from operator import attrgetter
from typing import NamedTuple

from rmcdp.model.hours.shifts import Shift, shift_of
from rmcdp.model.problem import NO_LIMIT, Leg, Problem, Trip
from rmcdp.model.timelines import best_start, span
from rmcdp.model.timing import LoadShape

_LOAD_START = attrgetter("load_start")


class Request(NamedTuple):
    """A load that wants a truck of one kind."""

    order: int
    plant: int
    shape: LoadShape
    starts: int
    """The minutes at which the bay can take it."""
    due: int
    on_time: tuple[int, int]
    """The first and the last load start from which it can unload when it is due."""
    first_start: int
    """The best that the bay allows, whatever the truck."""
    soonest: int
    """The unloading that follows from `first_start`."""
    latest: int
    """The last unloading that leaves time for the order's pins and its finish."""

    def begin(self, load_start: int) -> int:
        """Returns when it would begin to unload."""
        return max(self.due, self.shape.arrival(load_start))


class TruckOffer(NamedTuple):
    """When one truck can take a request."""

    unload_start: int
    load_start: int
    truck: int
    driving: int
    is_new: bool
    """The truck has not worked yet."""
    shift_cost: int = 0
    """What it adds to the cost of the driver's time."""


class Fleet:
    """Alike trucks that stay at their plant are a pool: they hand trips to each other to make room for one more."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.tours: list[tuple[Trip, ...]] = [()] * len(problem.trucks)
        """The trips that have not left."""
        self.driving = 0
        self.broken_tours = 0
        """Taking a trip out can leave its truck no way to the next in time, or its driver no break."""
        self._free = [self._free_minutes(truck) for truck in range(len(problem.trucks))]
        worked = problem.trucks_at_work
        self._working = [[truck for truck in kind if truck in worked] for kind in problem.truck_kinds]
        self._spare = [[truck for truck in kind[::-1] if truck not in worked] for kind in problem.truck_kinds]
        self._count_facts()
        self._shifts = {truck: self._shift(truck, ()) for truck in worked if problem.has_shifts}
        self.shift_cost = sum(map(problem.costs.of_shift, self._shifts.values()))

    def copy(self) -> "Fleet":
        twin = copy(self)
        twin.tours, twin._free, twin._shifts = list(self.tours), list(self._free), dict(self._shifts)
        twin._working, twin._spare = ([list(kind) for kind in kinds] for kinds in (self._working, self._spare))
        return twin

    @property
    def trucks_used(self) -> int:
        return sum(map(len, self._working))

    def _free_minutes(self, index: int) -> int:
        truck = self.problem.trucks[index]
        if index not in self.problem.pooled_trucks:
            return span(truck.out_until, NO_LIMIT)
        return span(self.problem.first_free_at(index, truck.home), truck.until)

    def _count_facts(self) -> None:
        last: dict[int, Trip] = {}
        for trip in self.problem.facts:
            self.driving += self._leg(trip.truck, last.get(trip.truck), trip)[0]
            self.driving += self.problem.loaded_driving(trip)
            last[trip.truck] = trip
        self.driving += sum(self._leg(truck, trip, None)[0] for truck, trip in last.items())

    def _leg(self, index: int, before: Trip | None, after: Trip | None) -> tuple[int, bool]:
        """The driving between two trips, None being home, and whether there is no time or no way for it."""
        if before is None and after is None:
            return 0, False
        problem, truck = self.problem, self.problem.trucks[index]
        plant, needed_at = (after.plant, after.load_start) if after else (truck.home, truck.until)
        is_fact = after.dispatched if after else before is not None and before.dispatched
        if leg := problem.leg(index, before, plant, past=bool(after and after.dispatched), by=after and needed_at):
            return leg.driving, not is_fact and leg.arrive > needed_at
        return problem.empty_driving(index, before, plant), not is_fact

    def _shift(self, index: int, tour: tuple[Trip, ...]) -> Shift | None:
        return shift_of(self.problem, index, self.problem.facts_by_truck.get(index, ()) + tour)

    def offers(self, request: Request, kind: int, only: int | None, latest: int) -> Iterator[TruckOffer]:
        """Yields the earliest that this kind's trucks can take the load, where that is by `latest`."""
        trucks = [only] if only is not None else [*self._spare[kind][-1:], *self._working[kind]]
        if trucks[0] in self.problem.pooled_trucks:
            offer = self._from_pool(request, trucks)
            yield from [offer] if offer and offer.unload_start <= latest else []
            return
        soonest = request.soonest
        needed = span(request.first_start, soonest + request.shape.on_site)
        for truck in trucks:
            is_ruled_out = latest == soonest and self._free[truck] & needed != needed
            if not is_ruled_out and (offer := self._between_trips(request, truck, latest)):
                latest = offer.unload_start
                yield offer

    def _from_pool(self, request: Request, trucks: list[int]) -> TruckOffer | None:
        """The load fits wherever some truck is free in each of its minutes. Only `trucks[0]` may be a spare one."""
        shape, free = request.shape, self._free
        has_spare = not self.tours[trucks[0]] and trucks[0] not in self.problem.last_facts
        working, any_working_free = trucks[1:] if has_spare else trucks, 0
        for truck in working:
            any_working_free |= free[truck]
        all_busy, earliest = ~(any_working_free | free[trucks[0]]), 0
        while (start := best_start(request.starts, earliest, request.on_time)) is not None:
            begin = max(request.due, start + shape.lead)
            needed = span(start, begin + shape.on_site + shape.haul)
            if short := all_busy & needed:
                earliest = short.bit_length()
                continue
            needs_spare = any_working_free & needed != needed
            able = trucks[::-1] if needs_spare else working
            taker = next((truck for truck in able if free[truck] & needed == needed), None)
            if taker is None:
                taker = next(truck for truck in able if free[truck] >> start & 1)
            return TruckOffer(begin, start, taker, 2 * shape.haul, needs_spare)
        return None

    def _between_trips(self, request: Request, index: int, latest: int) -> TruckOffer | None:
        """Finds the first gap in the truck's tour that holds the load."""
        problem, truck, tour = self.problem, self.problem.trucks[index], self.tours[index]
        shape, due = request.shape, request.due
        for place in range(bisect_left(tour, due + shape.on_site, key=_LOAD_START), len(tour) + 1):
            before, _ = self._neighbours(index, place, place)
            if (leg := problem.leg(index, before, request.plant)) is None:
                continue
            start = best_start(request.starts, max(leg.arrive, truck.out_until), request.on_time)
            if start is None or request.begin(start) > latest:
                return None
            if (offer := self._in_gap(request, index, place, leg, start)) is None:
                continue
            if problem.has_shifts:
                offer = self._within_shift(request, place, leg, offer)
            if offer and offer.unload_start <= latest:
                return offer
        return None

    def _in_gap(self, request: Request, index: int, place: int, leg: Leg, start: int) -> TruckOffer | None:
        """It is None if the truck would not get to its next load, or home, in time."""
        problem, truck, shape = self.problem, self.problem.trucks[index], request.shape
        before, after = self._neighbours(index, place, place)
        next_plant, needed_at = (after.plant, after.load_start) if after else (truck.home, truck.until)
        begin, onward = request.begin(start), problem.drive_from(request.order, request.plant, next_plant)
        if onward is None or (there := problem.traffic.arrival(begin + shape.on_site, onward)) > needed_at:
            return None
        if problem.traffic and before is None:
            leg = problem.leg(index, None, request.plant, by=start) or leg
        driving = leg.driving + shape.haul + there - begin - shape.on_site - self._leg(index, before, after)[0]
        is_new = before is None and after is None and truck.called_for is None
        return TruckOffer(begin, start, index, driving, is_new)

    def _within_shift(self, request: Request, place: int, leg: Leg, soonest: TruckOffer) -> TruckOffer | None:
        """Prices the driver's time. Where that offer breaks the shift's rules, the load is put off within its gap."""
        index, costs = soonest.truck, self.problem.costs
        tour, rules, was = self.tours[index], self.problem.trucks[index].shift, self._shifts.get(index)
        after_break = max(leg.arrive, rules.break_from) + rules.break_minutes
        needs_no_break = rules.break_from + leg.transfer
        is_short_enough = (was.end if was else 0) - rules.longest + leg.transfer
        later = sorted(time for time in (after_break, needs_no_break, is_short_enough) if time > soonest.load_start)
        for earliest in (soonest.load_start, *later):
            start = best_start(request.starts, earliest, request.on_time)
            if start is None or (offer := self._in_gap(request, index, place, leg, start)) is None:
                return None
            trip = request.shape.trip(request.order, request.plant, index, start, offer.unload_start)
            if (shift := self._shift(index, (*tour[:place], trip, *tour[place:]))) and shift.is_lawful:
                return offer._replace(shift_cost=costs.of_shift(shift) - costs.of_shift(was))
        return None

    def _neighbours(self, truck: int, place: int, end: int) -> tuple[Trip | None, Trip | None]:
        tour = self.tours[truck]
        return tour[place - 1] if place else self.problem.last_facts.get(truck), tour[end] if end < len(tour) else None

    def _minutes_of(self, trip: Trip) -> int:
        if trip.truck in self.problem.pooled_trucks:
            return span(trip.load_start, self.problem.back_at_own_plant(trip))
        return span(trip.load_start, self.problem.leaves_site(trip))

    def add(self, trip: Trip) -> tuple[Trip, list[tuple[Trip, Trip]]]:
        """Puts the trip into a tour.

        It returns the trip with the truck that it got, and each (old, new) trip that changed trucks to make room.
        """
        needed, handed = self._minutes_of(trip), []
        if self._free[trip.truck] & needed != needed and trip.truck in self.problem.pooled_trucks:
            if not self._free[trip.truck] >> trip.load_start & 1:
                trip = trip._replace(truck=self._free_at(trip.truck, trip.load_start))
            while short := needed & ~self._free[trip.truck]:
                minute = (short & -short).bit_length() - 1
                handed += self._swap_tails(trip.truck, self._free_at(trip.truck, minute), minute)
        tour = self.tours[trip.truck]
        place = bisect_left(tour, trip.load_start, key=_LOAD_START)
        self._count(trip, *self._neighbours(trip.truck, place, place), 1)
        self._set_tour(trip.truck, (*tour[:place], trip, *tour[place:]))
        self._free[trip.truck] &= ~needed
        return trip, handed

    def remove(self, trip: Trip) -> None:
        tour = self.tours[trip.truck]
        place = tour.index(trip)
        self._count(trip, *self._neighbours(trip.truck, place, place + 1), -1)
        self._set_tour(trip.truck, tour[:place] + tour[place + 1 :])
        self._free[trip.truck] |= self._minutes_of(trip)

    def _count(self, trip: Trip, before: Trip | None, after: Trip | None, sign: int) -> None:
        haul = trip.arrive - trip.load_end
        if trip.truck in self.problem.pooled_trucks:
            self.driving += sign * 2 * haul
            return
        there, onward, direct = (
            self._leg(trip.truck, *ends) for ends in ((before, trip), (trip, after), (before, after))
        )
        self.driving += sign * (there[0] + haul + onward[0] - direct[0])
        self.broken_tours += sign * (there[1] + onward[1] - direct[1])

    def _set_tour(self, truck: int, tour: tuple[Trip, ...]) -> None:
        if bool(tour) != bool(self.tours[truck]) and truck not in self.problem.trucks_at_work:
            kind = self.problem.kind_of[truck]
            if tour:
                self._spare[kind].remove(truck)
                self._working[kind].append(truck)
            else:
                self._working[kind].remove(truck)
                insort(self._spare[kind], truck, key=lambda spare: (-self.problem.trucks[spare].ready, -spare))
        if self.problem.has_shifts:
            self._count_shift(truck, -1)
            self.tours[truck], self._shifts[truck] = tour, self._shift(truck, tour)
            self._count_shift(truck, 1)
        self.tours[truck] = tour

    def _count_shift(self, truck: int, sign: int) -> None:
        """A shift that only facts make is not judged."""
        if shift := self._shifts.get(truck):
            self.shift_cost += sign * self.problem.costs.of_shift(shift)
            self.broken_tours += sign * (bool(self.tours[truck]) and not shift.is_lawful)

    def _free_at(self, alike: int, minute: int) -> int:
        kind = self.problem.kind_of[alike]
        for truck in (*self._working[kind], *self._spare[kind][-1:]):
            if self._free[truck] >> minute & 1:
                return truck
        raise ValueError(f"no truck is free at minute {minute}")

    def _swap_tails(self, one: int, other: int, minute: int) -> list[tuple[Trip, Trip]]:
        handed, tours = [], {}
        for giver, taker in ((one, other), (other, one)):
            given = [(trip, trip._replace(truck=taker)) for trip in self.tours[giver] if trip.load_start >= minute]
            kept = (trip for trip in self.tours[taker] if trip.load_start < minute)
            tours[taker] = (*kept, *(new for _, new in given))
            handed += given
        for truck, tour in tours.items():
            self._set_tour(truck, tour)
        differ = (self._free[one] ^ self._free[other]) >> minute << minute
        self._free[one] ^= differ
        self._free[other] ^= differ
        return handed
