"""The search, with the price of a call on each site and each driver whose loads move."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.same_trucks import on_planned_trucks
from rmcdp.dispatch.replanning.weighing import MOVE_SHARE, call_price
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import solve_problem
from rmcdp.solvers.hints import EarlierPlan, hint_of, trips_of
from rmcdp.solvers.job import Hint, Job
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS
from rmcdp.solvers.under_way import close_cold_joints

if TYPE_CHECKING:
    from rmcdp.solvers.search.expectations import Expectations

_FULL_SHARE = 0.5


def searched_plans(problem: Problem, plan: EarlierPlan, told: Told, job: Job) -> list[Plan]:
    """Searches for the cheapest plan, and for plans that spare calls. All keep the trucks of `plan` where that is free.

    The first is the cheapest search's. If that found nothing, it says why.
    """
    deadline = time.monotonic() + _FULL_SHARE * job.seconds_left
    full = solve_problem(problem, DEFAULT_SOLVER, replace(job, deadline=deadline), plan)
    planned = hint_of(problem, plan.loads)
    starts = [planned]

    def finished(schedule: Schedule) -> Plan:
        return plan_from_trips(problem, on_planned_trucks(schedule, planned), full.solver, full.lower_bound)

    if full.found:
        starts.append(hint_of(problem, full.loads))
        full = replace(finished(Schedule(problem, trips_of(starts[-1]))), note=full.note)
    can_search = full.solver == DEFAULT_SOLVER and SOLVERS[DEFAULT_SOLVER].scope.covers(problem)
    if full.status == "infeasible" or not can_search or not problem.open_orders:
        return [full]
    calm = calm_schedules(problem, expectations(problem, told, planned), list(dict.fromkeys(starts)), job)
    return [full, *(finished(close_cold_joints(schedule, keep_times=True)) for schedule in calm)]


def calm_schedules(problem: Problem, expected: "Expectations", starts: Sequence[Hint], job: Job) -> list[Schedule]:
    """Searches from each of these plans in turn, sharing the job between them."""
    # Importing the search brings in Numba, which is slow.
    from rmcdp.solvers.search.annealing import Annealing

    found = []
    iterations = job.iterations and max(1, job.iterations // len(starts))
    for place, start in enumerate(starts):
        deadline = time.monotonic() + job.seconds_left / (len(starts) - place)
        search = Annealing(
            problem, replace(job, hint=start, deadline=deadline, iterations=iterations), expected=expected
        )
        for _ in search.stages():
            pass
        found.append(search.best())
    return list(filter(None, found))


def expectations(problem: Problem, told: Told, planned: Hint) -> "Expectations":
    """Gives the times that sites were told and the planned tours, by the problem's indexes.

    The search cannot see a driver's start or next plant, so it puts a price on any change to his tour.
    """
    from rmcdp.solvers.search.expectations import Expectations, ExpectedTrip

    orders = {order.name: index for index, order in enumerate(problem.orders)}
    times: dict[int, dict[int, int]] = defaultdict(dict)
    for load in told.sites:
        index = orders.get(load.site)
        if index is not None and load.number > len(problem.orders[index].made):
            times[index][load.number] = load.unload_start
    trips = defaultdict(list)
    for trip in sorted(trips_of(planned), key=lambda trip: trip.load_start):
        trips[trip.truck].append(ExpectedTrip(trip.order, trip.plant, trip.load_start))
    price = call_price(problem)
    return Expectations(price, price * MOVE_SHARE, told.tolerance, times, trips)
