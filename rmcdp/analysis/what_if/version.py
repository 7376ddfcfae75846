"""One version of a day, and the best that is known about it."""

from collections.abc import Iterable
from dataclasses import replace
from math import inf

from rmcdp.analysis.effort import Effort, never
from rmcdp.analysis.measure import cost_without_buffers
from rmcdp.analysis.what_if.effect import is_settled
from rmcdp.analysis.what_if.reuse import reused_trips
from rmcdp.dayfile.day import Day
from rmcdp.model.assemble import UnlawfulPlanError, plan_from_trips
from rmcdp.model.plan import Plan
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import plan_of, prepare
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.construct.placement import as_it_stands, repair
from rmcdp.solvers.hints import Keep, hint_of
from rmcdp.solvers.registry import DEFAULT_SOLVER, SOLVERS
from rmcdp.solvers.warm_start import keep_announced_times

_KEEPS: tuple[Keep, ...] = (Keep.UNLOAD_START, Keep.LOAD_START)
_MOST_LOADS_REPAIRED = 150
"""In Python. Past this, the compiled search repairs a plan sooner."""
_MOST_LOADS_PUT_BACK = 400
"""On a day of that size. Trying them all would take longer than the search."""


class Version:
    def __init__(self, day: Day, solver: str, announced: Plan | None) -> None:
        """`announced` is the accepted plan of a day under way, whose trucks keep their loads where they can."""
        self.day, self.solver = day, solver
        self.problem = problem = prepare(day, announced)
        self.plan = Plan(solver, "unknown", reason="It has not been solved yet.")
        self.searched: set[Effort] = set()
        self._announced = hint_of(problem, announced.loads) if announced else None
        self._resembling: tuple[Plan, Plan] | None = None
        self._prices = (
            [
                (order.name, order.requested, order.left, order.hauls, order.unload, order.pour_rate)
                for order in problem.orders
            ],
            {(truck.capacity, truck.home) for truck in problem.trucks},
            (problem.costs.gap_weight, problem.unit, problem.facts, [plant.output for plant in problem.plants]),
        )
        """Where these are equal, a plan costs the same on both days."""

    @property
    def settled(self) -> bool:
        return is_settled(self.plan)

    def needs(self, effort: Effort) -> bool:
        return not self.settled and not any(spent.covers(effort) for spent in self.searched)

    def adopt(self, plan: Plan, on_tie: bool = False) -> bool:
        """Takes the plan if it is the better one, and says whether it did. Its bound is taken in any case."""
        known = self.plan
        is_tie = on_tie and plan.likely_cost == known.likely_cost
        better = not known.found or (plan.found and (plan.rank < known.rank or is_tie))
        self.plan = (plan if better else known).with_bound(max(known.lower_bound, plan.lower_bound))
        if self.day.spread and known.found and plan.found:
            least = min(cost_without_buffers(known), cost_without_buffers(plan))
            if least < cost_without_buffers(self.plan):
                self.plan = replace(self.plan, unbuffered_cost=least)
        return better and plan.found

    def learn_from(self, others: Iterable["Version"]) -> bool:
        """Take the best of their plans that is lawful here, and their bounds that hold here. True if a plan was."""
        learnt = False
        for other in sorted(others, key=lambda other: other.plan.likely_cost):
            self.plan = with_carried_bound(other.day, other.plan, self.day, self.plan)
            if other is not self and other.plan.found and self._may_gain_by(other):
                most_cost = max(self.plan.cost, self.plan.likely_cost) if self.plan.found else inf
                for trips in reused_trips(self.problem, other.plan, other.problem, most_cost):
                    try:
                        plan = plan_from_trips(self.problem, trips, self.solver)
                    except UnlawfulPlanError:
                        continue
                    if not self.plan.found or plan.rank[:2] < self.plan.rank[:2]:
                        learnt |= self.adopt(replace(plan, seconds=self.plan.seconds))
        return learnt

    def _may_gain_by(self, other: "Version") -> bool:
        if not self.plan.found:
            return not self.settled
        if self._prices == other._prices:
            return other.plan.rank[:2] < self.plan.rank[:2]
        return not self.settled

    def resemble(self, plan: Plan) -> None:
        """Take this plan's times where they do as well, so that no site seems to gain or lose for nothing."""
        if self._resembling == (self.plan, plan) or self.plan.loads == plan.loads:
            return
        if current := as_it_stands(self.problem, hint_of(self.problem, self.plan.loads)):
            wanted = hint_of(self.problem, plan.loads, Keep.UNLOAD_START)
            if len(plan.loads) > _MOST_LOADS_REPAIRED:
                nearer = keep_announced_times(current, wanted, most_loads=_MOST_LOADS_PUT_BACK)
            else:
                nearer = keep_announced_times(current, wanted)
            if nearer is not current and (found := self._as_plan(nearer)).trucks_used <= self.plan.trucks_used:
                self.adopt(replace(found, seconds=self.plan.seconds), on_tie=True)
        self._resembling = self.plan, plan

    def repaired(self, plans: Iterable[Plan]) -> Plan | None:
        """Returns the cheapest lawful plan near any of these."""
        found = [plan for plan in plans if plan.found]
        if found and self.solver == DEFAULT_SOLVER and len(found[0].loads) > _MOST_LOADS_REPAIRED:
            return self._repaired_by_search(found[0])
        hints = (hint_of(self.problem, plan.loads, keep) for plan in found for keep in _KEEPS)
        lawful = [
            repaired
            for hint in dict.fromkeys(hints)
            if (repaired := repair(self.problem, hint)) and repaired.is_complete
        ]
        return self._as_plan(min(lawful, key=lambda schedule: schedule.rank)) if lawful else None

    def _repaired_by_search(self, plan: Plan) -> Plan | None:
        job = replace(
            Effort(iterations=1).job(self.solver, never, self.problem),
            hint=hint_of(self.problem, plan.loads, Keep.UNLOAD_START),
        )
        schedule = SOLVERS[self.solver].load()(self.problem, job).schedule if self.problem.open_orders else None
        return self._as_plan(schedule) if schedule else None

    def _as_plan(self, schedule: Schedule) -> Plan:
        return plan_of(schedule, self.solver, announced=self._announced)
