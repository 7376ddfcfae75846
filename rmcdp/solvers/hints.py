"""An earlier plan's loads as trips of this problem, which may be of a slightly different day."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, Protocol

from rmcdp.model.problem import Problem, Trip
from rmcdp.solvers.job import Hint

Keep = Literal["load_start", "unload_start"]
"""Which time stays where loading or driving now takes longer or shorter."""


class EarlierLoad(Protocol):
    @property
    def site(self) -> str: ...
    @property
    def number(self) -> int: ...
    @property
    def truck(self) -> int: ...
    @property
    def plant(self) -> str: ...
    @property
    def load_start(self) -> int: ...
    @property
    def arrive(self) -> int: ...
    @property
    def unload_start(self) -> int: ...


def hint_of(problem: Problem, loads: Iterable[EarlierLoad], keep: Keep = "load_start") -> Hint:
    """Matched by site and load number. A plant or truck that no longer serves is replaced by one that does."""
    by_site = defaultdict(list)
    for load in sorted(loads, key=lambda load: load.number):
        by_site[load.site].append(load)
    plants = {plant.name: index for index, plant in enumerate(problem.plants)}
    trucks = {truck.number: index for index, truck in enumerate(problem.trucks)}

    def trips(index: int) -> Iterator[Trip]:
        order = problem.orders[index]
        left = order.left
        for load in _still_to_come(problem, index, by_site[order.name]):
            if not left:
                return
            plant = plants[load.plant] if plants.get(load.plant) in order.plants else order.plants[0]
            truck = trucks.get(load.truck, len(trucks) - 1)
            volume = order.volume(problem.trucks[truck], left)
            left -= volume
            lead = problem.plants[plant].loading(volume) + order.haul(plant)
            lead += min(order.stand, load.unload_start - load.arrive)
            start = load.load_start if keep == "load_start" else max(0, load.unload_start - lead)
            yield problem.trip(index, plant, truck, volume, start, start + lead)

    return tuple(tuple(trips(index)) for index in range(len(problem.orders)))


def _still_to_come(problem: Problem, index: int, loads: Sequence[EarlierLoad]) -> Sequence[EarlierLoad]:
    """A load that left at another time or on another truck is taken to be the first of the rest."""
    gone = {(problem.trucks[trip.truck].number, trip.load_start) for trip in problem.orders[index].made}
    rest = [load for load in loads if (load.truck, load.load_start) not in gone]
    return rest[len(gone) - (len(loads) - len(rest)) :]


def trips_of(hint: Hint) -> list[Trip]:
    return [trip for pour in hint for trip in pour]
