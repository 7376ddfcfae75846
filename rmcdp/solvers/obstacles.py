"""Days that arithmetic shows to be impossible, and why."""

from collections.abc import Iterator
from itertools import combinations

from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.features import FULL_DAY_FEATURES, YARD_FEATURES, Feature, Scope
from rmcdp.model.problem import NO_LIMIT, Order, Pin, Problem, Truck
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.bounds.lone_bound import soonest_arrival
from rmcdp.solvers.construct.placement import booking_order, is_urgent, place_nearest
from rmcdp.solvers.exact.single_bay.obstacles import single_bay_obstacle
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.plant_hours import hours_obstacle

SCOPE = Scope(supports=frozenset(), relaxes=YARD_FEATURES | FULL_DAY_FEATURES)
_MOST_NAMED = 4


def find_obstacle(problem: Problem) -> str | None:
    """Returns a reason why no plan can exist, or None where there is no simple one."""
    if not SCOPE.covers(problem):
        return None
    if view := view_of(problem):
        return single_bay_obstacle(view)
    needed = [order for order in problem.orders if order.left and order.decline_cost is None]
    if needed and not any(truck.in_service for truck in problem.trucks):
        return "Every truck is out for the day."
    reasons = (reason for order in needed for reason in _order_obstacles(problem, order))
    return next(reasons, None) or next(_pins_on_one_truck(problem), None)


def likely_obstacle(problem: Problem) -> str | None:
    """Names the pin or restriction that is probably to blame for a day on which no plan was found.

    This proves nothing.
    """
    if view_of(problem):
        return None
    empty = Schedule(problem)
    together, placed = empty.copy(), list[str]()
    for index in booking_order(problem):
        order = problem.orders[index]
        if order.decline_cost is None and not place_nearest(empty.copy(), index):
            return f"{order.name} did not fit even with the plants to itself{_restrictions(problem, order)}."
        if is_urgent(problem, index) and not place_nearest(together, index) and Feature.PINS in problem.features:
            others = f"{', '.join(placed[-_MOST_NAMED:])}, which cannot wait either"
            return f"{order.name} did not fit beside {others}{_restrictions(problem, order)}. Lift a pin."
        if is_urgent(problem, index):
            placed.append(order.name)
    pinned = [order.name for order in problem.orders if order.pins]
    return f"No plan kept the pins at {', '.join(pinned[:_MOST_NAMED])} beside the other orders." if pinned else None


def _restrictions(problem: Problem, order: Order) -> str:
    _, max_idle, finish_by = order.limits
    parts = [f"load {pin.number} pinned to {_pinned_to(problem, pin)}" for pin in order.pins[:_MOST_NAMED]]
    if order.trucks is not None:
        parts.append(f"only {counted(len(order.trucks), 'truck')} allowed")
    if len(order.plants) == 1 < len(problem.plants):
        parts.append(f"only {problem.plants[order.plants[0]].name} to load it")
    if max_idle < NO_LIMIT:
        parts.append(f"at most {max_idle} min idle")
    if finish_by < NO_LIMIT:
        parts.append(f"{wall_clock(finish_by)} to finish by")
    if order.pumps:
        parts.append(f"the hours of {' or '.join(problem.pumps[pump].name for pump in order.pumps[:_MOST_NAMED])}")
    if Feature.SHIFTS in problem.features:
        parts.append("the drivers' hours")
    return f", with {', '.join(parts)}" if parts else ""


def _pinned_to(problem: Problem, pin: Pin) -> str:
    truck = None if pin.truck is None else f"truck {problem.trucks[pin.truck].number}"
    return " at ".join(filter(None, [truck, None if pin.unload_start is None else wall_clock(pin.unload_start)]))


def _usable_trucks(problem: Problem, order: Order) -> list[Truck]:
    kinds = (kind for kind in problem.truck_kinds if any(problem.may_carry(order, kind[0], p) for p in order.plants))
    return [problem.trucks[index] for kind in kinds for index in kind if problem.trucks[index].in_service]


def _order_obstacles(problem: Problem, order: Order) -> Iterator[str]:
    name, trucks = order.name, _usable_trucks(problem, order)
    if not trucks:
        yield f"Every truck that may serve {name} is out for the day. Allow it another, or hold it."
        return
    if (soonest := soonest_arrival(problem, order)) is None:
        yield f"{name} cannot be loaded: no plant that may serve it is open for long enough. Close later, or hold it."
        return
    # Every load but the last is at least the smallest full load.
    sizes = list({(truck.capacity, truck.unload): truck for truck in trucks}.values())
    shapes = [problem.shape(order, order.plants[0], truck, order.left) for truck in sizes]
    loads, quickest = problem.fewest_loads(order), min(shapes, key=lambda shape: shape.unloading)
    unloading, spacing = quickest.unloading, quickest.pace
    first, max_gap = max(order.release, soonest), max(shape.longest_gap for shape in shapes)
    last = first + (loads - 1) * spacing
    if (ends := last + (unloading if loads == 1 else max(1, order.unload))) > order.limits.finish_by:
        yield (
            f"{name} cannot finish by {wall_clock(order.limits.finish_by)}: even with the plants to itself, it ends at "
            f"{wall_clock(ends)} or later. Ask for it earlier, allow longer or shrink the order."
        )
    closes = max(problem.traffic.arrival(problem.plants[plant].closes, order.haul(plant)) for plant in order.plants)
    if last - order.stand > closes:
        yield f"{name} cannot be loaded before closing time, even with the plants to itself. Close later, or move it."
    trip = quickest.haul + quickest.on_site + order.shortest_way_back
    if loads > len(trucks) and trip > len(trucks) * max_gap:
        yield (
            f"Too few trucks to keep the pour at {name} going: a round trip takes {trip} min or more and trucks may be "
            f"at most {max_gap} min apart. Only {counted(len(trucks), 'truck')} may serve it."
        )
    # A rush hour shifts arrivals against the plants' steps and stops, which this test does not follow.
    if not problem.traffic and (reason := hours_obstacle(problem, order, sizes)):
        yield reason
    for place, pin in enumerate(order.pins):
        if why := _why_not_kept(problem, order, pin, order.pins[:place], first, spacing, max_gap):
            yield f"The pin on load {pin.number} for {name} cannot be kept: {why}. Lift or change the pin."


def _why_not_kept(
    problem: Problem, order: Order, pin: Pin, earlier: tuple[Pin, ...], first: int, spacing: int, max_gap: int
) -> str | None:
    place, time = pin.number - len(order.made) - 1, pin.unload_start
    if place >= (most := problem.most_loads(order)):
        return f"the order has at most {counted(len(order.made) + most, 'load')}"
    if pin.truck is not None and (why := _why_not_on_truck(problem, order, pin.truck, time)):
        return why
    if time is None:
        return None
    if time < (soonest := first + place * spacing):
        was_asked_for = soonest == order.requested and order.follows is None
        what = "the site asked for" if was_asked_for else "it cannot unload before"
        return f"it is pinned to {wall_clock(time)}, but {what} {wall_clock(soonest)}"
    if time > (latest := min(order.deadline + place * max_gap, order.limits.finish_by - 1)):
        return f"it is pinned to {wall_clock(time)}, but the pour's limits need it by {wall_clock(latest)}"
    for other in earlier:
        if other.unload_start is not None:
            least, longest = (other.unload_start + (pin.number - other.number) * gap for gap in (spacing, max_gap))
            if not least <= time <= longest:
                return (
                    f"with load {other.number} pinned to {wall_clock(other.unload_start)}, it must unload between "
                    f"{wall_clock(least)} and {wall_clock(longest)}"
                )
    return None


def _why_not_on_truck(problem: Problem, order: Order, index: int, time: int | None) -> str | None:
    truck, fact = problem.trucks[index], problem.last_facts.get(index)
    if not truck.in_service:
        return f"truck {truck.number} is out for the day"
    if not any(problem.may_carry(order, index, plant) for plant in order.plants):
        return f"truck {truck.number} may not serve this order"
    ready = max(truck.out_until, (fact.back or problem.leaves_site(fact)) if fact else truck.start)
    if time is not None and time < ready + order.shortest_haul:
        return f"truck {truck.number} is not free until {wall_clock(ready)}"
    if (time or order.release) >= truck.until:
        return f"truck {truck.number} must be home by {wall_clock(truck.until)}"
    return None


def _pins_on_one_truck(problem: Problem) -> Iterator[str]:
    fixed: dict[int, list[tuple[int, int, Order]]] = {}
    for order in problem.orders:
        for number, truck, time in order.pins:
            if truck is not None and time is not None:
                fixed.setdefault(truck, []).append((time, number, order))
    for truck, pins in fixed.items():
        pins.sort(key=lambda pin: pin[0])
        for (time, number, order), (later, other_number, other) in combinations(pins, 2):
            smallest_load = problem.shape(order, order.plants[0], problem.trucks[truck], 1)
            if later < time + smallest_load.on_site + order.shortest_way_back + other.shortest_haul:
                yield (
                    f"Truck {problem.trucks[truck].number} cannot take both load {number} for {order.name} at "
                    f"{wall_clock(time)} and load {other_number} for {other.name} at {wall_clock(later)}. Lift one pin."
                )
