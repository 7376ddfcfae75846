"""Solving a day: one entry for every solver, and one exit through the rule check."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from rmcdp.dayfile.day import AnyDay, Day
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.formats import upgrade
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.checker import broken_rules
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.bounds.lone_bound import has_room_before_a_fact, lone_bound
from rmcdp.solvers.hints import EarlierPlan, hint_of, trips_of, with_pumps_named
from rmcdp.solvers.job import Hint, Job, Outcome, latched
from rmcdp.solvers.obstacles import find_obstacle, likely_obstacle
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS, runnable
from rmcdp.solvers.search.road.judge import holds_as_well
from rmcdp.solvers.truck_numbers import numbered
from rmcdp.solvers.under_way import close_cold_joints, concede_cold_joints
from rmcdp.solvers.warm_start import keep_announced_times

DEFAULT_SECONDS = 10.0
_SECONDS_TO_KEEP_TIMES = 0.1
"""Past the time limit."""
_SECONDS_UNNOTED = 0.5


def solve(
    day: AnyDay,
    solver: str = DEFAULT_SOLVER,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    iterations: int | None = None,
    beta: float = 1,
    start_from: EarlierPlan | None = None,
    on_progress: Callable[[Plan], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """Plan a day. A day with no plan is a result too: see `Plan.found` and `Plan.reason`.

    time_limit: seconds; 10 if neither it nor `iterations` is given.
    iterations: a budget of work in place of the time limit; with the same seed, the plan is the same on every run.
    beta: the `priority` solver spaces a site's loads at least this many times its spacing apart.
    start_from: a plan of this day or a similar one. `search` starts from it, and every solver keeps its
        times where that costs nothing, and its trucks too once the day has a `now`.
    on_progress: called on the calling thread with each better plan or bound.
    should_stop: polled; once it returns True, the best plan so far is returned.
    """
    if start_from is not None and not hasattr(start_from, "loads"):
        raise InputError(
            f"start_from must be a Plan that solve returned, not a {type(start_from).__name__}. "
            "To start from a plan's JSON, use `rmcdp solve --from`."
        )
    day = upgrade(day)
    job = make_job(solver, time_limit, seed, iterations=iterations, beta=beta, should_stop=should_stop, day=day)
    began = time.monotonic()
    plan = solve_problem(prepare(day, start_from), solver, job, start_from, on_progress)
    plan = replace(plan, seconds=time.monotonic() - began)
    return plan if time_limit is None else _with_overrun_noted(plan, time_limit)


def _with_overrun_noted(plan: Plan, time_limit: float) -> Plan:
    """A late plan is of more use than none, so solvers finish their first whatever the limit."""
    if plan.seconds <= time_limit + max(_SECONDS_UNNOTED, time_limit / 10):
        return plan
    overrun = (
        f"It took {plan.seconds:.1f} s, and could not keep the time limit of {time_limit:g} s: "
        "a first plan is always finished and checked."
    )
    return replace(plan, note=" ".join(filter(None, [plan.note, overrun])))


def make_job(
    solver: str,
    time_limit: float | None,
    seed: int = 0,
    *,
    iterations: int | None = None,
    beta: float = 1,
    should_stop: Callable[[], bool] | None = None,
    day: Day | Problem | None = None,
) -> Job:
    """Check the settings, get the solver ready for this day or for any, and only then start the clock."""
    if solver not in SOLVERS:
        raise InputError(f'There is no solver "{solver}". Choose from {", ".join(SOLVERS)}.')
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise InputError(f"The time limit must be a number of seconds above 0, not {time_limit}.")
    if iterations is not None and iterations < 1:
        raise InputError(f"The number of iterations must be 1 or more, not {iterations}.")
    if not 1 <= beta < math.inf:
        raise InputError(f"Beta must be 1 or more, not {beta}.")
    SOLVERS[solver].warm_up(day)
    SOLVERS[runnable(solver)].load()
    if time_limit is None:
        time_limit = DEFAULT_SECONDS if iterations is None else math.inf
    return Job(time.monotonic() + time_limit, seed, iterations, beta, cancelled=should_stop or (lambda: False))


def prepare(day: Day, start_from: EarlierPlan | None = None) -> Problem:
    """Returns the day as the solvers and the rule check see it."""
    loads = start_from.loads if start_from else ()
    problem = derive(with_pumps_named(day, loads), frozenset(load.truck for load in loads))
    return concede_cold_joints(problem, hint_of(problem, loads) if loads and problem.now is not None else None)


def plan_of(schedule: Schedule, solver: str, lower_bound: int = 0, announced: Hint | None = None) -> Plan:
    """Numbers the schedule's trucks and makes a checked plan of it.

    `announced` trucks keep their loads where they can.
    """
    return plan_from_trips(schedule.problem, numbered(schedule, announced), solver, lower_bound)


def solve_problem(
    problem: Problem,
    solver: str,
    job: Job,
    start_from: EarlierPlan | None = None,
    on_progress: Callable[[Plan], None] | None = None,
) -> Plan:
    """Solves a problem that the caller may have adjusted. The bound then holds for the adjusted problem."""
    solver = runnable(solver)
    entry = SOLVERS[solver]
    if missing := entry.scope.missing(problem):
        able = [other.label for other in SOLVERS.values() if other.scope.covers(problem)]
        advice = f" Pick the {able[0].lower()} solver." if able else ""
        return Plan(solver, "unknown", reason=f"{entry.label} cannot plan a day with {missing[0].value}.{advice}")
    earlier_loads = start_from.loads if start_from else ()
    hint = hint_of(problem, earlier_loads) if earlier_loads else None
    if not has_room_before_a_fact(problem):
        if reason := find_obstacle(problem):
            return Plan(solver, "infeasible", reason=reason)
        return _run(problem, solver, replace(job, hint=hint), on_progress, proves=True)
    # Solvers put new loads after those that have left, so where one could go before, nothing is proved.
    plan = _run(problem, solver, replace(job, hint=hint), on_progress, proves=False)
    if hint and not broken_rules(problem, trips_of(hint)):
        earlier = plan_from_trips(problem, trips_of(hint), solver)
        return plan if plan.found and plan.likely_cost < earlier.likely_cost else earlier
    return plan


def _run(problem: Problem, solver: str, job: Job, on_progress: Callable[[Plan], None] | None, *, proves: bool) -> Plan:
    began, floor, shown_cost = time.monotonic(), lone_bound(problem), -1.0
    told = job.hint if problem.now is not None else None

    def as_plan(schedule: Schedule, lower_bound: int) -> Plan:
        plan = plan_of(schedule, solver, max(floor, lower_bound) if proves else floor, told)
        return replace(plan, seconds=time.monotonic() - began)

    def show(plan: Plan) -> None:
        nonlocal shown_cost
        shown_cost = plan.likely_cost
        if on_progress is not None:
            on_progress(plan)

    job = replace(job, cancelled=latched(job.cancelled))
    if on_progress is not None:
        job = replace(job, report=lambda schedule, lower_bound: show(as_plan(schedule, lower_bound)))
    outcome = SOLVERS[solver].load()(problem, job) if problem.open_orders else Outcome(Schedule(problem))
    if outcome.schedule is None:
        outcome = outcome if proves else replace(outcome, impossible=False, lower_bound=0)
        return _no_plan(problem, solver, outcome, max(floor, outcome.lower_bound), time.monotonic() - began)
    plan = replace(as_plan(_nearest(outcome.schedule, job), outcome.lower_bound), note=outcome.note)
    if outcome.unbuffered_cost is not None:
        plan = replace(plan, unbuffered_cost=min(plan.cost, outcome.unbuffered_cost))
    # Sparing trucks and going back to announced times can lower the cost after the solver's last report.
    if plan.likely_cost < shown_cost:
        show(plan)
    return plan


def _nearest(schedule: Schedule, job: Job) -> Schedule:
    """To the earlier plan. Until the day begins, a truck less and the time limit come before unchanged times."""
    is_under_way = schedule.problem.now is not None

    def must_stop() -> bool:
        return not is_under_way and (job.seconds_left < -_SECONDS_TO_KEEP_TIMES or job.cancelled())

    if job.hint:
        restored = keep_announced_times(schedule, job.hint, must_stop=must_stop)
        if restored is not schedule and (is_under_way or _trucks(restored) <= _trucks(schedule)):
            schedule = restored if holds_as_well(restored, schedule) else schedule
    return close_cold_joints(schedule, keep_times=job.hint is not None)


def _trucks(schedule: Schedule) -> int:
    return len({trip.truck for trip in numbered(schedule)})


def _no_plan(problem: Problem, solver: str, outcome: Outcome, lower_bound: int, seconds: float) -> Plan:
    likely = likely_obstacle(problem)
    if outcome.impossible:
        reason = (
            "The orders cannot all be served: each would fit alone, but not together with these trucks and hours. "
            "Close later, add trucks, allow longer gaps or hold an order."
        )
        return Plan(solver, "infeasible", seconds=seconds, reason=likely or outcome.reason or reason)
    reason = "No plan was found in the time. Allow more time, close later, add trucks or hold an order."
    return Plan(
        solver,
        "unknown",
        (),
        lower_bound,
        seconds,
        " ".join(filter(None, [likely, outcome.reason])) or reason,
        outcome.note,
    )
