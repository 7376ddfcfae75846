"""The one test of whether a problem has a single bay and alike loads, and the narrow view of one that has."""

from collections.abc import Sequence
from dataclasses import dataclass

from rmcdp.model.amounts import round_up
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.problem import NO_LIMIT, Order, Problem, Trip, Truck
from rmcdp.model.schedule import Schedule
from rmcdp.model.starts import problem as narrow
from rmcdp.model.starts.problem import Pour, Starts
from rmcdp.model.starts.timing import Timing
from rmcdp.solvers.job import Job, Outcome
from rmcdp.solvers.starts import job as on_starts


@dataclass(frozen=True)
class View:
    """A plan is a start for each load, and the trucks are a count."""

    problem: Problem
    bay: narrow.Problem
    pours: dict[int, Pour]
    """By order."""
    settled_cost: int
    """What every plan costs for the facts and the driving."""

    def cost(self, weighted_waiting: int) -> int:
        return self.settled_cost + self.problem.weights.waiting * weighted_waiting

    def least_cost(self, index: int, earliest: Sequence[Trip]) -> int:
        """No placement of the order adds less, given that none ends sooner than these trips do."""
        pour, last, weights = self.pours[index], earliest[-1].load_start, self.problem.weights
        waiting = pour.cost((last - (pour.loads - 1) * pour.min_gap, last))
        return weights.waiting * waiting + weights.truck_minute * 2 * pour.loads * pour.order.timing.haul

    def starts(self, pours: Sequence[Sequence[Trip]]) -> Starts:
        return tuple(tuple(trip.load_start for trip in pours[index]) for index in self.pours)

    def schedule(self, starts: Starts) -> Schedule:
        """`starts` must be lawful."""
        schedule = Schedule(self.problem)
        for start, index in sorted(
            (start, index) for index, own in zip(self.pours, starts, strict=True) for start in own
        ):
            begin = start + self.pours[index].order.timing.lead
            trip = schedule.earliest(index, begin, load_starts=1 << start)
            assert trip is not None, "lawful starts have a bay and a truck"
            schedule.add(trip)
        return schedule

    def solve(self, solver: on_starts.Solver, job: Job) -> Outcome:
        own_job = on_starts.Job(
            job.deadline,
            job.seed,
            job.iterations,
            job.beta,
            self.starts(job.hint) if job.hint else None,
            lambda starts, bound: job.report(self.schedule(starts), self.cost(bound)),
            job.cancelled,
        )
        outcome = solver(self.bay, own_job)
        schedule = None if outcome.starts is None else self.schedule(outcome.starts)
        return Outcome(schedule, self.cost(outcome.lower_bound), outcome.impossible, outcome.reason, outcome.note)


def view_of(problem: Problem) -> View | None:
    """None unless waiting alone tells plans apart, and every load of an order takes the same times on any truck."""
    weights, plant = problem.weights, problem.plants[0]
    orders = {index: problem.orders[index] for index in problem.open_orders}
    trucks = {index: truck for index, truck in enumerate(problem.trucks) if truck.out_until < NO_LIMIT}
    if (
        len(problem.plants) > 1
        or weights.truck
        or not weights.waiting
        or not orders
        or not all(map(_is_plain, orders.values()))
    ):
        return None
    if len({(truck.capacity, truck.unload, truck.until) for truck in trucks.values()}) != 1:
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
    pours = {index: _pour(problem, index, truck, volumes[index], loading) for index in orders}
    legs = {index: problem.leg(index, problem.last_facts.get(index), 0) for index in trucks}
    ready = {truck.number: max(leg.arrive, truck.out_until) for index, truck in trucks.items() if (leg := legs[index])}
    bay = narrow.Problem(
        orders=tuple(pour.order for pour in pours.values()),
        pours=tuple(pours.values()),
        loading=loading,
        opens=plant.opens,
        closes=plant.closes,
        step=plant.step,
        stops=plant.stops,
        now=max([problem.now or 0, *(trip.load_end for trip in problem.facts)]),
        gap_weight=problem.gap_weight,
        fleet=problem.fleet,
        truck_ready={number: since for number, since in ready.items() if since < END_OF_TIME},
        trucks_gone=frozenset(),
    )
    driving = sum(2 * pour.loads * pour.order.timing.haul for pour in pours.values())
    return View(problem, bay, pours, Schedule(problem).cost + weights.truck_minute * driving)


def _is_plain(order: Order) -> bool:
    is_free = order.trucks is None and not order.pins and order.limits.finish_by == NO_LIMIT
    return is_free and not order.stand and order.decline_cost is None


def _volumes(order: Order, truck: Truck) -> list[int]:
    full = order.volume(truck, order.left)
    return [min(full, left) for left in range(order.left, 0, -full)]


def _pour(problem: Problem, index: int, truck: Truck, volumes: list[int], loading: int) -> Pour:
    order, plant, loads = problem.orders[index], problem.plants[0], len(volumes)
    unload = order.unloading(truck, volumes[0])
    spacing = order.spacing or unload
    stated, max_gap = (min(own.max_gap, spacing + own.max_idle) for own in (order.stated_limits, order.limits))
    timing = Timing(loading, order.haul(0), unload, problem.washout, spacing, order.setting, stated)
    due = order.due_after(order.made[-1] if order.made else None) - timing.lead
    # cost = priority × (first − due) + priority × gap weight × (last − first − the spacings between them)
    idle_weight = order.priority * problem.gap_weight
    last_weight = idle_weight if order.made or loads > 1 else order.priority
    first_credit = 0 if order.made else last_weight - order.priority
    return Pour(
        order=narrow.Order(order.name, timing, order.requested, order.priority, (), tuple(volumes)),
        loads=loads,
        trip=timing.trip,
        release=max(order.release - timing.lead, plant.opens, problem.now or 0),
        deadline=min(order.deadline - timing.lead, END_OF_TIME),
        min_gap=round_up(max(spacing, loading), plant.step),
        max_gap=max_gap // plant.step * plant.step,
        last_weight=last_weight,
        first_credit=first_credit,
        offset=first_credit * due - last_weight * (due + (loads - 1) * spacing),
        foothold=tuple(trip.load_start for trip in problem.urgent_trips if trip.order == index),
    )
