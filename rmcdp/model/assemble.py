"""The one place where trips become a plan: the rule check, the ways back and the totals."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rmcdp.model.checker import broken_rules, pours_of, tours_of
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import clipped, one_screen
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.model.problem import Order, Problem, Trip


class UnlawfulPlanError(ValueError):
    """A plan breaks the rules; `faults` says how."""

    def __init__(self, faults: Sequence[str]) -> None:
        self.faults = tuple(map(clipped, faults))
        super().__init__("\n".join(one_screen(self.faults)))


class _Way(NamedTuple):
    """What lies around a trip in its truck's tour."""

    transfer: int
    returns_to: int
    back: int
    driving: int


def plan_from_trips(problem: Problem, trips: Sequence[Trip], solver: str, lower_bound: int = 0) -> Plan:
    """Checks the trips and makes a plan of them, or raises `UnlawfulPlanError`.

    They are the loads that have not left.
    """
    if faults := broken_rules(problem, trips):
        raise UnlawfulPlanError(faults)
    tours = tours_of(problem, trips)
    ways = {trip: way for tour in tours.values() for trip, way in zip(tour, _ways(problem, tour), strict=True)}
    pours = list(zip(problem.orders, pours_of(problem, trips), strict=True))
    deliveries = tuple(_delivery(problem, order, pour, ways) for order, pour in pours if pour)
    declined = [order for order, pour in pours if order.left and not pour]
    driving, standing = sum(way.driving for way in ways.values()), sum(trip.standing for trip in ways)
    truck_cost = problem.costs.total(truck_minutes=driving + standing, trucks=len(tours))
    declined_cost = problem.costs.total(declined=sum(order.decline_cost or 0 for order in declined))
    warned = {order.name: list(_order_warnings(order, pour)) for order, pour in pours if problem.now is not None}
    plan = Plan(
        solver,
        "feasible",
        deliveries,
        warnings=(*(text for texts in warned.values() for text in texts), *_fleet_warnings(problem)),
        warned_sites=frozenset(site for site, texts in warned.items() if texts),
        declined=tuple(order.name for order in declined),
        rejected=tuple(_load(problem, trip, 0, 0, ways[trip]) for trip in problem.rejected),
        driving_minutes=driving,
        truck_cost=truck_cost,
        declined_cost=declined_cost,
    )
    return plan.with_bound(lower_bound)


def _ways(problem: Problem, tour: list[Trip]) -> Iterator[_Way]:
    """Facts may name plants with no figure between them: such a drive counts for nothing."""
    at = home = problem.trucks[tour[0].truck].home
    for trip, plant in zip(tour, [*(later.plant for later in tour[1:]), home], strict=True):
        transfer = problem.plants[at].travel[trip.plant] or 0
        at = plant if trip.returns_to is None else trip.returns_to
        haul, minutes = problem.orders[trip.order].haul(trip.plant), problem.way_back(trip, at)
        if minutes is None:
            at, minutes = trip.plant, haul
        onward = problem.plants[at].travel[home] or 0 if trip is tour[-1] else 0
        back = trip.back or problem.leaves_site(trip) + minutes
        yield _Way(transfer, at, back, transfer + haul + minutes + onward)


def _delivery(problem: Problem, order: Order, pour: list[Trip], ways: dict[Trip, _Way]) -> Delivery:
    waits = [order.wait_for(before, trip) for before, trip in _with_the_one_before(pour)]
    loads = tuple(_load(problem, trip, place + 1, waits[place], ways[trip]) for place, trip in enumerate(pour))
    cost = problem.costs.total(weighted_waiting=problem.costs.weighted_waiting(order, pour))
    return Delivery(order.name, order.requested, cost, loads)


def _with_the_one_before(pour: list[Trip]) -> Iterator[tuple[Trip | None, Trip]]:
    return zip([None, *pour], pour, strict=False)


def _load(problem: Problem, trip: Trip, number: int, waited: int, way: _Way) -> Load:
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
    )


def _fleet_warnings(problem: Problem) -> Iterator[str]:
    used = len(problem.last_facts)
    if problem.fleet is not None and used > problem.fleet:
        yield f"{used} trucks have gone out, but the fleet has {problem.fleet}: the highest numbers get no more."


def _order_warnings(order: Order, pour: list[Trip]) -> Iterator[str]:
    """What the facts of a day under way have forced."""
    max_gap, max_idle, finish_by = order.stated_limits
    pairs = [(before, trip) for before, trip in _with_the_one_before(pour) if before]
    joints = [(a.unload_start, b.unload_start) for a, b in pairs if b.unload_start - a.unload_start > max_gap]
    idle, at = max(((b.unload_start - order.due_after(a), b.unload_start) for a, b in pairs), default=(0, 0))
    if joints:
        before, after = joints[0]
        more = f", and {len(joints) - 1} more after it" if len(joints) > 1 else ""
        yield (
            f"Cold joint at {order.name}: {after - before} min between the trucks at "
            f"{wall_clock(before)} and {wall_clock(after)} (limit {max_gap}){more}. Call the site."
        )
    elif idle > max_idle:
        yield f"{order.name} is idle for {idle} min until {wall_clock(at)} (limit {max_idle}). Call the site."
    if pour and (end := max(trip.unload_end for trip in pour)) > finish_by:
        yield f"{order.name} finishes at {wall_clock(end)}, not by {wall_clock(finish_by)}. Call the site."
    for trip in pour:
        if trip.standing and (age := trip.unload_end - trip.load_start) > order.setting:
            yield (
                f"The {wall_clock(trip.load_start)} load for {order.name} stands {trip.standing} min, and is {age} min "
                f"old when it is unloaded (concrete sets in {order.setting}). Check it before it is poured."
            )
