"""The paper's Algorithm 1: always load for the site whose next load is due soonest."""

from rmcdp.model.problem import Pour, Problem
from rmcdp.solvers.job import Job, Outcome
from rmcdp.solvers.yard import Yard


def solve_greedy(problem: Problem, job: Job) -> Outcome:
    pours = problem.pours
    yard = Yard.empty(problem)
    starts: list[list[int]] = [[] for _ in pours]
    latest = max([problem.opens, *(trip.start for order in problem.orders for trip in order.made)])
    waiting = list(range(len(pours)))
    while waiting:
        index = min(waiting, key=lambda index: _edge_cost(pours[index], starts[index], latest))
        pour, own = pours[index], starts[index]
        start = yard.earliest(max(latest, own[-1] + pour.min_gap if own else pour.release), pour.trip)
        if start is None:
            return _stuck(f"reached closing time with loads left for {pour.name}")
        if start > (own[-1] + pour.max_gap if own else pour.deadline):
            return _stuck(f"left {pour.name} more than {pour.order.timing.max_gap} min between trucks")
        own.append(start)
        yard, latest = yard.with_load(start, pour.trip), start
        if len(own) == pour.loads:
            waiting.remove(index)
    return Outcome(tuple(tuple(own) for own in starts))


def _edge_cost(pour: Pour, own: list[int], latest: int) -> int:
    """Equation (15): minutes from the latest load until this site's next one is due."""
    order = pour.order
    if own or order.made:
        return (own[-1] if own else order.made[-1].start) + order.timing.spacing - latest
    return max(0, order.requested - order.timing.lead - latest)


def _stuck(what: str) -> Outcome:
    return Outcome(None, reason=f"The greedy rule {what}. It never looks ahead; try the search solver.")
