"""The paper's Algorithm 2: the cheapest order in which to place whole pours."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import as_booked, booking_order, place_cheapest, settled_cost
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.exact.single_bay.whole_pours import BayPlan
from rmcdp.solvers.job import Job, Outcome

_UNPLACED_COST = 10**30
_MOST_POURS_REMEMBERED = 500_000
_MOST_SITES_ON_A_SINGLE_BAY = 40
_MOST_SITES_OTHERWISE = 7
"""With more than these, not all orders are tried."""


class _SchedulePlan(NamedTuple):
    """Some of the orders of any day. Like a `BayPlan`, it never changes."""

    trips: Schedule
    beta: float
    cost: int
    """Of the orders taken so far: those still to come do not count as declined."""

    @property
    def rank(self) -> tuple[int, int, int]:
        return self.trips.rank

    def schedule(self) -> Schedule:
        return self.trips

    def with_order(self, index: int) -> "_SchedulePlan | None":
        trips = self.trips.copy()
        if not place_cheapest(trips, index, self.beta):
            return None
        added = trips.cost - self.trips.cost + (trips.problem.decline_cost(index) or 0)
        return _SchedulePlan(trips, self.beta, self.cost + added)


_PartPlan = _SchedulePlan | BayPlan


class _Step(NamedTuple):
    """What placing the sites in some order has come to so far."""

    plan: _PartPlan
    unplaced: int = 0

    @property
    def cost(self) -> int:
        return self.plan.cost + self.unplaced * _UNPLACED_COST


def solve_priority(problem: Problem, job: Job) -> Outcome:
    search = _OrderSearch(problem, job)
    sites = len(problem.open_pours)
    # A cheap order found first lets the full enumeration prune.
    search.improve(search.until_share(0.3), patience=2 * sites * sites)
    most_sites = _MOST_SITES_ON_A_SINGLE_BAY if isinstance(search.start, BayPlan) else _MOST_SITES_OTHERWISE
    if sites <= most_sites and search.try_all(search.until_share(0.6)):
        note = "The best of all orders of the sites."
    else:
        search.improve(search.until_share(1), patience=math.inf)
        note = "The best order of the sites found in the time; there was no time to try them all."
    if search.best is None:
        return Outcome(None, reason="No order of whole pours that was tried fits in the day. Try the search solver.")
    return Outcome(search.best.schedule(), note=note)


class _OrderSearch:
    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem, self.job = problem, job
        self.random = random.Random(job.seed)
        self.seconds = job.seconds_left
        self.placements = 0
        self.start: _PartPlan
        if view := view_of(problem):
            self.start = BayPlan.empty(view, job.beta)
        else:
            self.start = _SchedulePlan(Schedule(problem), job.beta, settled_cost(problem))
        self.best: _PartPlan | None = None
        self.best_order, self.best_rank = booking_order(problem), (_UNPLACED_COST, 0, 0)
        if isinstance(booked := as_booked(problem, job.beta), Schedule):
            self._offer(_SchedulePlan(booked, job.beta, booked.cost), self.best_order)

    def until_share(self, share: float) -> Callable[[], bool]:
        """Returns a test for having spent this share of the time or of the iterations."""
        job = self.job
        if job.iterations is None:
            return lambda: job.must_stop() or job.seconds_left <= (1 - share) * self.seconds
        budget = share * job.iterations
        return lambda: job.must_stop() or self.placements >= budget

    def _place(self, plan: _PartPlan, index: int) -> _PartPlan | None:
        self.placements += 1
        return plan.with_order(index)

    def _offer(self, plan: _PartPlan, order: Sequence[int]) -> None:
        if plan.rank < self.best_rank:
            self.best, self.best_rank, self.best_order = plan, plan.rank, list(order)
            if self.job.is_watched:
                self.job.report(plan.schedule(), 0)

    def improve(self, is_spent: Callable[[], bool], patience: float) -> None:
        """Moves one site at a time to another place in the order, accepting a slightly worse one now and then."""
        order, sites = self.best_order, len(self.best_order)
        steps = self._follow(order, [], math.inf)
        failures = 0
        while steps and sites > 1 and failures < patience and self.best_rank[0] > self.start.cost and not is_spent():
            source = self._unplaced(steps) if self.best is None else self.random.randrange(sites)
            target = min(sites - 1, max(0, source + round(self.random.gauss(0, 2 + sites / 5))))
            trial = list(order)
            trial.insert(target, trial.pop(source))
            best_cost = self.best_rank[0]
            allowed_rise = int(self.random.expovariate(1) * 0.05 * min(best_cost, 10**4) / sites)
            if followed := self._follow(trial, steps[: min(source, target)], steps[-1].cost + allowed_rise):
                order, steps = trial, followed
            failures = 0 if self.best_rank[0] < best_cost else failures + 1

    def _unplaced(self, steps: list[_Step]) -> int:
        """Picks the place of an order that did not fit, or now and then of any."""
        before = [_Step(self.start), *steps]
        failed = [place for place, step in enumerate(steps) if step.unplaced > before[place].unplaced]
        return self.random.choice([*failed, self.random.randrange(len(steps))])

    def _follow(self, order: list[int], shared: list[_Step], limit: float) -> list[_Step]:
        """Places the sites after the shared first ones. It returns no steps once the cost passes `limit`."""
        steps = list(shared)
        for index in order[len(shared) :]:
            if self.best and self.job.must_stop():
                return []
            plan, unplaced = steps[-1] if steps else _Step(self.start)
            placed = self._place(plan, index)
            steps.append(_Step(placed, unplaced) if placed else _Step(plan, unplaced + 1))
            if steps[-1].cost > limit:
                return []
        if steps and not steps[-1].unplaced:
            self._offer(steps[-1].plan, order)
        return steps

    def try_all(self, is_spent: Callable[[], bool]) -> bool:
        """Tries all orders, depth first. It returns False if it ran out of time."""
        unnamed = [replace(order, name="") for order in self.problem.orders]
        is_alone = [len(orders) == 1 for orders in self.problem.in_turn]
        kinds = [order if alone else index for index, (order, alone) in enumerate(zip(unnamed, is_alone, strict=True))]
        first_alike = [kinds.index(kind) for kind in kinds]
        seen: set[object] = set()

        def is_repeated(plan: BayPlan) -> bool:
            """Sites that do not touch each other leave the same plan in either order."""
            state = frozenset((first_alike[index], starts) for index, starts in plan.starts.items())
            if state in seen:
                return True
            if len(seen) * len(state) < _MOST_POURS_REMEMBERED:
                seen.add(state)
            return False

        def descend(plan: _PartPlan, taken: list[int]) -> bool:
            left = [index for index in self.problem.open_pours if index not in taken]
            if not left:
                self._offer(plan, taken)
                return True
            if isinstance(plan, BayPlan) and is_repeated(plan):
                return True
            if is_spent():
                return False
            options: dict[int, tuple[int, _PartPlan | None]] = {}
            for index in left:
                if first_alike[index] not in options:
                    options[first_alike[index]] = index, self._place(plan, index)
            least = _least_rank(plan, [options[first_alike[index]] for index in left])
            return all(
                placed is None or least >= self.best_rank[:2] or descend(placed, [*taken, index])
                for index, placed in options.values()
            )

        return descend(self.start, [])


def _least_rank(plan: _PartPlan, options: list[tuple[int, _PartPlan | None]]) -> tuple[float, int]:
    """Bounds the cost and trucks of any plan that builds on this one, from each site left being placed next.

    Only on a single bay is a pour that is placed later sure to end no sooner.
    """
    if not isinstance(plan, BayPlan):
        return -math.inf, 0
    cost = plan.cost
    for index, placed in options:
        if not isinstance(placed, BayPlan):
            return math.inf, 0
        cost += plan.view.least_cost(index, placed.starts[index][-1])
    return cost, plan.rank[1]
