"""The paper's Algorithm 2: the cheapest order in which to place whole pours."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import replace

from rmcdp.model.starts.problem import Problem, Starts
from rmcdp.solvers.starts.job import Job, Outcome
from rmcdp.solvers.starts.placement import booking_order, least_cost, place_as_booked
from rmcdp.solvers.starts.yard import Placed, Yard

_UNPLACED_COST = 10**13
_MOST_REMEMBERED = 300_000
_MOST_SITES_FOR_ALL_ORDERS = 40


def solve_priority(problem: Problem, job: Job) -> Outcome:
    orders = _Orders(problem, job)
    sites = len(problem.pours)
    # A cheap order found first lets the full enumeration prune.
    orders.improve(orders.until_share(0.3), patience=2 * sites * sites)
    exact = sites <= _MOST_SITES_FOR_ALL_ORDERS and orders.try_all(orders.until_share(0.6))
    if exact:
        note = "The best of all orders of the sites."
    else:
        orders.improve(orders.until_share(1), patience=math.inf)
        note = "The best order of the sites found in the time; there was no time to try them all."
    if orders.best is None:
        return Outcome(None, reason="No order of whole pours that was tried fits in the day. Try the search solver.")
    return Outcome(orders.best, note=note)


class _Orders:
    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem, self.job, self.pours = problem, job, problem.pours
        self.empty = Yard.empty(problem)
        self.random = random.Random(job.seed)
        self.seconds = job.seconds_left
        self.placements = 0
        self.order = booking_order(problem)
        self.best: Starts | None = None
        self.best_cost = _UNPLACED_COST
        booked = place_as_booked(problem, job.beta)
        if not isinstance(booked, int):
            self._offer(booked, self.order)

    def until_share(self, share: float) -> Callable[[], bool]:
        """A test for having spent this share of the time or of the iterations."""
        job = self.job
        if job.iterations is None:
            return lambda: job.must_stop() or job.seconds_left <= (1 - share) * self.seconds
        budget = share * job.iterations
        return lambda: job.must_stop() or self.placements >= budget

    def _place(self, yard: Yard, index: int) -> Placed | None:
        self.placements += 1
        return yard.place(self.pours[index], self.job.beta)

    def _offer(self, starts: Starts, order: Sequence[int]) -> None:
        cost = self.problem.cost(starts) - self.problem.settled_cost
        if cost < self.best_cost:
            self.best, self.best_cost, self.order = starts, cost, list(order)
            self.job.report(starts, 0)

    def improve(self, spent: Callable[[], bool], patience: float) -> None:
        """Move one site at a time to another place in the order, accepting a slightly worse one now and then."""
        order, sites = self.order, len(self.order)
        steps = self._follow(order, [], math.inf)
        failures = 0
        while steps and sites > 1 and failures < patience and self.best_cost > 0 and not spent():
            source = self.random.randrange(sites)
            target = min(sites - 1, max(0, source + round(self.random.gauss(0, 2 + sites / 5))))
            trial = list(order)
            trial.insert(target, trial.pop(source))
            before = self.best_cost
            slack = self.random.expovariate(1) * 0.05 * min(before, 10**4) / sites
            if followed := self._follow(trial, steps[: min(source, target)], steps[-1][1] + slack):
                order, steps = trial, followed
            failures = 0 if self.best_cost < before else failures + 1

    def _follow(self, order: list[int], shared: list[tuple[Placed, int]], limit: float) -> list[tuple[Placed, int]]:
        """Each placement with the cost so far, after the shared first ones; empty once that passes `limit`."""
        steps = list(shared)
        for index in order[len(shared) :]:
            yard, cost = (steps[-1][0].yard, steps[-1][1]) if steps else (self.empty, 0)
            placed = self._place(yard, index)
            cost += self.pours[index].cost(placed.starts) if placed else _UNPLACED_COST
            if cost > limit:
                return []
            steps.append((placed or Placed((), yard), cost))
        if steps and steps[-1][1] < self.best_cost:
            starts = {index: placed.starts for index, (placed, _) in zip(order, steps, strict=True)}
            self._offer(tuple(starts[index] for index in range(len(order))), order)
        return steps

    def try_all(self, spent: Callable[[], bool]) -> bool:
        """Depth-first over all orders; False if it ran out of time."""
        shapes = [(replace(pour, order=self.pours[0].order), pour.order.timing.spacing) for pour in self.pours]
        kinds = [shapes.index(shape) for shape in shapes]
        cheapest_to: dict[tuple[int, int, tuple[int, ...]], int] = {}

        def descend(yard: Yard, placed: dict[int, tuple[int, ...]], cost: int) -> bool:
            left = [index for index in range(len(self.pours)) if index not in placed]
            if not left:
                self._offer(tuple(placed[index] for index in range(len(placed))), list(placed))
                return True
            # Sites that do not touch each other leave the same yard in either order.
            state = (sum(1 << index for index in left), yard.open_starts, yard.free_trucks)
            if cheapest_to.get(state, _UNPLACED_COST) <= cost:
                return True
            if len(cheapest_to) * len(yard.free_trucks) < _MOST_REMEMBERED:
                cheapest_to[state] = cost
            if spent():
                return False
            options: dict[int, tuple[int, Placed]] = {}
            bound = cost
            for index in left:
                if kinds[index] not in options:
                    if (option := self._place(yard, index)) is None:
                        return True
                    options[kinds[index]] = index, option
                bound += least_cost(self.pours[index], options[kinds[index]][1].starts)
            return all(
                bound >= self.best_cost
                or descend(option.yard, placed | {index: option.starts}, cost + self.pours[index].cost(option.starts))
                for index, option in options.values()
            )

        return descend(self.empty, {}, 0)
