"""The paper's Algorithm 2: the cheapest order in which to place whole pours."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.job import Job, Outcome
from rmcdp.solvers.placement import as_booked, booking_order, place_cheapest, settled_cost
from rmcdp.solvers.single_bay.view import view_of

_UNPLACED_COST = 10**30
_MOST_REMEMBERED = 50_000
_MOST_SITES_WITH_A_BOUND = 40
_MOST_SITES_WITHOUT = 7


class _Step(NamedTuple):
    schedule: Schedule
    cost: int
    """Of the orders taken so far: those still to come do not count as declined."""


def solve_priority(problem: Problem, job: Job) -> Outcome:
    orders = _Orders(problem, job)
    sites = len(problem.open_orders)
    # A cheap order found first lets the full enumeration prune.
    orders.improve(orders.until_share(0.3), patience=2 * sites * sites)
    few = sites <= (_MOST_SITES_WITH_A_BOUND if orders.view else _MOST_SITES_WITHOUT)
    if few and orders.try_all(orders.until_share(0.6)):
        note = "The best of all orders of the sites."
    else:
        orders.improve(orders.until_share(1), patience=math.inf)
        note = "The best order of the sites found in the time; there was no time to try them all."
    if orders.best is None:
        return Outcome(None, reason="No order of whole pours that was tried fits in the day. Try the search solver.")
    return Outcome(orders.best, note=note)


class _Orders:
    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem, self.job, self.view = problem, job, view_of(problem)
        self.start = _Step(Schedule(problem), settled_cost(problem))
        self.random = random.Random(job.seed)
        self.seconds = job.seconds_left
        self.placements = 0
        self.order = booking_order(problem)
        self.best: Schedule | None = None
        self.best_rank = (_UNPLACED_COST, 0, 0)
        if isinstance(booked := as_booked(problem, job.beta), Schedule):
            self._offer(booked, self.order)

    def until_share(self, share: float) -> Callable[[], bool]:
        """A test for having spent this share of the time or of the iterations."""
        job = self.job
        if job.iterations is None:
            return lambda: job.must_stop() or job.seconds_left <= (1 - share) * self.seconds
        budget = share * job.iterations
        return lambda: job.must_stop() or self.placements >= budget

    def _place(self, step: _Step, index: int) -> _Step:
        self.placements += 1
        schedule = step.schedule.copy()
        if not place_cheapest(schedule, index, self.job.beta):
            return _Step(step.schedule, step.cost + _UNPLACED_COST)
        added = schedule.cost - step.schedule.cost + (self.problem.orders[index].decline_cost or 0)
        return _Step(schedule, step.cost + added)

    def _offer(self, schedule: Schedule, order: Sequence[int]) -> None:
        if schedule.rank < self.best_rank:
            self.best, self.best_rank, self.order = schedule, schedule.rank, list(order)
            self.job.report(schedule, 0)

    def improve(self, spent: Callable[[], bool], patience: float) -> None:
        """Move one site at a time to another place in the order, accepting a slightly worse one now and then."""
        order, sites = self.order, len(self.order)
        steps = self._follow(order, [], math.inf)
        failures = 0
        while steps and sites > 1 and failures < patience and self.best_rank[0] > self.start.cost and not spent():
            source = self._unplaced(steps) if self.best is None else self.random.randrange(sites)
            target = min(sites - 1, max(0, source + round(self.random.gauss(0, 2 + sites / 5))))
            trial = list(order)
            trial.insert(target, trial.pop(source))
            before = self.best_rank[0]
            slack = int(self.random.expovariate(1) * 0.05 * min(before, 10**4) / sites)
            if followed := self._follow(trial, steps[: min(source, target)], steps[-1].cost + slack):
                order, steps = trial, followed
            failures = 0 if self.best_rank[0] < before else failures + 1

    def _unplaced(self, steps: list[_Step]) -> int:
        """The place of an order that did not fit, or now and then of any."""
        before = [self.start, *steps]
        failed = [place for place, step in enumerate(steps) if step.schedule is before[place].schedule]
        return self.random.choice([*failed, self.random.randrange(len(steps))])

    def _follow(self, order: list[int], shared: list[_Step], limit: float) -> list[_Step]:
        """Each placement after the shared first ones; empty once the cost passes `limit`, or time is up."""
        steps = list(shared)
        for index in order[len(shared) :]:
            if self.best and self.job.must_stop():
                return []
            steps.append(self._place(steps[-1] if steps else self.start, index))
            if steps[-1].cost > limit:
                return []
        if steps and steps[-1].cost < _UNPLACED_COST // 2:
            self._offer(steps[-1].schedule, order)
        return steps

    def try_all(self, spent: Callable[[], bool]) -> bool:
        """Depth-first over all orders; False if it ran out of time."""
        view, shapes = self.view, [replace(order, name="") for order in self.problem.orders]
        kinds = [shapes.index(shape) for shape in shapes]
        seen: set[object] = set()

        def descend(step: _Step, taken: list[int]) -> bool:
            left = [index for index in self.problem.open_orders if index not in taken]
            if not left:
                self._offer(step.schedule, taken)
                return True
            if view:
                # Sites that do not touch each other leave the same schedule in either order.
                state = frozenset((kinds[trip.order], trip.load_start) for trip in step.schedule.trips), step.cost
                if state in seen:
                    return True
                if len(seen) * len(state[0]) < 40 * _MOST_REMEMBERED:
                    seen.add(state)
            if spent():
                return False
            options: dict[int, tuple[int, _Step]] = {}
            bound = step.cost
            for index in left:
                if kinds[index] not in options:
                    options[kinds[index]] = index, self._place(step, index)
                first, option = options[kinds[index]]
                if view:
                    if option.cost >= _UNPLACED_COST:
                        return True
                    bound += view.least_cost(first, option.schedule.pours[first])
            return all(
                option.cost >= _UNPLACED_COST // 2
                or (view and (bound, step.schedule.fleet.trucks_used) >= self.best_rank[:2])
                or descend(option, [*taken, index])
                for index, option in options.values()
            )

        return descend(self.start, [])
