"""Which truck is down for which load while times are pushed along, and who stands in for a truck that is late.

A load here is a trip of the earlier plan, whose times are only a wish. A new load has `NO_TRUCK`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import inf

from rmcdp.model.hours.shifts import break_in_tour, shift_of
from rmcdp.model.problem import NO_LIMIT, Trip
from rmcdp.model.schedule import Schedule

NO_TRUCK = -1
_TRUCKS_COMPARED = 3
_LOADS_LOOKED_AHEAD = 6
_LATER_SHARE = 0.5
"""A truck that would be late for a later load may still find a stand-in, so those minutes count for less."""
_EARLY_SHARE = 0.25
"""On a day with a spread, a minute by which a load no longer comes early counts as this much waiting."""

_Deal = dict[int, list[Trip]]
"""New lists of loads for one or two trucks."""


class Duties:
    def __init__(self, schedule: Schedule, loads: Iterable[Trip], call_price: int, tolerance: int) -> None:
        self.schedule, self.problem = schedule, schedule.problem
        self.call_price, self.tolerance = call_price, tolerance
        self.delays: dict[int, int] = defaultdict(int)
        """By order, how much later than planned its loads now seem to go."""
        self._loads: dict[int, list[Trip]] = defaultdict(list)
        """By truck, those that are not yet in the schedule."""
        self._truck_of: dict[Trip, int] = {}
        for load in sorted(loads, key=lambda load: load.load_start):
            self._loads[load.truck].append(load)
            self._truck_of[load] = load.truck
        self._planned_first = {truck: loads[0] for truck, loads in self._loads.items()}
        self._at_work = set(self._loads).union(self.problem.trucks_at_work) - {NO_TRUCK}

    def truck_of(self, load: Trip) -> int:
        return self._truck_of.get(load, NO_TRUCK)

    def strike_off(self, load: Trip) -> None:
        """Notes that the load is in the schedule, or will be placed in another way."""
        if load in self._truck_of:
            self._loads[self._truck_of.pop(load)].remove(load)

    def ready_for(self, truck: int, load: Trip) -> int:
        """Returns when the truck can load this, after a break that cannot be put off. `NO_LIMIT` is never."""
        goes_on = any(other != load for other in self._loads[truck])
        return self._ready(truck, self._tour(truck), load, goes_on)[0]

    def _tour(self, truck: int) -> list[Trip]:
        return [*self.problem.facts_by_truck.get(truck, ()), *self.schedule.fleet.tours[truck]]

    def _ready(self, index: int, tour: Sequence[Trip], load: Trip, goes_on: bool) -> tuple[int, int]:
        """Also returns the minutes of the empty drive."""
        problem, truck = self.problem, self.problem.trucks[index]
        leg = problem.leg(index, tour[-1] if tour else None, load.plant)
        if leg is None or not problem.may_carry(problem.orders[load.order], index, load.plant):
            return NO_LIMIT, 0
        ready, rules = max(leg.arrive, truck.out_until), truck.shift
        if rules.break_minutes and tour and leg.arrive <= rules.break_by:
            back = problem.back_at_own_plant(load) + max(self.delays[load.order], ready - load.load_start)
            is_last_chance = back > rules.break_by + (0 if goes_on else rules.break_minutes)
            is_planned = rules.break_in(leg.arrive, load.load_start) is not None
            needs_one = (is_last_chance or is_planned) and problem.shift_start(index, tour[0]) < rules.break_from
            if needs_one and break_in_tour(problem, index, tour) is None:
                ready = max(ready, max(leg.arrive, rules.break_from) + rules.break_minutes)
        return ready, leg.driving

    def hand_over(self, load: Trip, *, must: bool = False, other_than: Sequence[int] = ()) -> bool:
        """Gives the load to another truck where that gains more than it costs, and tells whether it did.

        The two trucks trade the rest of their day, or one load each, or the other takes this load as well.
        must: its own truck cannot take it. Trucks of other sizes and drivers at home are then asked too.
        """
        own, strains = self.truck_of(load), dict[int, float]()
        best: tuple[float, _Deal] = (inf if must else 0, {})
        for other in self._stand_ins(load, must, other_than):
            for truck in {own, other} - {NO_TRUCK, *strains}:
                strains[truck] = self._strain(truck, self._in_turn(truck, load))
            for deal in self._deals(load, other):
                change = sum(self._strain(truck, loads) - strains[truck] for truck, loads in deal.items())
                if change < best[0]:
                    best = change, deal
        if best[1]:
            self.strike_off(load)
        for truck, loads in best[1].items():
            self._loads[truck] = loads
            self._truck_of |= dict.fromkeys(loads, truck)
            self._at_work.add(truck)
        return bool(best[1])

    def _in_turn(self, truck: int, first: Trip) -> list[Trip]:
        return sorted(self._loads[truck], key=lambda load: (load != first, load.load_start + self.delays[load.order]))

    def _stand_ins(self, load: Trip, must: bool, other_than: Sequence[int]) -> list[int]:
        """The trucks that could load it sooner. Those that are bound for its plant anyway come first."""
        problem, own = self.problem, self.truck_of(load)
        trucks = set(self._at_work)
        if must:
            for kind in problem.truck_kinds:
                trucks.update([truck for truck in kind if truck not in self._at_work][:1])
        else:
            trucks = {truck for truck in trucks if problem.trucks[truck].capacity == problem.trucks[own].capacity}
        wanted, limit = load.load_start + self.delays[load.order], NO_LIMIT if must else self.ready_for(own, load)
        ranks = []
        for truck in trucks.difference([own, *other_than]):
            if (ready := self.ready_for(truck, load)) < limit:
                following = min(self._loads[truck], key=lambda other: other.load_start, default=None)
                bound_for = following.plant if following else problem.trucks[truck].home
                detour = problem.plants[bound_for].travel[load.plant] or 0
                is_smaller = problem.trucks[truck].capacity < load.volume
                needed_at = following.load_start if following else NO_LIMIT
                ranks.append((truck not in self._at_work, max(ready, wanted) + detour, is_smaller, -needed_at, truck))
        ranks.sort()
        at_home = sorted((rank for rank in ranks if rank[0]), key=lambda rank: rank[1:])
        return list(dict.fromkeys(rank[-1] for rank in (*ranks[:_TRUCKS_COMPARED], *at_home[:1])))

    def _deals(self, load: Trip, other: int) -> Iterator[_Deal]:
        own, theirs = self.truck_of(load), self._in_turn(other, load)
        if own == NO_TRUCK:
            yield {other: [load, *theirs]}
            return
        rest = self._in_turn(own, load)[1:]
        yield {other: [load, *theirs], own: rest}
        if theirs:
            yield {other: [load, *theirs[1:]], own: sorted([theirs[0], *rest], key=lambda one: one.load_start)}
        if rest or len(theirs) > 1:
            yield {other: [load, *rest], own: theirs}

    def _strain(self, index: int, loads: Sequence[Trip]) -> float:
        """Estimates what it costs for the truck to go on with these loads: their waiting, its day and a call."""
        problem, truck, tour = self.problem, self.problem.trucks[index], self._tour(index)
        strain, driving, breaks_rule = float(self.call_price * self._needs_call(index, loads)), 0, 0
        for place, load in enumerate(loads):
            delay, order = self.delays[load.order], problem.orders[load.order]
            ready, empty = self._ready(index, tour, load, place + 1 < len(loads))
            is_misplaced = any(pin.truck not in (None, index) and pin.truck == load.truck for pin in order.pins)
            if ready >= NO_LIMIT or is_misplaced or truck.capacity < load.volume:
                breaks_rule += 1 + (ready >= NO_LIMIT)
                continue
            later = max(0, ready - load.load_start - delay)
            waits = max(0, later - load.standing)
            if place < _LOADS_LOOKED_AHEAD:
                minutes = waits + (_EARLY_SHARE * (later - waits) if problem.spread else 0)
                strain += self._wait_price(load) * minutes * (_LATER_SHARE if place else 1)
            driving += empty
            tour.append(_later(load, index, delay + later, delay + waits))
        if tour:
            home = problem.leg(index, tour[-1], truck.home)
            driving += home.driving if home else 0
            breaks_rule += bool(loads) and (home is None or home.arrive > truck.until)
        if problem.has_shifts and (shift := shift_of(problem, index, tour)):
            strain += problem.costs.of_shift(shift)
            breaks_rule += bool(loads) and not shift.is_lawful
        is_used = bool(tour) or truck.called_for is not None
        strain += problem.costs.total(truck_minutes=driving, trucks=is_used)
        return strain + breaks_rule * self._rule_price

    @property
    def _rule_price(self) -> int:
        """A load that a truck cannot take after all may mean one more driver, and a long wait."""
        costs = self.problem.costs
        return costs.total(weighted_waiting=30 * costs.gap_weight, trucks=1, paid_minutes=120) + self.call_price

    def _wait_price(self, load: Trip) -> int:
        order = self.problem.orders[load.order]
        has_begun = bool(order.made or self.schedule.pours[load.order])
        # Where waiting is free, a pour must still keep its gaps.
        return max(1, self.problem.costs.per_waiting_minute) * self.problem.costs.wait_weight(
            order, has_begun=has_begun
        )

    def _needs_call(self, index: int, loads: Sequence[Trip]) -> bool:
        """Whether the driver's next plant changes, or his start."""
        problem, truck, planned = self.problem, self.problem.trucks[index], self._planned_first.get(index)
        if self.schedule.fleet.tours[index]:
            return False
        if index in problem.last_facts:
            return (planned.plant if planned else truck.home) != (loads[0].plant if loads else truck.home)
        if truck.called_for is not None or (planned and problem.shift_start(index, planned) < (problem.now or 0)):
            return False
        if not planned or not loads:
            return bool(planned) != bool(loads)
        return abs(loads[0].load_start + self.delays[loads[0].order] - planned.load_start) > self.tolerance


def _later(load: Trip, truck: int, loads_later: int, unloads_later: int) -> Trip:
    loading = (time + loads_later for time in (load.load_start, load.load_end, load.arrive))
    unloading = (time + unloads_later for time in (load.unload_start, load.unload_end))
    return Trip(load.order, load.plant, truck, load.volume, *loading, *unloading)  # type: ignore[arg-type]
