"""The drives around each trip of a truck's tour."""

from collections.abc import Iterator
from typing import NamedTuple

from rmcdp.model.problem import Problem, Trip


class Way(NamedTuple):
    """What lies around a trip in its truck's tour."""

    transfer: int
    returns_to: int
    back: int
    driving: int


def ways_of(problem: Problem, tour: list[Trip]) -> Iterator[Way]:
    """Yields the way of each trip of one truck.

    Facts may name plants with no figure between them: such a drive counts for nothing.
    """
    truck, traffic = tour[0].truck, problem.traffic
    at = home = problem.trucks[truck].home

    def transfer_to(plant: int, after: Trip | None, load: Trip | None) -> int:
        minutes = problem.plants[at].travel[plant] or 0
        if not (minutes and traffic):
            return minutes
        leg = problem.leg(truck, after, plant, past=bool(load and load.dispatched), by=load and load.load_start)
        return leg.transfer if leg else minutes

    for before, trip, later in zip([None, *tour], tour, [*tour[1:], None], strict=False):
        transfer = transfer_to(trip.plant, before, trip)
        at = (later.plant if later else home) if trip.returns_to is None else trip.returns_to
        if (minutes := problem.way_back(trip, at)) is None:
            at, minutes = trip.plant, problem.orders[trip.order].haul(trip.plant)
        way_back = traffic.driven(problem.leaves_site(trip), minutes)
        onward = 0 if later else transfer_to(home, trip, None)
        back = trip.back or problem.leaves_site(trip) + way_back
        yield Way(transfer, at, back, transfer + problem.loaded_driving(trip) + way_back + onward)
