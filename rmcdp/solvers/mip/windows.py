"""The starts that each load can have in a best plan: the fewer, the smaller the model."""

from bisect import bisect_left, bisect_right
from itertools import pairwise
from math import gcd

from rmcdp.model.starts.problem import Pour, Problem, Starts, round_up
from rmcdp.solvers.starts.placement import least_cost, lone_bound
from rmcdp.solvers.starts.yard import Yard

Windows = list[list[tuple[int, ...]]]
"""For each load of each pour, its possible starts in rising order."""


def load_windows(problem: Problem, known: Starts | None) -> Windows | None:
    """Windows that hold the `known` plan and a best plan. None if some pour does not even fit alone."""
    yard = Yard.empty(problem)
    slack = None if known is None else problem.cost(known) - lone_bound(problem)
    spans = []
    for pour in problem.pours:
        if (alone := yard.place(pour)) is None:
            return None
        last = _horizon(problem) if slack is None else _last_affordable(pour, alone.starts, slack)
        spans.append(list(zip(alone.starts, _latest_starts(problem, pour, last), strict=True)))
    times = _grid(problem, [span for own in spans for span in own], known or ())
    return [[times[bisect_left(times, first) : bisect_right(times, last)] for first, last in own] for own in spans]


def variable_count(windows: Windows) -> int:
    return sum(len(window) - 1 for own in windows for window in own)


def fleet_can_bind(problem: Problem) -> bool:
    ready_at_once = sum(ready <= problem.slots[0] for ready in problem.truck_ready.values())
    most_out = sum(min(pour.loads, -(-pour.trip // pour.min_gap)) for pour in problem.pours)
    return ready_at_once < min(most_out, -(-max(pour.trip for pour in problem.pours) // problem.bay_minutes))


def _last_affordable(pour: Pour, earliest: tuple[int, ...], slack: int) -> int:
    """Ending later would cost more than the known plan, even if no other site lost a minute."""
    a_minute_later = least_cost(pour, [earliest[-1] + 1]) - least_cost(pour, earliest)
    return earliest[-1] + slack // a_minute_later


def _horizon(problem: Problem) -> int:
    """Once nothing is left to wait for, a best plan never stands still with every truck home."""
    waits = [*_breaks(problem), *problem.truck_ready.values(), *(pour.release for pour in problem.pours)]
    busy = sum(pour.loads * max(round_up(pour.trip, problem.step), pour.min_gap) for pour in problem.pours)
    return max(problem.slots[0], *waits) + problem.step + busy


def _latest_starts(problem: Problem, pour: Pour, last: int) -> list[int]:
    slots, latest = problem.slots, []
    for number in reversed(range(pour.loads)):
        last = slots[bisect_right(slots, min(last, pour.deadline + number * pour.max_gap)) - 1]
        latest.append(last)
        last -= pour.min_gap
    return latest[::-1]


def _breaks(problem: Problem) -> list[int]:
    """The last slot before each stop and the first after it."""
    return [slot for pair in pairwise(problem.slots) if pair[1] - pair[0] > problem.step for slot in pair]


def _grid(problem: Problem, spans: list[tuple[int, int]], known: Starts) -> tuple[int, ...]:
    """The slots on the greatest common divisor of the day's times.

    With the order of the loads fixed, every rule bounds a start or a difference of two, so some best plan lies on it.
    """
    slots, step, pours = problem.slots, problem.step, problem.pours
    origin, end = min(first for first, _ in spans), max(last for _, last in spans)
    lengths = [problem.bay_minutes, *(gap for pour in pours if pour.loads > 1 for gap in (pour.min_gap, pour.max_gap))]
    moments = [*(first for first, _ in spans), *_breaks(problem), slots[-1], *(start for own in known for start in own)]
    moments += [pour.deadline - (pour.deadline - origin) % step for pour in pours]
    if fleet_can_bind(problem):
        lengths += [round_up(pour.trip, step) for pour in pours]
        moments += [ready + (origin - ready) % step for ready in problem.truck_ready.values()]
    unit = gcd(*lengths, *(moment - origin for moment in moments if origin <= moment <= end))
    return tuple(slot for slot in slots if (slot - origin) % unit == 0)
