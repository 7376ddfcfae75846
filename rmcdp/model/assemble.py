"""The one place where trips become a plan: the rule check, the ways back and the totals."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rmcdp.model.checker import broken_rules, load_before, pours_of, pump_jobs, tours_of
from rmcdp.model.faults import clipped, one_screen
from rmcdp.model.hours.shifts import Shift, shift_of
from rmcdp.model.hours.warnings import fleet_warnings, pour_warnings
from rmcdp.model.plan import Delivery, DriverShift, Load, Plan, PumpVisit
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.road.simulator import judge_on_the_road
from rmcdp.model.road.ways import Way, ways_of


class UnlawfulPlanError(ValueError):
    """A plan breaks the rules; `faults` says how."""

    def __init__(self, faults: Sequence[str]) -> None:
        self.faults = tuple(map(clipped, faults))
        super().__init__("\n".join(one_screen(self.faults)))


def plan_from_trips(problem: Problem, trips: Sequence[Trip], solver: str, lower_bound: int = 0) -> Plan:
    """Checks the trips and makes a plan of them, or raises `UnlawfulPlanError`.

    They are the loads that have not left.
    """
    if faults := broken_rules(problem, trips):
        raise UnlawfulPlanError(faults)
    tours = tours_of(problem, trips)
    ways = {trip: way for tour in tours.values() for trip, way in zip(tour, ways_of(problem, tour), strict=True)}
    pours = pours_of(problem, trips)
    deliveries = tuple(_delivery(problem, pours, index, ways) for index, pour in enumerate(pours) if pour)
    declined = [order for order, pour in zip(problem.orders, pours, strict=True) if order.left and not pour]
    driving, standing = sum(way.driving for way in ways.values()), sum(trip.standing for trip in ways)
    working = sorted(problem.trucks_at_work.union(tours))
    shifts = {truck: shift for truck in working if (shift := shift_of(problem, truck, tours.get(truck, ())))}
    truck_cost = problem.costs.total(truck_minutes=driving + standing, trucks=len(working))
    truck_cost += sum(map(problem.costs.of_shift, shifts.values()))
    declined_cost = problem.costs.total(declined=sum(order.decline_cost or 0 for order in declined))
    warned = list(pour_warnings(problem, pours))
    plan = Plan(
        solver,
        "feasible",
        deliveries,
        warnings=(*(text for _, text in warned), *fleet_warnings(problem, tours)),
        warned_sites=frozenset(site for site, _ in warned),
        declined=tuple(order.name for order in declined),
        rejected=tuple(_load(problem, trip, 0, 0, ways[trip]) for trip in problem.rejected),
        driving_minutes=driving,
        truck_cost=truck_cost,
        declined_cost=declined_cost,
        shifts=tuple(_driver_shift(problem.trucks[truck].number, shift) for truck, shift in shifts.items()),
        pump_visits=tuple(sorted(_pump_visits(problem, pours), key=lambda visit: visit.start)),
    )
    if problem.spread:
        road = judge_on_the_road(problem, problem.spread, trips)
        plan = replace(plan, expected_cost=road.expected_cost, expected_waiting_minutes=road.expected_waiting)
    return plan.with_bound(lower_bound)


def _delivery(problem: Problem, pours: list[list[Trip]], index: int, ways: dict[Trip, Way]) -> Delivery:
    order, pour, before = problem.orders[index], pours[index], load_before(problem, pours, index)
    if order.follows is not None and before is None and pours[order.follows]:
        # A load of this order left before the last of the order that it follows.
        before = problem.orders[order.follows].handed_on(pours[order.follows][-1])
    waits = [order.wait_for(earlier, trip) for earlier, trip in zip([before, *pour], pour, strict=False)]
    loads = tuple(_load(problem, trip, place + 1, waits[place], ways[trip]) for place, trip in enumerate(pour))
    cost = problem.costs.total(weighted_waiting=problem.costs.weighted_waiting(order, pour, before))
    follows = None if order.follows is None else problem.orders[order.follows].name
    return Delivery(order.name, order.due_after(before), cost, loads, follows)


def _driver_shift(number: int, shift: Shift) -> DriverShift:
    break_end = None if shift.break_start is None else shift.break_start + shift.rules.break_minutes
    paid = shift.paid_minutes, shift.overtime_minutes
    return DriverShift(number, shift.start, shift.end, *paid, shift.break_start, break_end)


def _pump_visits(problem: Problem, pours: list[list[Trip]]) -> Iterator[PumpVisit]:
    for first, job in pump_jobs(problem, pours).items():
        pump = problem.pumps[job.pump]
        unloading = job.start + pump.set_up, job.end - pump.move
        yield PumpVisit(pump.name, problem.orders[first].name, job.start, *unloading, job.end)


def _load(problem: Problem, trip: Trip, number: int, waited: int, way: Way) -> Load:
    return Load(
        site=problem.orders[trip.order].name,
        number=number,
        truck=problem.trucks[trip.truck].number,
        volume=problem.amount(trip.volume),
        load_start=trip.load_start,
        load_end=trip.load_end,
        arrive=trip.arrive,
        # A recorded return can be sooner than the order's times imply.
        unload_end=max(trip.unload_start, min(way.back, trip.unload_end)),
        wash_end=max(trip.unload_start, min(way.back, problem.leaves_site(trip))),
        back=way.back,
        waited=waited,
        dispatched=trip.dispatched,
        plant=problem.plants[trip.plant].name,
        unload_start=trip.unload_start,
        returns_to=problem.plants[way.returns_to].name,
        transfer_minutes=way.transfer,
        pump=None if trip.pump is None else problem.pumps[trip.pump].name,
    )
