"""A quick plan for a day whose pins have changed, as like the one on the board as that allows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.replanning.pins import only_adds_pins
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.plan import Load, Plan
from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import make_job, plan_of, prepare, solve_problem
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.construct.placement import as_it_stands
from rmcdp.solvers.hints import hint_of
from rmcdp.solvers.registry import DEFAULT_SOLVER

_SECOND_TRY_SECONDS = 2.0


def _seconds_for(plan: Plan) -> float:
    """Short enough that a drop is answered within a second on a day of twenty orders."""
    return min(max(0.3, len(plan.loads) / 1000), 1)


def plan_around(
    day: Day, plan: Plan, changed: Day, solver: str = DEFAULT_SOLVER, *, iterations: int | None = None
) -> Plan:
    """Returns the plan for `changed`, given `plan` for `day`. `iterations` replaces the time limits."""
    if free := at_no_cost(day, plan, changed):
        return free
    start = next(_lawful_swaps(plan, changed), plan)
    problem = prepare(changed, start)
    for seed, seconds in enumerate((_seconds_for(plan), _SECOND_TRY_SECONDS)):
        job = make_job(solver, None if iterations else seconds, seed, iterations=iterations, day=problem)
        new = solve_problem(problem, solver, replace(job, changed=_changed_orders(day, changed, problem)), start)
        if new.found:
            return with_carried_bound(day, plan, changed, _on_the_same_trucks(changed, new, start))
        if new.status == "infeasible":
            break
    return new


def _changed_orders(day: Day, changed: Day, problem: Problem) -> frozenset[int]:
    names = {pin.site for pin in set(day.pins) ^ set(changed.pins)}
    names |= {site.name for site in set(changed.sites) - set(day.sites)}
    return frozenset(index for index, order in enumerate(problem.orders) if order.name in names)


def at_no_cost(day: Day, plan: Plan, changed: Day) -> Plan | None:
    """Finds a plan that keeps the new pins at the same times, with at most two trucks trading loads."""
    swaps = _lawful_swaps(plan, changed) if only_adds_pins(day, changed) else iter(())
    free = next((swap for swap in swaps if swap.rank <= plan.rank), None)
    return free and with_carried_bound(day, plan, changed, free)


def _lawful_swaps(plan: Plan, changed: Day) -> Iterator[Plan]:
    """The plan with a newly pinned truck and that of its load trading as few loads as they can, then all."""
    wanted = {(pin.site, pin.number): pin.truck for pin in changed.pins if pin.truck}
    loads = [load for load in plan.loads if not load.dispatched]
    moved = next((load for load in loads if wanted.get((load.site, load.number), load.truck) != load.truck), None)
    trades: list[Sequence[Load]] = [()]
    other: dict[int, int] = {}
    if moved:
        taker = wanted[moved.site, moved.number]
        other = {moved.truck: taker, taker: moved.truck}
        theirs = [load for load in loads if load.truck in other]
        trades = [_overlapping(theirs, moved), theirs]
    problem = prepare(changed, plan)
    for traded in trades:
        swapped = [replace(load, truck=other[load.truck]) if load in traded else load for load in plan.loads]
        if schedule := _schedule_of(problem, swapped):
            yield replace(plan_from_trips(problem, schedule.trips, plan.solver), seconds=plan.seconds, note=plan.note)


def _overlapping(loads: list[Load], first: Load) -> list[Load]:
    """Of loads in loading order, the unbroken run of overlapping trips that holds this one."""
    run: list[Load] = []
    for load in loads:
        if run and load.load_start - load.transfer_minutes >= max(load.back for load in run):
            if first in run:
                break
            run = []
        run.append(load)
    return run


def _schedule_of(problem: Problem, loads: Sequence[Load]) -> Schedule | None:
    return as_it_stands(problem, hint_of(problem, loads))


def _on_the_same_trucks(day: Day, plan: Plan, earlier: Plan) -> Plan:
    """Solvers number alike trucks afresh until the day begins, which would shuffle the board at every drop."""
    problem = prepare(day, earlier)
    if (schedule := _schedule_of(problem, plan.loads)) is None:
        return plan
    same = plan_of(schedule, plan.solver, announced=hint_of(problem, earlier.loads))
    kept = replace(same, seconds=plan.seconds, note=plan.note).with_bound(plan.lower_bound)
    return kept if kept.rank <= plan.rank else plan
