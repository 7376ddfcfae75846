"""Whether the day still holds if every will-call rings and every "plus" order takes another load.

It holds if a plan is found that serves all this with hardly more waiting than today's. Each figure is of a real plan.
"""

from dataclasses import dataclass
from itertools import takewhile

from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.fleet.trucks import work_of
from rmcdp.analysis.what_if.changed_day import changed_day
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive, load_sizes
from rmcdp.dayfile.pours import pours_in
from rmcdp.dayfile.validate import edited
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.clock import clock
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_COST_WEIGHT
from rmcdp.model.plan import Plan
from rmcdp.solvers.api import prepare, solve_problem
from rmcdp.solvers.registry import DEFAULT_SOLVER

HARMLESS_WAITING = 5
"""So many more minutes in the whole day do not count as a plan that has failed to hold."""
_WAITING_FIRST = 20
"""The factor on the weight of waiting, in a search for a plan that holds whatever trucks it takes."""
_MOST_HALVINGS = 3


@dataclass(frozen=True)
class ExpectedWork:
    """The names of the orders that may yet ask for more."""

    will_calls: tuple[str, ...]
    plus_orders: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.will_calls or self.plus_orders)


@dataclass(frozen=True)
class WillCallOutlook:
    work: ExpectedWork
    today: Plan
    own_fleet: Plan
    """With all the expected work."""
    more_trucks: Plan | None = None
    """The same with a larger fleet. It is given only where the own fleet does not hold, and this does better."""
    added_trucks: int = 0
    """Those that `more_trucks` uses and the day does not have."""


def expected_work(day: Day) -> ExpectedWork:
    """Lists the will-calls and the "plus" orders, but for those on hold and those whose pour is over."""
    sites = [site for pour in pours_in(day) for site in takewhile(lambda site: not site.on_hold, pour)]
    problem = derive(day)
    done = (order for order in problem.orders if order.made and not order.left)
    over = {order.name for order in done if order.made[-1].unload_end <= (problem.now or 0)}
    over |= {problem.orders[order.follows].name for order in problem.orders if order.made and order.follows is not None}
    return ExpectedWork(
        will_calls=tuple(site.name for site in sites if site.will_call),
        plus_orders=tuple(site.name for site in sites if site.plus and (site.will_call or site.name not in over)),
    )


def with_expected_work(day: Day, work: ExpectedWork) -> Day:
    """Gives the day with the will-calls firm, and a full load more for each "plus" order. Raises `InputError`."""
    sites = {site.name: site.to_json() for site in day.sites}
    for site in day.sites:
        if site.name in work.will_calls:
            sites[site.name]["will_call"] = False
        if site.name in work.plus_orders:
            sites[site.name]["demand"] = as_number(exact(site.demand) + exact(load_sizes(day, site)[-1]))
    released = edited(day, sites=list(sites.values()))
    problem = derive(released)
    if problem.now is None:
        return released
    # A will-call that is overdue rings now, and the time until its first truck can come is not waiting.
    for order in problem.orders:
        if order.name in work.will_calls and order.follows is None and not order.made and order.plants:
            plant = order.plants[0]
            loading = problem.plants[plant].loading(min(order.left, problem.load_sizes(order)[-1]))
            soonest = problem.traffic.arrival(problem.now + loading, order.haul(plant))
            sites[order.name]["requested"] = clock(max(order.requested, soonest))
    return edited(day, sites=list(sites.values()))


def holds(today: Plan, plan: Plan) -> bool:
    """Whether `plan` has no more declined orders and no more warnings than today's, and hardly more waiting."""
    declines_more = bool(set(plan.declined) - set(today.declined))
    waits_more = plan.waiting_minutes > today.waiting_minutes + HARMLESS_WAITING
    return plan.found and not declines_more and not waits_more and len(plan.warnings) <= len(today.warnings)


def will_call_outlook(
    day: Day, today: Plan, effort: Effort, solver: str = DEFAULT_SOLVER, should_stop: ShouldStop = never
) -> WillCallOutlook:
    """Plans the expected work by the day's weights, then with waiting put first, and then with more trucks."""

    def solved(changed: Day, start: Plan) -> Plan:
        problem = prepare(changed, start)
        return solve_problem(problem, solver, effort.job(solver, should_stop, problem), start)

    def shortfall(plan: Plan) -> tuple[bool, bool, int, int, int]:
        return not plan.found, not holds(today, plan), len(plan.declined), len(plan.warnings), plan.waiting_minutes

    def with_fewer_trucks(changed: Day, plan: Plan, too_few: int) -> Plan:
        """With waiting put first, a search calls in far more trucks than it takes to hold."""
        for _ in range(_MOST_HALVINGS):
            trucks = (too_few + plan.trucks_used) // 2
            if trucks <= too_few or should_stop():
                break
            try:
                smaller = solved(changed_day(changed, Changes(trucks=trucks), work_of(plan)), plan)
            except InputError:
                break
            plan, too_few = (smaller, too_few) if holds(today, smaller) else (plan, trucks)
        return plan

    work = expected_work(day)
    try:
        # Each further load adds likely waiting of its own, so whether the day holds is judged on paper.
        full = with_expected_work(edited(day, spread=None) if day.spread else day, work)
    except InputError as error:
        return WillCallOutlook(work, today, Plan(solver, "unknown", reason=error.faults[0].message))
    own = solved(full, today)
    if holds(today, own) or should_stop():
        return WillCallOutlook(work, today, own)
    urgent = _with_waiting_first(full)
    own = min(own, solved(urgent, own if own.found else today), key=shortfall)
    if holds(today, own):
        return WillCallOutlook(work, today, with_fewer_trucks(urgent, own, today.trucks_used - 1))
    if should_stop() or day.fleet_size is None:
        return WillCallOutlook(work, today, own)
    start = own if own.found else today
    try:
        larger = changed_day(urgent, Changes(trucks=day.fleet_size + _ample_trucks(day, full)), work_of(start))
    except InputError:
        return WillCallOutlook(work, today, own)
    more = solved(larger, start)
    if holds(today, more):
        more = with_fewer_trucks(larger, more, own.trucks_used)
    used = {load.truck for load in more.all_loads}
    added = len(used) - len(day.groups_of(used))
    if added and shortfall(more) < shortfall(own):
        return WillCallOutlook(work, today, own, more, added)
    return WillCallOutlook(work, today, min(own, more, key=shortfall) if more.found and not added else own)


def _with_waiting_first(day: Day) -> Day:
    weights = day.weights.to_json()
    for name in ("waiting", "declined"):
        weights[name] = min(MAX_COST_WEIGHT, _WAITING_FIRST * max(1, weights[name]))
    return edited(day, weights=weights)


def _ample_trucks(day: Day, full: Day) -> int:
    """Returns a truck for each further load, but at most half the fleet again."""
    today, expected = (
        sum(problem.most_loads(order) for order in problem.orders) for problem in (derive(day), derive(full))
    )
    return max(1, min(expected - today, max(6, (day.fleet_size or 0) // 2)))
