"""The one test of whether a problem has a single bay and alike loads, and the narrow view of one that has."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rmcdp.model.amounts import round_up
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.problem import NO_LIMIT, Order, Problem, Trip, Truck
from rmcdp.model.schedule import Schedule

Starts = tuple[tuple[int, ...], ...]
"""For each of the view's pours, the starts of its loads."""


@dataclass(frozen=True)
class Pour:
    """An order's loads still to plan. All times are load starts."""

    loads: int
    lead: int
    """From load start to arrival."""
    trip: int
    release: int
    deadline: int
    """This and `release` are for the first of them."""
    min_gap: int
    """The spacing, or what the bay and the step make of it."""
    max_gap: int
    last_weight: int
    first_credit: int
    """`last_weight` less the priority; 0 once the pour has begun."""
    offset: int

    def cost(self, starts: Sequence[int]) -> int:
        """Its weighted waiting. Idle times add up to the last start less the first, so only those two matter."""
        return self.offset + self.last_weight * starts[-1] - self.first_credit * starts[0]


@dataclass(frozen=True)
class View:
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
        return sum(pour.cost(own) for pour, own in zip(self.pours.values(), starts, strict=True))

    def cost(self, weighted_waiting: int) -> int:
        return self.settled_cost + self.problem.weights.waiting * weighted_waiting

    def least_cost(self, index: int, earliest: Sequence[Trip]) -> int:
        """No placement of the order adds less, given that none ends sooner than these trips do."""
        pour, last, weights = self.pours[index], earliest[-1].load_start, self.problem.weights
        waiting = pour.cost((last - (pour.loads - 1) * pour.min_gap, last))
        return weights.waiting * waiting + weights.truck_minute * 2 * pour.loads * (pour.lead - self.loading)

    def starts(self, schedule: Schedule) -> Starts:
        return tuple(tuple(trip.load_start for trip in schedule.pours[index]) for index in self.pours)

    def schedule(self, starts: Starts) -> Schedule:
        """`starts` must be lawful."""
        schedule = Schedule(self.problem)
        loads = ((start, index) for index, own in zip(self.pours, starts, strict=True) for start in own)
        for start, index in sorted(loads):
            trip = schedule.earliest(index, start + self.pours[index].lead, load_starts=1 << start)
            assert trip is not None, "lawful starts have a bay and a truck"
            schedule.add(trip)
        return schedule

    def hint(self, starts: Starts) -> tuple[tuple[Trip, ...], ...]:
        """For `repair`, which chooses the trucks and volumes."""
        pours: list[tuple[Trip, ...]] = [()] * len(self.problem.orders)
        for (index, pour), own in zip(self.pours.items(), starts, strict=True):
            pours[index] = tuple(self.problem.trip(index, 0, 0, 1, start, start + pour.lead) for start in own)
        return tuple(pours)


def view_of(problem: Problem) -> View | None:
    """None unless waiting alone tells plans apart, and every load of an order takes the same times on any truck."""
    weights, plant = problem.weights, problem.plants[0]
    orders = {index: problem.orders[index] for index in problem.open_orders}
    trucks = {index: truck for index, truck in enumerate(problem.trucks) if truck.out_until < NO_LIMIT}
    if len(problem.plants) > 1 or weights.truck or not weights.waiting or not orders:
        return None
    kinds = {(truck.capacity, truck.unload, truck.until) for truck in trucks.values()}
    if len(kinds) != 1 or not all(map(_is_plain, orders.values())):
        return None
    truck = next(iter(trucks.values()))
    volumes = {index: _volumes(order, truck) for index, order in orders.items()}
    loadings = {plant.loading(volume) for own in volumes.values() for volume in (own[0], own[-1])}
    same_unloading = (
        orders[i].unloading(truck, own[0]) == orders[i].unloading(truck, own[-1]) for i, own in volumes.items()
    )
    if truck.until < NO_LIMIT or len(loadings) > 1 or 0 in loadings or not all(same_unloading):
        return None
    (loading,) = loadings
    pours = {index: _pour(problem, order, truck, volumes[index], loading) for index, order in orders.items()}
    ready = sorted(
        (index not in problem.last_facts, since)
        for index, truck in trucks.items()
        if (leg := problem.leg(index, problem.last_facts.get(index), 0))
        and (since := max(leg.arrive, truck.out_until)) < END_OF_TIME
    )
    driving = sum(2 * pour.loads * (pour.lead - loading) for pour in pours.values())
    settled = Schedule(problem).cost + weights.truck_minute * driving
    return View(problem, pours, loading, tuple(at for _, at in ready), sum(not is_new for is_new, _ in ready), settled)


def _is_plain(order: Order) -> bool:
    is_free = order.trucks is None and not order.pins and order.limits.finish_by == NO_LIMIT
    return is_free and not order.stand and order.decline_cost is None


def _volumes(order: Order, truck: Truck) -> list[int]:
    full = order.volume(truck, order.left)
    return [min(full, left) for left in range(order.left, 0, -full)]


def _pour(problem: Problem, order: Order, truck: Truck, volumes: list[int], loading: int) -> Pour:
    plant, loads, unload = problem.plants[0], len(volumes), order.unloading(truck, volumes[0])
    spacing, lead = order.spacing or unload, loading + order.haul(0)
    due = order.due_after(order.made[-1] if order.made else None) - lead
    # cost = priority × (first − due) + priority × gap weight × (last − first − the spacings between them)
    idle_weight = order.priority * problem.gap_weight
    last_weight = idle_weight if order.made or loads > 1 else order.priority
    first_credit = 0 if order.made else last_weight - order.priority
    return Pour(
        loads=loads,
        lead=lead,
        trip=lead + unload + problem.washout + order.haul(0),
        release=max(order.release - lead, plant.opens, problem.now or 0),
        deadline=min(order.deadline - lead, END_OF_TIME),
        min_gap=round_up(max(spacing, loading), plant.step),
        max_gap=min(order.limits.max_gap, spacing + order.limits.max_idle) // plant.step * plant.step,
        last_weight=last_weight,
        first_credit=first_credit,
        offset=first_credit * due - last_weight * (due + (loads - 1) * spacing),
    )
