"""Solving changed days so that the luck of a search cannot pass for an effect.

Every plan that is found is tried on every other version of the day, today's included, and kept where it is lawful and
cheaper. So a looser version never costs more than a tighter one, in whichever order they were solved.
"""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import inf

from rmcdp.analysis.carry import apart_from_trucks, carried_starts, fits, is_complete
from rmcdp.analysis.changes import AS_TODAY, Changes, changed_day
from rmcdp.analysis.effect import Effect
from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.model.starts.assemble import plan_from_starts, starts_of
from rmcdp.model.starts.problem import Starts
from rmcdp.model.starts.trucks import announced_trucks
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.solvers.starts.api import make_job, prepare, solve_problem
from rmcdp.solvers.starts.placement import repair
from rmcdp.solvers.starts.warm_start import keep_announced_times
from rmcdp.solvers.starts.yard import Yard

_MOST_VERSIONS = 250


@dataclass(frozen=True)
class Effort:
    """What one search may spend; it ends at whichever limit comes first."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0

    def covers(self, other: "Effort") -> bool:
        limits = ((self.seconds, other.seconds), (self.iterations, other.iterations))
        return self.seed == other.seed and all((own or inf) >= (theirs or inf) for own, theirs in limits)

    def halved(self) -> "Effort":
        return Effort(self.seconds and self.seconds / 2, self.iterations and -(-self.iterations // 2), self.seed)


QUICK = Effort(seconds=0.5, iterations=25_000)
"""Leaves time to draw the page within a second and a half of a slider's move."""
THOROUGH = Effort(seconds=4)


class _Version:
    """One version of the day, and the best that is known about it."""

    def __init__(self, day: Day, solver: str, announced: Plan | None) -> None:
        self.problem = prepare(day, announced)
        self.empty_yard = Yard.empty(self.problem)
        self.apart_from_trucks = apart_from_trucks(self.problem)
        self.plan = Plan(solver, "unknown", reason="It has not been solved yet.")
        self.searched: set[Effort] = set()
        self._resembling: tuple[Plan, Plan] | None = None
        told = announced.loads if announced and self.problem.now is not None else ()
        self.trucks = announced_trucks(told)

    @property
    def settled(self) -> bool:
        return self.plan.status in ("optimal", "infeasible")

    def needs(self, effort: Effort) -> bool:
        return not self.settled and not any(spent.covers(effort) for spent in self.searched)

    def as_plan(self, starts: Starts) -> Plan:
        return plan_from_starts(self.problem, starts, self.plan.solver, announced=self.trucks)

    def adopt(self, plan: Plan, on_tie: bool = False) -> None:
        bound = max(self.plan.lower_bound, plan.lower_bound)
        if not self.plan.found or (plan.found and plan.cost < self.plan.cost + on_tie):
            self.plan = plan
        self.raise_bound(bound)

    def raise_bound(self, bound: int) -> None:
        if bound > self.plan.lower_bound:
            proved = self.plan.found and bound == self.plan.cost
            self.plan = replace(self.plan, lower_bound=bound, status="optimal" if proved else self.plan.status)

    def learn_from(self, others: Iterable["_Version"]) -> bool:
        """Take the best of their plans that is lawful here, and their bounds that hold here. True if a plan was."""
        offers: list[Starts] = []
        for other in others:
            if other.plan.lower_bound > self.plan.lower_bound and self._has_only_fewer_trucks_than(other):
                self.raise_bound(other.plan.lower_bound)
            if other.plan.found and not self.settled:
                offers += (own for own in carried_starts(self.problem, other.plan) if is_complete(self.problem, own))
        for starts in sorted(dict.fromkeys(offers), key=self.problem.cost):
            if self.plan.found and self.problem.cost(starts) >= self.plan.cost:
                break
            if fits(self.problem, self.empty_yard, starts):
                self.adopt(replace(self.as_plan(starts), seconds=self.plan.seconds))
                return True
        return False

    def resemble(self, plan: Plan) -> None:
        """Take this plan's times where they do as well, so that no site seems to gain or lose for nothing."""
        if self._resembling == (self.plan, plan):
            return
        own = starts_of(self.problem, self.plan)
        starts = keep_announced_times(self.problem, own, carried_starts(self.problem, plan)[0])
        if starts != own:
            self.adopt(replace(self.as_plan(starts), seconds=self.plan.seconds), on_tie=True)
        self._resembling = self.plan, plan

    def _has_only_fewer_trucks_than(self, other: "_Version") -> bool:
        fewer = self.problem.truck_ready.items() <= other.problem.truck_ready.items()
        return fewer and self.apart_from_trucks == other.apart_from_trucks

    def mended(self, plans: Iterable[Plan]) -> Plan | None:
        """The cheapest lawful plan near any of these, to start a search from."""
        hints = (starts for plan in plans if plan.found for starts in carried_starts(self.problem, plan))
        lawful = [starts for hint in dict.fromkeys(hints) if (starts := repair(self.problem, hint)) is not None]
        return self.as_plan(min(lawful, key=self.problem.cost)) if lawful else None


class WhatIf:
    """A day with all the versions of it that were tried. Threads may share one."""

    def __init__(self, day: Day, plan: Plan | None = None, solver: str = DEFAULT_SOLVER) -> None:
        self.day, self.solver = day, solver
        self._announced = plan if plan and plan.found else None
        self._today = self._latest = _Version(day, solver, self._announced)
        self._versions = {day: self._today}
        self._lock = threading.Lock()
        if self._announced:
            self.offer(self._announced)

    def offer(self, plan: Plan) -> None:
        """Today's accepted plan. It stands for today unless a cheaper one is known."""
        with self._lock:
            self._today.adopt(plan, on_tie=True)
            self._share(self._today)

    def best_known(self, changes: Changes = AS_TODAY) -> Plan:
        """Without searching. It can be better than what `solve` returned earlier."""
        version = self._version(changes)
        return version if isinstance(version, Plan) else version.plan

    def solve(
        self, changes: Changes = AS_TODAY, effort: Effort = QUICK, should_stop: Callable[[], bool] | None = None
    ) -> Plan:
        """A version is searched once for each effort, so going back to it costs nothing."""
        version = self._version(changes)
        if isinstance(version, Plan):
            return version
        if version.needs(effort):
            start = version.mended([version.plan, self._today.plan, self._latest.plan])
            self._search(version, effort, start, should_stop)
            if not (should_stop and should_stop()):
                version.searched.add(effort)
        return version.plan

    def effect(self, changes: Changes, effort: Effort = QUICK, should_stop: Callable[[], bool] | None = None) -> Effect:
        """Today beside the changed day, each searched as hard as the other."""
        self.solve(AS_TODAY, effort, should_stop)
        version = self._version(changes)
        if isinstance(version, Plan):
            return Effect(self.day, changes, self._today.plan, None, version)
        is_new = version.needs(effort)
        after, before = self.solve(changes, effort, should_stop), self._today.plan
        if is_new and after.found and not self._today.settled and (not before.found or after.cost < before.cost):
            # Part of the gain may be a better idea that would have worked today as well.
            self._search(self._today, effort.halved(), self._today.mended([after]), should_stop)
        with self._lock:
            if version.plan.found and self._today.plan.found:
                version.resemble(self._today.plan)
                self._share(version)
            return Effect(self.day, changes, self._today.plan, changed_day(self.day, changes), version.plan)

    def _version(self, changes: Changes) -> _Version | Plan:
        """Or, where the changed day is refused, a result that says why."""
        try:
            day = changed_day(self.day, changes)
        except InputError as error:
            return _refusal(self.solver, error)
        with self._lock:
            if day not in self._versions:
                version = _Version(day, self.solver, self._announced)
                version.learn_from(self._versions.values())
                if len(self._versions) >= _MOST_VERSIONS:
                    del self._versions[next(old for old in self._versions if old is not self.day)]
                self._versions[day] = version
                self._share(version)
            return self._versions[day]

    def _search(
        self, version: _Version, effort: Effort, start: Plan | None, should_stop: Callable[[], bool] | None = None
    ) -> None:
        job = make_job(self.solver, effort.seconds, effort.seed, iterations=effort.iterations, should_stop=should_stop)
        plan = solve_problem(version.problem, self.solver, job, start)
        with self._lock:
            version.adopt(plan)
            version.plan = replace(version.plan, seconds=plan.seconds)
            self._latest = version
            self._share(version)

    def _share(self, source: _Version) -> None:
        improved = [source]
        while improved:
            improved = [version for version in self._versions.values() if version.learn_from(improved)]


def _refusal(solver: str, error: InputError) -> Plan:
    first, *others = error.faults
    more = f" The same goes for {len(others)} more." if others else ""
    # A day past the limit on loads is not proved impossible.
    return Plan(solver, "unknown" if first.kind == "limit" else "infeasible", reason=first.message + more)
