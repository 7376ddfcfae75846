"""The one converter from a plan's loads to trips. The problem may be of a slightly different day than the plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import takewhile
from typing import Protocol, TypeVar

from rmcdp.dayfile.day import Day
from rmcdp.model.problem import Order, Problem, Trip
from rmcdp.model.timing import LoadShape
from rmcdp.solvers.job import Hint


class Keep(Enum):
    """Which of a load's times stay as they were, where loading or driving now takes longer or shorter."""

    LOAD_START = auto()
    """With as much of its standing as is allowed."""
    UNLOAD_START = auto()
    """With as much of its standing as is allowed."""
    LOAD_START_ALONE = auto()
    """It then stands until it is due, however long that is."""
    BOTH = auto()


class EarlierLoad(Protocol):
    """A `Load`, or a load of a plan's JSON, which may lack what is optional here."""

    @property
    def site(self) -> str: ...
    @property
    def truck(self) -> int: ...
    @property
    def plant(self) -> str | None: ...
    @property
    def load_start(self) -> int: ...
    @property
    def arrive(self) -> int | None: ...
    @property
    def unload_start(self) -> int | None: ...
    @property
    def pump(self) -> str | None: ...


AnyLoad = TypeVar("AnyLoad", bound=EarlierLoad)


class EarlierPlan(Protocol):
    """All that is read of a plan to start from."""

    @property
    def loads(self) -> Sequence[EarlierLoad]: ...


class TripMaker:
    """It judges nothing. A plant or truck that no longer serves is replaced by one that does."""

    def __init__(self, problem: Problem, keep: Keep, trucks: Mapping[int, int] | None = None) -> None:
        """trucks: the problem's truck for each truck number, where that is not the one with the same number."""
        self.problem, self.keep = problem, keep
        self.plants: dict[str | None, int] = {plant.name: index for index, plant in enumerate(problem.plants)}
        self.trucks = trucks or {truck.number: index for index, truck in enumerate(problem.trucks)}
        self.pumps: dict[str | None, int] = {pump.name: index for index, pump in enumerate(problem.pumps)}

    def pour(self, index: int, loads: Iterable[EarlierLoad], before: Trip | None = None) -> Iterator[Trip]:
        """Converts an order's loads that have not left, in turn. Those that it does not need get no volume.

        before: for a follower, the last load of the order that it follows, if that has not left.
        """
        problem, order = self.problem, self.problem.orders[index]
        left, before = order.left, before or order.last_made
        for load in loads:
            plant = self._plant(order, load)
            truck = self.trucks.get(load.truck, len(problem.trucks) - 1)
            shape = problem.shape(order, plant, problem.trucks[truck], left)
            before = shape.trip(index, plant, truck, *self._times(order, load, shape, before), self._pump(order, load))
            left -= shape.volume
            yield before

    def _plant(self, order: Order, load: EarlierLoad) -> int:
        plant = self.plants.get(load.plant)
        if self.keep is Keep.BOTH:
            return plant or 0
        return plant if plant in order.plants else order.plants[0]

    def _pump(self, order: Order, load: EarlierLoad) -> int | None:
        pump = self.pumps.get(load.pump)
        if self.keep is Keep.BOTH or pump in order.pumps:
            return pump
        return order.pumps[0] if order.pumps else None

    def _times(self, order: Order, load: EarlierLoad, shape: LoadShape, before: Trip | None) -> tuple[int, int]:
        """Returns the starts of loading and of unloading."""
        arrive = shape.arrival(load.load_start)
        unload_start = load.unload_start or arrive
        if self.keep is Keep.BOTH:
            return load.load_start, unload_start
        if self.keep is Keep.LOAD_START_ALONE:
            return load.load_start, max(arrive, order.due_after(before))
        stood = max(0, unload_start - (load.arrive or arrive)) if load.unload_start else 0
        stands = min(order.stand, stood)
        if self.keep is Keep.LOAD_START or arrive + stands == unload_start:
            return load.load_start, arrive + stands
        load_start = max(0, shape.last_start(unload_start - stands))
        return load_start, shape.arrival(load_start) + stands


def with_pumps_named(day: Day, loads: Iterable[EarlierLoad]) -> Day:
    """Gives the day with a plan's pump on each load that has left for an order that names none."""
    if not day.pumps or not day.dispatched:
        return day
    pumps = {load.site: load.pump for load in loads}
    pumps |= {fact.site: None for fact in day.dispatched if fact.pump}
    facts = (fact.model_copy(update={"pump": fact.pump or pumps.get(fact.site)}) for fact in day.dispatched)
    return day.model_copy(update={"dispatched": tuple(facts)})


def by_site(loads: Iterable[AnyLoad]) -> dict[str, list[AnyLoad]]:
    """Groups loads by their site's name, each site's in the order of their unloading."""
    groups = defaultdict(list)
    for load in sorted(loads, key=lambda load: load.unload_start or load.load_start):
        groups[load.site].append(load)
    return groups


def hint_of(problem: Problem, loads: Iterable[EarlierLoad], keep: Keep = Keep.LOAD_START) -> Hint:
    """Converts a whole plan, leaving out the loads that have left and those that are no longer needed."""
    maker, groups = TripMaker(problem, keep), by_site(loads)

    def pour(index: int, order: Order) -> tuple[Trip, ...]:
        to_come = _still_to_come(problem, order, groups[order.name]) if order.left else ()
        return tuple(takewhile(lambda trip: trip.volume, maker.pour(index, to_come)))

    return tuple(pour(index, order) for index, order in enumerate(problem.orders))


def _still_to_come(problem: Problem, order: Order, loads: Sequence[EarlierLoad]) -> Sequence[EarlierLoad]:
    """A load that left at another time or on another truck is taken to be the first of the rest."""
    gone = {(problem.trucks[trip.truck].number, trip.load_start) for trip in order.made}
    rest = [load for load in loads if (load.truck, load.load_start) not in gone]
    left_otherwise = len(gone) - (len(loads) - len(rest))
    return rest[left_otherwise:]


def hinted_pour(problem: Problem, hint: Hint, index: int) -> tuple[Trip, ...]:
    """Returns the hint's trips for every order of this order's pour, in turn."""
    return tuple(trip for order in problem.in_turn[index] for trip in hint[order])


def trips_of(hint: Hint) -> list[Trip]:
    return [trip for pour in hint for trip in pour]
