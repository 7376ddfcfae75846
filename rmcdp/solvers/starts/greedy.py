"""The paper's Algorithm 1: always load for the site whose next load is due soonest."""

from typing import NamedTuple

from rmcdp.model.starts.problem import Pour, Problem, Starts
from rmcdp.solvers.starts.job import Job, Outcome
from rmcdp.solvers.starts.yard import Yard


class _Stuck(NamedTuple):
    pour: int
    what: str


def solve_greedy(problem: Problem, job: Job) -> Outcome:
    result = _follow_rule(problem, Yard.empty(problem), {})
    if not isinstance(result, _Stuck):
        return Outcome(result)
    if problem.now is not None and (starts := _around_reserved_pours(problem, job)) is not None:
        note = f"The greedy rule alone {result.what}, so the pours under way and those at risk were placed first."
        return Outcome(starts, note=note)
    return Outcome(None, reason=f"The greedy rule {result.what}. It never looks ahead; try the search solver.")


def _around_reserved_pours(problem: Problem, job: Job) -> Starts | None:
    """A day under way must get a plan: each pour that the rule would break is placed whole beforehand."""
    reserved = {index: pour.foothold for index, pour in enumerate(problem.pours) if pour.foothold}
    yard = Yard.empty(problem)
    for index, starts in reserved.items():
        yard = yard.with_loads(starts, problem.pours[index].trip)
    while isinstance(result := _follow_rule(problem, yard, reserved), _Stuck):
        if job.must_stop() or (placed := yard.place(problem.pours[result.pour])) is None:
            return None
        reserved[result.pour], yard = placed
    return result


def _follow_rule(problem: Problem, yard: Yard, reserved: dict[int, tuple[int, ...]]) -> Starts | _Stuck:
    pours = problem.pours
    starts = [list(reserved.get(index, ())) for index in range(len(pours))]
    latest = max([problem.opens, *(trip.start for order in problem.orders for trip in order.made)])
    waiting = [index for index in range(len(pours)) if index not in reserved]
    while waiting:
        index = min(waiting, key=lambda index: _edge_cost(pours[index], starts[index], latest))
        pour, own = pours[index], starts[index]
        start = yard.earliest(max(latest, own[-1] + pour.min_gap if own else pour.release), pour.trip)
        if start is None:
            return _Stuck(index, f"reached closing time with loads left for {pour.name}")
        if start > (own[-1] + pour.max_gap if own else pour.deadline):
            return _Stuck(index, f"left {pour.name} more than {pour.order.timing.max_gap} min between trucks")
        own.append(start)
        yard, latest = yard.with_load(start, pour.trip), start
        if len(own) == pour.loads:
            waiting.remove(index)
    return tuple(tuple(own) for own in starts)


def _edge_cost(pour: Pour, own: list[int], latest: int) -> int:
    """Equation (15): minutes from the latest load until this site's next one is due."""
    order = pour.order
    if own or order.made:
        return (own[-1] if own else order.made[-1].start) + order.timing.spacing - latest
    return max(0, order.requested - order.timing.lead - latest)
