"""Days that arithmetic shows to be impossible, and why."""

from bisect import bisect_left

from rmcdp.model.clock import END_OF_TIME, wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.starts.problem import Pour, Problem
from rmcdp.solvers.starts.yard import Yard


def find_obstacle(problem: Problem) -> str | None:
    """A reason why no plan can exist, or None where there is no simple one."""
    if not problem.pours:
        return None
    if not problem.truck_ready:
        return "Every truck is out for the day."
    yard = Yard.empty(problem)
    for pour in problem.pours:
        if reason := _pour_obstacle(problem, pour, yard):
            return reason
    return _bay_obstacle(problem) or _fleet_obstacle(problem)


def _closing(problem: Problem) -> str:
    if problem.closes == END_OF_TIME:
        return "the end of the next day"
    return f"the plant closes at {wall_clock(problem.closes)}"


def _pour_obstacle(problem: Problem, pour: Pour, yard: Yard) -> str | None:
    trucks, limit = len(problem.truck_ready), pour.order.timing.max_gap
    if pour.loads > 1 and pour.min_gap > pour.max_gap:
        return (
            f"{pour.name} allows at most {limit} min between trucks, but the plant can only load for it every "
            f"{pour.min_gap} min. Allow a longer gap, or load faster or on a finer step."
        )
    if pour.loads > trucks and pour.trip > trucks * pour.max_gap:
        needed = min(pour.loads, -(-pour.trip // pour.max_gap))
        return (
            f"Too few trucks to keep the pour at {pour.name} going: a round trip takes {pour.trip} min and trucks may "
            f"be at most {limit} min apart, which needs {needed} trucks. The fleet has {trucks}."
        )
    if yard.place(pour) is not None:
        return None
    ends = pour.release + (pour.loads - 1) * pour.min_gap + problem.loading
    if ends > problem.closes:
        return (
            f"{pour.name} cannot be loaded before {_closing(problem)}: even with the plant to itself, its last load "
            f"leaves at {wall_clock(ends)}. Close later, or move or shrink the order."
        )
    limits = [counted(trucks, "truck")] * (problem.fleet is not None) + ["the plant stops"] * bool(problem.stops)
    mends = ["add trucks"] * (problem.fleet is not None) + ["shorten a stop"] * bool(problem.stops)
    return (
        f"{pour.name} does not fit even with the plant to itself: with {' and '.join(limits) or 'these hours'}, its "
        f"{counted(pour.loads, 'load')} cannot run unbroken before {_closing(problem)}. "
        f"{', '.join(['Close later', *mends])} or move it."
    )


def _bay_obstacle(problem: Problem) -> str | None:
    slots = problem.slots
    room = [0] * (len(slots) + 1)
    for index in reversed(range(len(slots))):
        room[index] = 1 + room[bisect_left(slots, slots[index] + problem.loading)]
    loads = 0
    for pour in sorted(problem.pours, key=lambda pour: -pour.release):
        loads += pour.loads
        fit = room[bisect_left(slots, pour.release)]
        if loads > fit:
            loads = sum(other.loads for other in problem.pours if other.release >= pour.release)
            return (
                f"{loads} loads are wanted from {wall_clock(pour.release)} on, but at {problem.loading} min each the "
                f"bay can only load {fit} before {_closing(problem)}. Close later, load faster or hold an order."
            )
    return None


def _fleet_obstacle(problem: Problem) -> str | None:
    trucks = len(problem.truck_ready)
    trips = sorted(pour.trip for pour in problem.pours for _ in range(pour.loads))
    window = problem.slots[-1] - min(pour.release for pour in problem.pours)
    # Each truck's last trip may end after closing.
    if sum(trips[: max(0, len(trips) - trucks)]) > trucks * window:
        return (
            f"Too few trucks: {len(trips)} trips take {sum(trips) / 60:.0f} truck-hours, more than "
            f"{counted(trucks, 'truck')} can start before {_closing(problem)}. "
            "Add trucks, close later or hold an order."
        )
    return None
