"""Which plan is in force. An accepted plan stands until the orders change or the user asks for another."""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.model.plan import Plan
from rmcdp.session.workspace import Workspace
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.registry import DEFAULT_SOLVER, SEARCHING_SOLVERS
from rmcdp.store.accepted import Origin
from rmcdp.store.memory import PRINTED
from rmcdp.store.work import same_to_plan

NEW_PLAN = "new plan"
"""The label of the step in which the user replaces the plan."""
_MOST_SEEN = 20


class Solved(NamedTuple):
    """What a solve came to."""

    plan: Plan
    origin: Origin = "solver"


class Basis(NamedTuple):
    """What a solve began from."""

    day_key: str
    day: Day
    earlier: Plan | None
    """The accepted plan, though it may be out of date."""


class PlanInForce:
    """One tab's decisions about the open day's plan, and the results that it has turned down."""

    def __init__(self, days: Workspace) -> None:
        self._days = days
        self._seen: deque[tuple[Day, Solved]] = deque(maxlen=_MOST_SEEN)
        self._failed: tuple[Day, Plan] | None = None
        self._kept_and_worse: tuple[Plan, Plan] | None = None
        self._least_cost: tuple[Day, float] | None = None

    def plan(self, day: Day) -> Plan | None:
        """Give the accepted plan, unless the orders have changed since it was made."""
        accepted = self._days.current.accepted()
        if accepted is None or not same_to_plan(accepted[0], day):
            return None
        seen = accepted[0], Solved(accepted[1], self._origin())
        if day.now is None and (not self._seen or self._seen[0] != seen):
            self._seen.appendleft(seen)
        return accepted[1]

    def out_of_date(self, day: Day) -> tuple[Day, Plan] | None:
        """Give the plan of earlier orders, with its day. One that shares no site with these is not worth a look."""
        accepted = self._days.current.accepted()
        if accepted is None or same_to_plan(accepted[0], day):
            return None
        planned_names = {site.name for site in accepted[0].sites}
        return accepted if any(site.name in planned_names for site in day.sites) else None

    @property
    def is_stand_in(self) -> bool:
        """Whether the accepted plan was made by a quick solver while the search was being prepared."""
        return self._origin() == "stand_in"

    def begin_solve(self, day: Day) -> Basis:
        """Forget how the last solve ended, and note what this one begins from."""
        self._failed = self._kept_and_worse = None
        return Basis(self._days.current.key, day, self._accepted_plan())

    def still_stands(self, basis: Basis, day: Day) -> bool:
        """Whether a solve is still wanted: neither the day nor its plan has changed since it began."""
        is_same_day = basis.day_key == self._days.current.key and same_to_plan(basis.day, day)
        return is_same_day and basis.earlier == self._accepted_plan()

    def seen_before(self, day: Day, solver: str) -> Solved | None:
        """Give orders that were typed back the plan that they had, since a search would find another."""
        if solver not in SEARCHING_SOLVERS:
            return None
        solved = next((solved for seen_day, solved in self._seen if same_to_plan(seen_day, day)), None)
        return solved if solved and solved.plan.solver == solver else None

    def end_solve(self, day: Day, solved: Solved) -> None:
        """Accept the solve's plan, unless the one in force is better. What either proved holds for both."""
        current, in_force = self._days.current, self.plan(day)
        if not solved.plan.found:
            self._failed = day, solved.plan
        elif in_force is None:
            current.accept(day, solved.plan, solved.origin)
        else:
            kept = with_carried_bound(day, solved.plan, day, in_force)
            new = with_carried_bound(day, in_force, day, solved.plan)
            if new.rank > kept.rank:
                self._kept_and_worse = kept, new
                current.accept(day, kept)
            else:
                current.accept(day, new, solved.origin, label="" if new.loads == kept.loads else NEW_PLAN)

    def failure(self, day: Day) -> Plan | None:
        """Give the last solve of this day, if it found no plan."""
        return self._failed[1] if self._failed and same_to_plan(self._failed[0], day) else None

    def worse_plan(self, plan: Plan) -> Plan | None:
        """Give the last solve's plan, if this better one was kept in its place."""
        return self._kept_and_worse[1] if self._kept_and_worse and self._kept_and_worse[0] == plan else None

    def forget_worse_plan(self) -> None:
        self._kept_and_worse = None

    def choose(self, day: Day, plan: Plan) -> None:
        """Put in force a plan that the user picked, whatever it costs."""
        self._days.current.accept(day, plan, "solver", label=NEW_PLAN)

    def note_cost(self, day: Day, plan: Plan) -> float:
        """Give the least cost that this tab has had for the day. A dearer plan after it was the user's choice."""
        least = plan.likely_cost
        if self._least_cost and self._least_cost[0] == day:
            least = min(least, self._least_cost[1])
        self._least_cost = day, least
        return least

    def take_better(self, day: Day, better: Plan) -> bool:
        """Accept a plan that turned up unasked, unless somebody may rely on the one in force or has chosen it."""
        current, in_force = self._days.current, self.plan(day)
        if in_force is None or not better.found or better.likely_cost >= in_force.likely_cost:
            return False
        with current.up_to_date() as is_up_to_date:
            # Another tab may have printed the plan, which is no news for this one.
            current.sync()
            is_dearer = in_force.likely_cost > self.note_cost(day, in_force)
            is_chosen = in_force.solver != DEFAULT_SOLVER or is_dearer or self._origin() == "board"
            is_announced = present_minute(day) is not None or self._may_be_printed()
            if is_chosen or is_announced or not is_up_to_date:
                return False
            better = replace(better, solver=DEFAULT_SOLVER, note=None)
            current.accept(day, with_carried_bound(day, in_force, day, better), "solver")
            return True

    def _may_be_printed(self) -> bool:
        """Earlier releases recorded neither printing nor when a plan was made."""
        work = self._days.current.work
        return bool(work.memory.get(PRINTED)) or (work.accepted is not None and work.accepted.made is None)

    def _origin(self) -> Origin:
        accepted = self._days.current.work.accepted
        return accepted.origin if accepted else "solver"

    def _accepted_plan(self) -> Plan | None:
        accepted = self._days.current.accepted()
        return accepted[1] if accepted else None
