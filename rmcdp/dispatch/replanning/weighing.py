"""What a re-plan weighs: its cost, its calls, and a little for each thing that it changes at all."""

from rmcdp.dispatch.replanning.calls import Told
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem

CALL_MINUTES = 15
"""A call weighs as much as this many minutes of waiting, or of driving where that counts but weighs less."""
MOVE_SHARE = 1 / 60
"""Of a call, for each time or truck that changes, so that nothing changes without a gain."""


def call_price(problem: Problem) -> int:
    """Returns what one call weighs, in the units of the day's cost."""
    costs = problem.costs
    return CALL_MINUTES * min(filter(None, (costs.per_waiting_minute, costs.per_truck_minute)), default=1)


def weight(problem: Problem, told: Told, plan: Plan) -> float:
    """Less is better. On a day with a spread, the cost is that on the road."""
    site_calls, driver_calls = told.calls(plan, problem.now or 0)
    times = {(load.site, load.number, load.unload_start) for load in told.sites}
    trucks = {(load.site, load.number, load.truck) for load in told.drivers}
    moves = sum(
        ((load.site, load.number, load.unload_start) not in times)
        + ((load.site, load.number, load.truck) not in trucks)
        for load in plan.loads
    )
    return plan.likely_cost + call_price(problem) * (len(site_calls) + len(driver_calls) + MOVE_SHARE * moves)
