"""Solving changed days so that the luck of a search cannot pass for an effect.

Every plan that is found is tried on every other version of the day, today's included, and kept where it is lawful and
cheaper. So a looser version never costs more than a tighter one, in whichever order they were solved.
"""

import threading
from dataclasses import replace

from rmcdp.analysis.effort import QUICK, Effort, ShouldStop, never
from rmcdp.analysis.fleet.trucks import TruckMinutes, count_trucks, is_mixed, work_of
from rmcdp.analysis.what_if.changed_day import changed_day
from rmcdp.analysis.what_if.changes import AS_TODAY, Changes
from rmcdp.analysis.what_if.effect import Effect
from rmcdp.analysis.what_if.version import Version
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.solvers.api import solve_problem
from rmcdp.solvers.registry import DEFAULT_SOLVER

_MOST_VERSIONS = 250


class WhatIf:
    """A day with all the versions of it that were tried. Threads may share one."""

    def __init__(self, day: Day, plan: Plan | None = None, solver: str = DEFAULT_SOLVER) -> None:
        self.day, self.solver = day, solver
        self._announced = plan if plan and plan.found and present_minute(day) is not None else None
        self._today = self._latest = Version(day, solver, self._announced)
        self._versions = {day: self._today}
        self._work: TruckMinutes | None = None
        self._lock = threading.Lock()
        if plan and plan.found:
            self.offer(plan)

    def afresh(self, solver: str) -> "WhatIf":
        """Makes a copy with no plans, but the same meaning for each change."""
        other = WhatIf(self.day, solver=solver)
        other._work = self._trucks_at_work()
        return other

    def offer(self, plan: Plan) -> None:
        """Today's accepted plan. It stands for today unless a cheaper one is known."""
        with self._lock:
            before = self._today.plan
            self._today.adopt(plan, on_tie=True)
            if self._today.plan != before:
                self._share(self._today)

    def known(self, changes: Changes = AS_TODAY) -> tuple[Plan, Day]:
        """Returns the best plan so far, without searching, and its day.

        Where the changes make no valid day, that is today.
        """
        version = self._version(changes)
        return (version, self.day) if isinstance(version, Plan) else (version.plan, version.day)

    def best_known(self, changes: Changes = AS_TODAY) -> Plan:
        """Returns the best plan so far for these changes. It can be better than what `solve` returned earlier."""
        return self.known(changes)[0]

    def needs(self, changes: Changes, effort: Effort) -> bool:
        """Whether `effect` would have to search."""
        versions = self._today, self._version(changes)
        return any(isinstance(version, Version) and version.needs(effort) for version in versions)

    def solve(self, changes: Changes = AS_TODAY, effort: Effort = QUICK, should_stop: ShouldStop = never) -> Plan:
        """Plans the day with these changes.

        A version is searched once for each effort, so going back to it costs nothing.
        """
        version = self._version(changes)
        if isinstance(version, Plan):
            return version
        if version.needs(effort) and not should_stop():
            start = version.plan if version.plan.found else version.repaired([self._today.plan, self._latest.plan])
            self._search(version, effort, start, should_stop)
            if not should_stop():
                version.searched.add(effort)
        return version.plan

    def effect(self, changes: Changes, effort: Effort = QUICK, should_stop: ShouldStop = never) -> Effect:
        """Today beside the changed day, each searched as hard as the other."""
        self.solve(AS_TODAY, effort, should_stop)
        version = self._version(changes)
        if isinstance(version, Plan):
            return Effect(self.day, changes, self._today.plan, None, version)
        is_new = version.needs(effort)
        after, before = self.solve(changes, effort, should_stop), self._today.plan
        if should_stop():
            return Effect(self.day, changes, before, version.day, after)
        gains = after.found and (not before.found or after.likely_cost < before.likely_cost)
        if is_new and gains and not self._today.settled:
            # Part of the gain may be a better idea that would have worked today as well.
            self._search(self._today, effort.halved(), self._today.repaired([after]), should_stop)
        with self._lock:
            if version.plan.found and self._today.plan.found:
                earlier = version.plan
                version.resemble(self._today.plan)
                if version.plan is not earlier:
                    self._share(version)
            return Effect(self.day, changes, self._today.plan, version.day, version.plan)

    def first_look(self, changes: Changes, effort: Effort) -> Effect:
        """Gives a quick idea of the changes' effect.

        Only the changed day is searched, so the difference may be wrong either way.
        """
        self.solve(changes, effort)
        version = self._version(changes)
        after, day = (version, None) if isinstance(version, Plan) else (version.plan, version.day)
        return Effect(self.day, changes, self._today.plan, day, after)

    def with_trucks_chosen(self, changes: Changes) -> Changes:
        """Returns the same changes, which now mean the same trucks whatever today's plan becomes."""
        if changes.truck_minutes is not None or not (changes.picks_trucks and is_mixed(self.day)):
            return changes
        return changes.model_copy(update={"truck_minutes": self._trucks_at_work()})

    def _trucks_at_work(self) -> TruckMinutes:
        """Fixed once there is a plan, so that a number of trucks always means the same ones."""
        if self._work is None and self._today.plan.found:
            self._work = work_of(self._today.plan) if is_mixed(self.day) else ()
        return self._work or ()

    def _version(self, changes: Changes) -> Version | Plan:
        """Or, where the changed day is refused, a result that says why."""
        if changes == Changes(plant=changes.plant, size=changes.size, trucks=count_trucks(self.day, changes.scope)):
            # A second version of today could hold another plan, and so give a second figure.
            return self._today
        try:
            day = changed_day(self.day, changes, () if changes == AS_TODAY else self._trucks_at_work())
        except InputError as error:
            return _refusal(self.solver, error)
        with self._lock:
            if day not in self._versions:
                version = Version(day, self.solver, self._announced)
                version.learn_from(self._versions.values())
                if len(self._versions) >= _MOST_VERSIONS:
                    del self._versions[next(old for old in self._versions if old is not self.day)]
                self._versions[day] = version
                self._share(version)
            return self._versions[day]

    def _search(self, version: Version, effort: Effort, start: Plan | None, should_stop: ShouldStop) -> None:
        plan = solve_problem(version.problem, self.solver, effort.job(self.solver, should_stop, version.problem), start)
        # Trying it on every other version would hold up whatever the search was stopped for.
        if version.plan.found and should_stop():
            return
        with self._lock:
            version.adopt(plan)
            version.plan = replace(version.plan, seconds=plan.seconds)
            self._latest = version
            self._share(version)

    def _share(self, source: Version) -> None:
        improved = [source]
        while improved:
            improved = [version for version in self._versions.values() if version.learn_from(improved)]


def _refusal(solver: str, error: InputError) -> Plan:
    first, *others = error.faults
    more = f" The same goes for {len(others)} more." if others else ""
    # Neither a day past the limit on loads nor a change that cannot be made is proved to have no plan.
    is_proof = first.kind != "limit" and first.order is not None
    return Plan(solver, "infeasible" if is_proof else "unknown", reason=first.message + more)
