"""Pushing a plan's times along: each load keeps its plant, pump and turn, and goes as near its time as it now can.

Nothing here reads the clock or draws a random number.
"""

from collections.abc import Iterator, Mapping
from heapq import heappop, heappush
from typing import NamedTuple

from rmcdp.dispatch.replanning.duties import NO_TRUCK, Duties
from rmcdp.model.problem import NO_LIMIT, Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.model.timelines import first_from, span
from rmcdp.solvers.construct.placement import booking_order, place, place_cheapest
from rmcdp.solvers.hints import hinted_pour, trips_of
from rmcdp.solvers.job import Hint

_MOST_PASSES = 5
_STAND_INS_TRIED = 3
_FIXED_LEAD_MINUTES = 15
"""A load that cannot be put off chooses its bay and truck this long before its turn."""


class Goal(NamedTuple):
    """What a load may catch up to, in minutes."""

    wait: int = NO_LIMIT
    """For which its site waits."""
    lead: int = 0
    """From the start of its loading to that of its unloading, with the minutes by which it comes early."""


Goals = Mapping[tuple[int, int], Goal]
"""By order and load number."""


class Manner(NamedTuple):
    """What pushing may do besides putting loads off."""

    stands_in: bool = False
    """A truck that is free takes the load of one that is late."""
    catches_up: bool = False
    """A load goes earlier where it has fallen behind its `Goal`."""
    squeezes_in: bool = False
    """A new load takes its turn with the others. Otherwise it gets the gaps that they leave."""


class Pusher:
    def __init__(self, problem: Problem, planned: Hint, goals: Goals, call_price: int, tolerance: int) -> None:
        self.problem, self.planned, self.goals = problem, planned, goals
        self.call_price, self.tolerance = call_price, tolerance
        self.could_help: set[str] = set()
        """The fields of `Manner` that would have made a difference to a push so far."""

    def push(self, manner: Manner) -> Schedule | None:
        """Returns the lawful schedule that this manner gives, or None if it gives none."""
        run = self._last_pass(manner)
        return run.schedule if next(run.fill_gaps(), None) is None and run.schedule.is_complete else None

    def left_out(self) -> list[int]:
        """Lists the first open order of each pour that finds no room, though trucks stand in for one another."""
        return list(self._last_pass(Manner(stands_in=True, catches_up=True)).fill_gaps())

    def _last_pass(self, manner: Manner) -> "_Pass":
        floors: dict[tuple[int, int], int] = {}
        for _ in range(_MOST_PASSES):
            run = _Pass(self, manner, floors)
            run.place_loads()
            if not run.held_back:
                break
            floors = floors | run.held_back
        return run


class _Pass:
    """Places the loads one at a time, the one that wants the bay soonest first."""

    def __init__(self, pusher: Pusher, manner: Manner, floors: Mapping[tuple[int, int], int]) -> None:
        self.pusher, self.manner, self.floors = pusher, manner, floors
        self.problem, self.planned = pusher.problem, pusher.planned
        self.schedule = Schedule(self.problem)
        self.duties = Duties(self.schedule, trips_of(self.planned), pusher.call_price, pusher.tolerance)
        self.held_back: dict[tuple[int, int], int] = {}
        """By order and load number, the later unloadings with which a pour that broke off might go on."""
        self._brought_forward: set[int] = set()
        """Pours that are now wanted or pinned earlier. They catch up in any manner, since somebody asked for it."""
        self._queue: list[tuple[int, int, Trip, Trip]] = []

    def place_loads(self) -> None:
        next_on_pump = self._next_on_pump()
        for first in self.problem.open_pours:
            if first not in next_on_pump.values():
                self._go_on(first, next_on_pump)
        while self._queue:
            _, first, load, aim = heappop(self._queue)
            trip = self._trip(load, aim)
            if trip and trip.unload_start <= self.schedule.latest(load.order):
                self.schedule.add(trip)
                self.duties.strike_off(load)
                self._go_on(first, next_on_pump)
                continue
            if trip:
                self._hold_back(first, trip.unload_start - self.schedule.latest(load.order))
            for left_out in hinted_pour(self.problem, self.planned, first):
                self.duties.strike_off(left_out)
            if first in next_on_pump:
                self._go_on(next_on_pump[first], next_on_pump)

    def _next_on_pump(self) -> dict[int, int]:
        """For each pour, the next that has not begun and is planned on the same pump. It waits for this one to end."""
        following, last_on = {}, dict[int, int]()
        pumped = (first for first in self.problem.open_pours if self.problem.orders[first].pumps)
        loads = [self.planned[first][0] for first in pumped if self.planned[first]]
        for load in sorted(loads, key=lambda load: (not self._holds_its_pump(load.order), load.unload_start)):
            if load.pump in last_on and not self._holds_its_pump(load.order):
                following[last_on[load.pump]] = load.order
            if load.pump is not None:
                last_on[load.pump] = load.order
        return following

    def _holds_its_pump(self, index: int) -> bool:
        """A later mix from a plant further away can leave before the first."""
        return any(self.problem.orders[other].made for other in self.problem.whole_pours[index])

    def _go_on(self, first: int, next_on_pump: Mapping[int, int]) -> None:
        """Queues the pour's next load, or if it has none the next pour on its pump."""
        index = self.schedule.next_order(first)
        if index is not None and (load := self._next_load(index)):
            aim, pin = self._aim(load), self.schedule.pin(index)
            is_fixed = (pin and pin.unload_start is not None) or aim.unload_start >= self.schedule.latest(index)
            self.duties.delays[index] = aim.load_start - load.load_start
            lead = _FIXED_LEAD_MINUTES if is_fixed else 0
            heappush(self._queue, (aim.load_start - lead, first, load, aim))
        elif first in next_on_pump:
            self._go_on(next_on_pump[first], next_on_pump)

    def _next_load(self, index: int) -> Trip | None:
        schedule, problem, order = self.schedule, self.problem, self.problem.orders[index]
        placed = schedule.pours[index]
        if len(placed) < len(self.planned[index]):
            load = self.planned[index][len(placed)]
            # An order whose plant was changed has only its later loads from the new one.
            return load if order.split or not placed or load.plant == placed[0].plant else self._new_load(index)
        if not problem.load_sizes(order) or (order.decline_cost is not None and not schedule.whole_pour(index)):
            return None
        self.pusher.could_help.add("squeezes_in")
        return self._new_load(index) if self.manner.squeezes_in else None

    def _new_load(self, index: int) -> Trip:
        problem, order, before = self.problem, self.problem.orders[index], self.schedule.last(index)
        plant = before.plant if before and before.order == index and before.plant in order.plants else order.plants[0]
        able = (
            problem.trucks[kind[0]] for kind in problem.truck_kinds if order.trucks is None or kind[0] in order.trucks
        )
        shape = problem.shape(order, plant, max(able, key=lambda truck: truck.capacity), self.schedule.left[index])
        due = self.schedule.due(index)
        return shape.trip(index, plant, NO_TRUCK, shape.last_start(due), due)

    def _aim(self, load: Trip) -> Trip:
        """Gives the load the times that it would have with its bay and a truck to itself."""
        schedule, problem, index = self.schedule, self.problem, load.order
        order, key, pin = problem.orders[index], (index, schedule.next_number(index)), schedule.pin(index)
        begin, goal = load.unload_start, self.pusher.goals.get(key, Goal())
        as_told = order.due_after(schedule.last(index)) + goal.wait
        pour = problem.in_turn[index][0]
        if schedule.last(index) is None and min(as_told, (pin and pin.unload_start) or NO_LIMIT) < begin:
            self._brought_forward.add(pour)
        if self.manner.catches_up or pour in self._brought_forward:
            begin = min(begin, as_told)
        elif max(as_told, schedule.due(index)) < begin:
            self.pusher.could_help.add("catches_up")
        begin = max(schedule.due(index), min(max(begin, self.floors.get(key, 0)), schedule.latest(index)))
        if pin and pin.unload_start is not None:
            begin = pin.unload_start
        elif order.pumps and (windows := schedule.pump_windows(index, begin)):
            begin = next((window for window in windows if window.pump == load.pump), windows[0]).begin
        truck = problem.trucks[max(0, load.truck)]
        shape = problem.shape(order, load.plant, truck, schedule.left[index])
        # A load that is put off keeps its loading time for as long as it may stand. An earlier one keeps its lead.
        start = min(load.load_start, shape.last_start(begin - load.standing))
        if begin - goal.lead < start and load.truck in problem.trucks_at_work:
            self.pusher.could_help.add("catches_up")
            start = begin - goal.lead if self.manner.catches_up else start
        start = max(start, shape.starts_for(begin)[0], problem.now or 0)
        return shape.trip(index, load.plant, load.truck, start, max(begin, shape.arrival(start)), load.pump)

    def _trip(self, load: Trip, aim: Trip) -> Trip | None:
        """Times the load on its own truck, or on a stand-in. It may be too late for its pour."""
        duties, pin, latest = self.duties, self.schedule.pin(load.order), self.schedule.latest(load.order)
        if pin and pin.truck is not None:
            return self._on_truck(pin.truck, load, aim)
        own = duties.truck_of(load)
        if own != NO_TRUCK and aim.load_start < duties.ready_for(own, load) < NO_LIMIT:
            self.pusher.could_help.add("stands_in")
            if self.manner.stands_in:
                duties.hand_over(load)
        tried, soonest = [own], None
        for _ in range(1 + _STAND_INS_TRIED):
            tried.append(duties.truck_of(load))
            trip = None if tried[-1] == NO_TRUCK else self._on_truck(tried[-1], load, aim)
            if trip and trip.unload_start <= latest:
                return trip
            soonest = min(filter(None, (soonest, trip)), key=lambda trip: trip.unload_start, default=None)
            if not duties.hand_over(load, must=True, other_than=tried):
                break
        anyhow = self.schedule.earliest_even_if_late(load.order, aim.unload_start, [load.plant], pump=load.pump)
        return anyhow or soonest

    def _on_truck(self, truck: int, load: Trip, aim: Trip) -> Trip | None:
        schedule, problem = self.schedule, self.problem
        if (ready := self.duties.ready_for(truck, load)) >= NO_LIMIT:
            return None
        shape = problem.shape(problem.orders[load.order], load.plant, problem.trucks[truck], schedule.left[load.order])
        first, last = shape.starts_for(aim.unload_start)
        in_time = schedule.open_starts(load.plant, shape.loading) & span(max(first, ready), last + 1)
        nearest = first_from(in_time, aim.load_start)
        for starts in (0 if nearest is None else 1 << nearest, -1 << max(0, ready)):
            if starts and (
                trip := schedule.earliest_even_if_late(
                    load.order, aim.unload_start, [load.plant], truck=truck, load_starts=starts, pump=load.pump
                )
            ):
                return trip
        return None

    def _hold_back(self, first: int, minutes: int) -> None:
        """The pour's next load comes this much too late for its gap limit, so its earlier ones are to wait."""
        for index in self.problem.in_turn[first]:
            for number, trip in enumerate(self.schedule.pours[index], len(self.problem.orders[index].made) + 1):
                if self.floors.get((index, number), 0) <= trip.unload_start < self.problem.orders[index].deadline:
                    self.held_back[index, number] = trip.unload_start + minutes

    def fill_gaps(self) -> Iterator[int]:
        """Puts the loads that are still missing into the gaps, and if need be all of their pour. Yields what fails."""
        schedule = self.schedule
        for first in booking_order(self.problem):
            if schedule.next_order(first) is None or (schedule.whole_pour(first) and place(schedule, first)):
                continue
            schedule.remove(first)
            planned = hinted_pour(self.problem, self.planned, first)
            floors, plants = [load.unload_start for load in planned], sorted({load.plant for load in planned})
            if not (planned and place(schedule, first, plants, floors=floors)) and not place_cheapest(schedule, first):
                yield first
