"""Single-bay days that arithmetic shows to be impossible, and why."""

from bisect import bisect_left

from rmcdp.model.clock import END_OF_TIME, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import place
from rmcdp.solvers.exact.single_bay.view import Pour, SingleBay


def single_bay_obstacle(view: SingleBay) -> str | None:
    if not view.truck_ready:
        return "Every truck is out for the day."
    empty = Schedule(view.problem)
    reasons = (_pour_obstacle(view, index, pour, empty) for index, pour in view.pours.items())
    return next(filter(None, reasons), None) or _bay_obstacle(view) or _fleet_obstacle(view)


def _closing(view: SingleBay) -> str:
    closes = view.problem.plants[0].closes
    return "the end of the next day" if closes == END_OF_TIME else f"the plant closes at {wall_clock(closes)}"


def _pour_obstacle(view: SingleBay, index: int, pour: Pour, empty: Schedule) -> str | None:
    problem, trucks = view.problem, len(view.truck_ready)
    order, plant = problem.orders[index], problem.plants[0]
    limit = min(order.stated_limits.max_gap, pour.spacing + order.stated_limits.max_idle)
    if pour.loads > 1 and pour.min_gap > pour.max_gap:
        return (
            f"{order.name} allows at most {limit} min between trucks, but the plant can only load for it every "
            f"{pour.min_gap} min. Allow a longer gap, or load faster or on a finer step."
        )
    if pour.loads > trucks and pour.trip > trucks * pour.max_gap:
        needed = min(pour.loads, -(-pour.trip // pour.max_gap))
        return (
            f"Too few trucks to keep the pour at {order.name} going: a round trip takes {pour.trip} min and trucks may "
            f"be at most {limit} min apart, which needs {needed} trucks. The fleet has {trucks}."
        )
    if place(empty.copy(), index):
        return None
    ends = pour.release + (pour.loads - 1) * pour.min_gap + view.loading
    if ends > plant.closes:
        return (
            f"{order.name} cannot be loaded before {_closing(view)}: even with the plant to itself, its last load "
            f"leaves at {wall_clock(ends)}. Close later, or move or shrink the order."
        )
    limits, mends = [], []
    if problem.fleet is not None:
        limits.append(counted(trucks, "truck"))
        mends.append("add trucks")
    if plant.stops:
        limits.append("the plant stops")
        mends.append("shorten a stop")
    return (
        f"{order.name} does not fit even with the plant to itself: with {' and '.join(limits) or 'these hours'}, its "
        f"{counted(pour.loads, 'load')} cannot run unbroken before {_closing(view)}. "
        f"{', '.join(['Close later', *mends])} or move it."
    )


def _bay_obstacle(view: SingleBay) -> str | None:
    slots = view.slots
    room = [0] * (len(slots) + 1)
    for index in reversed(range(len(slots))):
        room[index] = 1 + room[bisect_left(slots, slots[index] + view.loading)]
    loads = 0
    for pour in sorted(view.pours.values(), key=lambda pour: -pour.release):
        loads += pour.loads
        fit = room[bisect_left(slots, pour.release)]
        if loads > fit:
            loads = sum(other.loads for other in view.pours.values() if other.release >= pour.release)
            return (
                f"{loads} loads are wanted from {wall_clock(pour.release)} on, but at {view.loading} min each the "
                f"bay can only load {fit} before {_closing(view)}. Close later, load faster or hold an order."
            )
    return None


def _fleet_obstacle(view: SingleBay) -> str | None:
    trucks = len(view.truck_ready)
    trips = sorted(pour.trip for pour in view.pours.values() for _ in range(pour.loads))
    window = view.slots[-1] - min(pour.release for pour in view.pours.values())
    # Each truck's last trip may end after closing.
    if sum(trips[: max(0, len(trips) - trucks)]) > trucks * window:
        return (
            f"Too few trucks: {len(trips)} trips take {sum(trips) / 60:.0f} truck-hours, more than "
            f"{counted(trucks, 'truck')} can start before {_closing(view)}. "
            "Add trucks, close later or hold an order."
        )
    return None
