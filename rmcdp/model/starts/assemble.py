"""The one place where load starts become a plan: trucks, totals and the rule check."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Delivery, Load, Plan, Status
from rmcdp.model.starts.facts import Trip
from rmcdp.model.starts.problem import Order, Problem, Starts
from rmcdp.model.starts.rules import broken_rules
from rmcdp.model.starts.trucks import Announced, NoTruckError, assign_trucks


def plan_from_starts(
    problem: Problem, starts: Starts, solver: str, lower_bound: int = 0, announced: Announced | None = None
) -> Plan:
    try:
        trips = assign_trucks(problem, starts, announced or {})
    except NoTruckError as error:
        raise UnlawfulPlanError([f"R6 {error}"]) from None
    return plan_from_trips(problem, trips, solver, lower_bound)


def plan_from_trips(problem: Problem, trips: Sequence[Trip], solver: str, lower_bound: int = 0) -> Plan:
    """`trips` are the loads that have not left. Raises `UnlawfulPlanError`."""
    if faults := broken_rules(problem, trips):
        raise UnlawfulPlanError(faults)
    by_site = defaultdict(list)
    for trip in sorted(trips, key=lambda trip: trip.start):
        by_site[trip.site].append(trip)
    deliveries = tuple(_delivery(problem, order, by_site[order.name]) for order in problem.orders)
    cost = sum(delivery.cost for delivery in deliveries)
    if lower_bound > cost:
        raise UnlawfulPlanError([f"The lower bound, {lower_bound}, is above the cost, {cost}."])
    status: Status = "optimal" if lower_bound == cost else "feasible"
    return Plan(
        solver,
        status,
        deliveries,
        lower_bound,
        warnings=tuple(_warnings(problem, deliveries)),
        driving_minutes=sum(2 * order.timing.haul * (len(order.made) + len(order.volumes)) for order in problem.orders),
    )


def starts_of(problem: Problem, plan: Plan) -> Starts:
    """The plan's starts for this problem's loads, matched by site and load number.

    The plan may be of a slightly different day: a pour then has too few starts, or none.
    """
    loads = {delivery.site: delivery.loads for delivery in plan.deliveries}
    return tuple(
        tuple(load.load_start for load in loads.get(pour.name, ())[len(pour.order.made) :][: pour.loads])
        for pour in problem.pours
    )


def _delivery(problem: Problem, order: Order, new: list[Trip]) -> Delivery:
    trips, timing = [*order.made, *new], order.timing
    starts = [trip.start for trip in trips]
    loads = []
    for number, (trip, waited) in enumerate(zip(trips, order.waits(starts), strict=True), 1):
        arrive = trip.start + timing.lead
        loads.append(
            Load(
                site=order.name,
                number=number,
                truck=trip.truck,
                volume=trip.volume,
                load_start=trip.start,
                load_end=trip.start + timing.loading,
                arrive=arrive,
                # A recorded return can be sooner than the order's times imply.
                unload_end=max(arrive, min(trip.back, arrive + timing.unload)),
                wash_end=max(arrive, min(trip.back, arrive + timing.unload + timing.washout)),
                back=trip.back,
                waited=waited,
                dispatched=number <= len(order.made),
                plant="Plant",
                unload_start=arrive,
                returns_to="Plant",
                transfer_minutes=0,
            )
        )
    return Delivery(order.name, order.requested, order.cost(starts, problem.gap_weight), tuple(loads))


def _warnings(problem: Problem, deliveries: Sequence[Delivery]) -> Iterator[str]:
    for order, delivery in zip(problem.orders, deliveries, strict=True):
        limit = order.timing.max_gap
        joints = [(a, b) for a, b in pairwise(delivery.loads) if b.arrive - a.arrive > limit]
        if joints:
            before, after = joints[0]
            more = f", and {len(joints) - 1} more after it" if len(joints) > 1 else ""
            yield (
                f"Cold joint at {order.name}: {after.arrive - before.arrive} min between the trucks at "
                f"{wall_clock(before.arrive)} and {wall_clock(after.arrive)} (limit {limit}){more}. Call the site."
            )
    used = {trip.truck for order in problem.orders for trip in order.made}
    if problem.fleet is not None and len(used) > problem.fleet:
        yield f"{len(used)} trucks have gone out, but the fleet has {problem.fleet}: the highest numbers get no more."
