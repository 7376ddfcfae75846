"""One saved day as the week sees it: its figures at once, and its plan when there has been time for that."""

import datetime
import threading
from collections import OrderedDict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from rmcdp.analysis.effort import never
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.pours import pours_in, sent_orders
from rmcdp.editor.reading import read_draft
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.solvers import search
from rmcdp.solvers.api import solve
from rmcdp.solvers.registry import DEFAULT_SOLVER
from rmcdp.solvers.stated_plan import plan_from_json
from rmcdp.store.folder import Folder
from rmcdp.store.work import Work, same_to_plan
from rmcdp.week.needs import Need, needs_of

_TRIAL_SECONDS, _HASTY_TRIAL_SECONDS = 2, 0.3
_MOST_KEPT = 40

_trial_plans: OrderedDict[Day, Plan] = OrderedDict()
"""They are never saved, so they cannot take the place of an accepted plan. All tabs share them."""
_trial_plans_lock = threading.Lock()


class OrderCount(NamedTuple):
    orders: int
    volume: float


class WeekPlan(NamedTuple):
    plan: Plan
    is_accepted: bool
    """Otherwise it is a trial, which nobody has been told."""


class BookedDay:
    """A version of a saved day. All tabs share it, so that nothing about it is worked out twice."""

    def __init__(self, key: str, work: Work) -> None:
        self.key, self.work, self.day = key, work, work.day
        self.week_plan: WeekPlan | None = None
        """It is set by `known_plan` and `settle`."""
        self.has_known_problems = False
        self.is_settled = False
        """Whether `settle` has done the work that is too slow for a page to wait for."""

    @property
    def date(self) -> datetime.date:
        assert self.work.draft.date is not None, "only days with a date are in the order book"
        return datetime.date.fromisoformat(self.work.draft.date)

    @cached_property
    def counts(self) -> dict[str, OrderCount]:
        """The orders that are "firm", on "will-call" and "on hold". A follower waits with the order before it."""
        volumes: dict[str, list[float]] = {"firm": [], "will-call": [], "on hold": []}
        for pour in pours_in(self.day):
            state = "firm"
            for site in pour:
                if site.on_hold:
                    state = "on hold"
                elif site.will_call and state == "firm":
                    state = "will-call"
                volumes[state].append(site.demand)
        return {state: OrderCount(len(own), sum(own)) for state, own in volumes.items()}

    @cached_property
    def needs(self) -> list[Need]:
        return needs_of(self.day)

    @property
    def limits(self) -> list[Need]:
        """The needs that decide whether the day fits. A plant's own trucks do not, as others can help out."""
        return [need for need in self.needs if need.resource != "trucks" or need.plant is None]

    @cached_property
    def problem_count(self) -> int:
        """The cells to mend. Until they are mended, `day` lacks a new row and has an old one as it last was."""
        return len(read_draft(self.work.draft).problems)

    @property
    def has_orders_to_plan(self) -> bool:
        return bool(sent_orders(self.day) or self.day.dispatched)

    @cached_property
    def last_accepted(self) -> Plan | None:
        """The plan that was last accepted, though the orders may have changed since."""
        if accepted := self.work.accepted:
            with suppress(InputError, UnlawfulPlanError):
                return plan_from_json(accepted.day, accepted.plan, stored=True)
        return None

    def known_plan(self) -> WeekPlan | None:
        """Give the accepted plan if it is for these orders, or else an earlier trial of them. Nothing is solved."""
        if self.week_plan is None:
            if self.work.accepted and same_to_plan(self.work.accepted.day, self.day) and self.last_accepted:
                self.week_plan = WeekPlan(self.last_accepted, is_accepted=True)
            elif trial := _trial_plans.get(self.day):
                self.week_plan = WeekPlan(trial, is_accepted=False)
        return self.week_plan

    def plan_at_once(self) -> Plan:
        """Give the known plan, or else a hasty one, which is too rough to judge the day by."""
        return known.plan if (known := self.known_plan()) else self._hasty_trial

    def settle(self, should_stop: Callable[[], bool] = never) -> None:
        """Find out whether the day has cells to mend, and give it a plan if it has orders to plan."""
        self.has_known_problems = self.problem_count > 0
        if self.has_orders_to_plan and self.known_plan() is None:
            trial = self._trial(_TRIAL_SECONDS, should_stop)
            # A trial that was cut short would make the day look worse than it is.
            if should_stop():
                return
            with _trial_plans_lock:
                _trial_plans[self.day] = trial
                if len(_trial_plans) > _MOST_KEPT:
                    _trial_plans.popitem(last=False)
            self.week_plan = WeekPlan(trial, is_accepted=False)
        self.is_settled = True

    @cached_property
    def _hasty_trial(self) -> Plan:
        return self._trial(_HASTY_TRIAL_SECONDS)

    def _trial(self, seconds: float, should_stop: Callable[[], bool] = never) -> Plan:
        solver = DEFAULT_SOLVER if search.is_compiled(self.day) else "priority"
        return solve(self.day, solver, seconds, start_from=self.last_accepted, should_stop=should_stop)


def plan_days(days: Sequence[BookedDay], should_stop: Callable[[], bool] = never) -> None:
    """Settle these days in turn, beginning with those that need no solving."""
    for day in sorted(days, key=lambda day: day.work.accepted is None and day.day not in _trial_plans):
        if not day.is_settled and not should_stop():
            day.settle(should_stop)


def booked_day(folder: Folder, key: str) -> BookedDay | None:
    """Give the day as it is saved, or None if it is gone or cannot be read."""
    with suppress(InputError):
        return _read(folder.path, key, folder.stamp(key))
    return None


@lru_cache(maxsize=_MOST_KEPT)
def _read(path: Path, key: str, stamp: object) -> BookedDay | None:
    """The stamp of the day's files is there to tell its versions apart in the cache."""
    work = Folder(path).peek(key)
    return BookedDay(key, work) if work and work.draft.date else None
