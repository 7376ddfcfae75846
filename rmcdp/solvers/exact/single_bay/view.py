"""The one test of whether a problem has a single bay and alike loads, and the narrow view of one that has."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rmcdp.model.amounts import round_up
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.features import Feature, Scope
from rmcdp.model.problem import Order, Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.model.timing import LoadShape

SCOPE = Scope(
    supports=frozenset(
        {Feature.PLANT_STOPS, Feature.TRUCK_START_TIMES, Feature.IDLE_LIMITS, Feature.UNDER_WAY, Feature.DRIVING_COST}
    )
)
"""With no more than these, waiting alone tells plans apart, and all of an order's loads take the same times."""

Starts = tuple[tuple[int, ...], ...]
"""For each of the view's pours, the starts of its loads."""


@dataclass(frozen=True)
class Pour:
    """An order's loads still to plan. All times are load starts."""

    loads: int
    lead: int
    """From load start to arrival."""
    trip: int
    driving: int
    """Of all its loads."""
    release: int
    deadline: int
    """This and `release` are for the first of them."""
    spacing: int
    min_gap: int
    """The spacing, or what the bay and the step make of it."""
    max_gap: int
    last_weight: int
    first_credit: int
    """`last_weight` less the priority; 0 once the pour has begun."""
    offset: int

    def cost(self, starts: Sequence[int]) -> int:
        """Returns the pour's weighted waiting.

        Idle times add up to the last start less the first, so only those two matter.
        """
        return self.offset + self.last_weight * starts[-1] - self.first_credit * starts[0]


@dataclass(frozen=True)
class SingleBay:
    """A plan is a start for each load, and the trucks are a count."""

    problem: Problem
    pours: dict[int, Pour]
    """By order."""
    loading: int
    truck_ready: tuple[int, ...]
    """When each truck can first load: those that have worked, and then the others, the soonest first."""
    trucks_worked: int
    settled_cost: int
    """What every plan costs for the facts and the driving."""

    @property
    def step(self) -> int:
        return self.problem.plants[0].step

    @cached_property
    def slots(self) -> tuple[int, ...]:
        """Every minute at which a new load may start, by the hours, the step, the stops and the facts."""
        starts = Schedule(self.problem).open_starts(0, self.loading)
        return tuple(minute for minute, bit in enumerate(reversed(f"{starts:b}")) if bit == "1")

    def waiting(self, starts: Starts) -> int:
        return sum(pour.cost(pour_starts) for pour, pour_starts in zip(self.pours.values(), starts, strict=True))

    def cost(self, weighted_waiting: int) -> int:
        return self.settled_cost + self.problem.costs.total(weighted_waiting=weighted_waiting)

    def least_cost(self, index: int, last_start: int) -> int:
        """Returns the least that the order adds, given that its last load cannot start sooner than this."""
        pour = self.pours[index]
        waiting = pour.cost((last_start - (pour.loads - 1) * pour.min_gap, last_start))
        return self.problem.costs.total(weighted_waiting=waiting, truck_minutes=pour.driving)

    def starts(self, schedule: Schedule) -> Starts:
        return tuple(tuple(trip.load_start for trip in schedule.pours[index]) for index in self.pours)

    def schedule(self, starts: Starts) -> Schedule:
        """Makes a schedule of these load starts, which must be lawful."""
        schedule = Schedule(self.problem)
        loads = ((start, index) for index, pour_starts in zip(self.pours, starts, strict=True) for start in pour_starts)
        for start, index in sorted(loads):
            trip = schedule.earliest(index, start + self.pours[index].lead, load_starts=1 << start)
            assert trip is not None, "lawful starts have a bay and a truck"
            schedule.add(trip)
        return schedule

    def hint(self, starts: Starts) -> tuple[tuple[Trip, ...], ...]:
        """Turns load starts into a hint for `repair`, which chooses the trucks and volumes."""
        pours: list[tuple[Trip, ...]] = [()] * len(self.problem.orders)
        for (index, pour), pour_starts in zip(self.pours.items(), starts, strict=True):
            pours[index] = tuple(self.problem.trip(index, 0, 0, 1, start, start + pour.lead) for start in pour_starts)
        return tuple(pours)


def view_of(problem: Problem) -> SingleBay | None:
    """Returns None for a problem outside `SCOPE`, and for one with nothing to plan or no truck to plan with."""
    in_service = [index for index, truck in enumerate(problem.trucks) if truck.in_service]
    if not problem.open_orders or not in_service or not SCOPE.covers(problem):
        return None
    truck = problem.trucks[in_service[0]]
    orders = {index: problem.orders[index] for index in problem.open_orders}
    shapes = {index: problem.shape(order, 0, truck, order.left) for index, order in orders.items()}
    pours = {index: _pour(problem, order, shapes[index]) for index, order in orders.items()}
    ready = {index: at for index in in_service if (at := problem.first_free_at(index, 0)) < END_OF_TIME}
    worked = sorted(at for index, at in ready.items() if index in problem.last_facts)
    fresh = sorted(at for index, at in ready.items() if index not in problem.last_facts)
    driving = problem.costs.total(truck_minutes=sum(pour.driving for pour in pours.values()))
    loading = shapes[problem.open_orders[0]].loading
    return SingleBay(problem, pours, loading, (*worked, *fresh), len(worked), Schedule(problem).cost + driving)


def _pour(problem: Problem, order: Order, shape: LoadShape) -> Pour:
    plant, loads = problem.plants[0], -(-order.left // shape.volume)
    due = order.next_due - shape.lead
    # cost = first weight × (first − due) + idle weight × (last − first − the spacings between them)
    first_weight = problem.costs.wait_weight(order, has_begun=bool(order.made))
    last_weight = problem.costs.wait_weight(order, has_begun=True) if loads > 1 else first_weight
    first_credit = last_weight - first_weight
    return Pour(
        loads=loads,
        lead=shape.lead,
        trip=shape.round_trip,
        driving=2 * shape.haul * loads,
        release=max(order.release - shape.lead, plant.opens, problem.now or 0),
        deadline=min(order.deadline - shape.lead, END_OF_TIME),
        spacing=shape.pace,
        min_gap=round_up(max(shape.pace, shape.loading), plant.step),
        max_gap=shape.longest_gap // plant.step * plant.step,
        last_weight=last_weight,
        first_credit=first_credit,
        offset=first_credit * due - last_weight * (due + (loads - 1) * shape.pace),
    )
