"""The paper's Algorithm 1: always load for the site whose next load is due soonest."""

from typing import NamedTuple

from rmcdp.model.problem import NO_LIMIT, Problem, Trip
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import place_nearest, with_urgent_trips
from rmcdp.solvers.job import Job, Outcome


class _Stuck(NamedTuple):
    order: int
    what: str


def solve_greedy(problem: Problem, job: Job) -> Outcome:
    result = _follow_rule(Schedule(problem))
    if isinstance(result, Schedule):
        return Outcome(result)
    has_commitments = problem.now is not None or any(order.pins for order in problem.orders)
    if has_commitments and (schedule := _around_reserved_pours(problem, job)):
        note = f"The greedy rule alone {result.what}, so the pours under way and those at risk were placed first."
        return Outcome(schedule, note=note)
    return Outcome(None, reason=f"The greedy rule {result.what}. It never looks ahead; try the search solver.")


def _around_reserved_pours(problem: Problem, job: Job) -> Schedule | None:
    """A day under way or with pins must get a plan: each pour that the rule would break is placed whole beforehand."""
    reserved = with_urgent_trips(problem)
    while isinstance(result := _follow_rule(reserved.copy()), _Stuck):
        if job.must_stop() or not place_nearest(reserved, result.order):
            return None
    return result


def _follow_rule(schedule: Schedule) -> Schedule | _Stuck:
    """Each plant keeps its own latest load. An order that breaks off and may be declined is declined."""
    problem = schedule.problem
    latest = [plant.opens for plant in problem.plants]
    for trip in problem.facts:
        latest[trip.plant] = max(latest[trip.plant], trip.load_start)
    next_orders = (schedule.next_order(first) for first in problem.open_pours)
    waiting = {index: _next_due(schedule, index) for index in next_orders if index is not None}

    def edge_cost(index: int) -> int:
        """Equation (15), plus the latest load's start: a site not yet started is at most due."""
        plant, due, has_begun = waiting[index]
        return due if has_begun else max(due, latest[plant])

    while waiting:
        index = min(waiting, key=edge_cost)
        order = problem.orders[index]
        soonest = _soonest(schedule, index, latest)
        if soonest and soonest.unload_start <= schedule.latest(index):
            schedule.add(soonest)
            latest[soonest.plant], waiting[index] = soonest.load_start, _next_due(schedule, index)
            if not schedule.left[index]:
                del waiting[index]
                if (follower := schedule.next_order(index)) is not None:
                    waiting[follower] = _next_due(schedule, follower)
        elif order.decline_cost is not None and _declined(schedule, index):
            del waiting[index]
        else:
            return _Stuck(index, _what_broke(schedule, index, soonest.unload_start if soonest else None))
    return schedule


def _soonest(schedule: Schedule, index: int, latest: list[int]) -> Trip | None:
    """After each plant's latest load; from the nearest plant on a tie."""
    order, best = schedule.problem.orders[index], None
    for plant in order.plants:
        if best is None or max(schedule.due(index), latest[plant] + order.haul(plant)) < best.unload_start:
            trip = schedule.earliest_even_if_late(index, 0, [plant], load_starts=-1 << latest[plant])
            best = trip if trip and (best is None or trip.unload_start < best.unload_start) else best
    return best


def _next_due(schedule: Schedule, index: int) -> tuple[int, int, bool]:
    """The order's plant, when its next load should start there, and whether it has had one."""
    order, last = schedule.problem.orders[index], schedule.last(index)
    plant = last.plant if last and last.order == index else order.plants[0]
    volume = min(schedule.left[index], order.load_size)
    lead = schedule.problem.plants[plant].loading(volume) + order.haul(plant)
    return plant, schedule.due(index) - lead, last is not None


def _declined(schedule: Schedule, index: int) -> bool:
    """False where its trucks could not reach their later loads without its trips."""
    trips = schedule.whole_pour(index)
    schedule.remove(schedule.problem.in_turn[index][0])
    if not schedule.fleet.broken_tours:
        return True
    for trip in trips:
        schedule.add(trip)
    return False


def _what_broke(schedule: Schedule, index: int, soonest: int | None) -> str:
    order, last = schedule.problem.orders[index], schedule.last(index)
    max_gap, max_idle, finish_by = order.stated_limits
    if order.pins and soonest is None:
        return f"could not keep the pins at {order.name}"
    if soonest is None:
        end = "closing time" if finish_by == NO_LIMIT else "closing time or the time to finish by"
        end += ", the drivers' hours" * schedule.problem.has_shifts + " or its pump's next job" * bool(order.pumps)
        return f"reached {end} with loads left for {order.name}"
    if last and soonest - last.unload_start <= max_gap:
        return f"left {order.name} idle for more than {max_idle} min"
    return f"left {order.name} more than {max_gap} min between trucks"
