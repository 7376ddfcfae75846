"""A bound for days on which few trucks must decline orders: of each set that cannot all be served, one is declined.

Prices are weak there, as they let a truck serve a part of each of two orders. The cheapest choice is found for the last
order of the day, then the last two, and so on, each bounding the next. Sets are tested only when a choice needs it.
"""

from collections.abc import Generator, Iterator
from math import inf

from rmcdp.model.features import FULL_DAY_FEATURES, YARD_FEATURES, Scope
from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.solvers.bounds.fitting import Fitting
from rmcdp.solvers.bounds.progress import Progress
from rmcdp.solvers.bounds.trucks import Trucks

SCOPE = Scope(supports=frozenset(), relaxes=YARD_FEATURES | FULL_DAY_FEATURES)
_MOST_TRUCKS = 6
_MOST_ORDERS = 40
_MOST_LOADS_AN_ORDER = 16
_TRIES_A_TEST = 10_000, 100_000, 1_000_000, 10_000_000
"""One round with each."""


def decline_for_conflicts(problem: Problem, progress: Progress) -> Iterator[float]:
    def can_conflict(index: int) -> bool:
        order = problem.orders[index]
        return order.limits.finish_by < NO_LIMIT and order.left <= _MOST_LOADS_AN_ORDER * problem.load_sizes(order)[0]

    if not SCOPE.covers(problem) or not 0 < len(problem.trucks) <= _MOST_TRUCKS:
        return
    if not any(order.decline_cost for order in problem.orders):
        return
    indexes = sorted(filter(can_conflict, problem.open_orders), key=lambda index: problem.orders[index].release)
    if not 0 < len(indexes) <= _MOST_ORDERS or not (trucks := Trucks(problem)).groups:
        return
    costs = [problem.orders[index].decline_cost for index in indexes]
    choices = _Choices(Fitting(trucks, indexes), [inf if cost is None else cost for cost in costs], progress)
    for choices.tries in _TRIES_A_TEST:
        choices.unsure.clear()
        least = yield from choices.least_declined()
        if not choices.unsure or least < progress.bound:
            return


class _Choices:
    """A set of orders is the bits of an integer."""

    def __init__(self, fitting: Fitting, costs: list[float], progress: Progress) -> None:
        self.fitting, self.costs, self.progress, self.tries = fitting, costs, progress, 0
        self.conflicts: list[list[int]] = [[] for _ in costs]
        """By their last order."""
        self.known: dict[int, bool] = {}
        self.unsure: set[int] = set()
        self.least_from = [0.0] * (len(costs) + 1)

    def least_declined(self) -> Generator[float, None, float]:
        for first in reversed(range(len(self.costs))):
            self.least_from[first] = self.least_from[first + 1] + self.costs[first]
            yield from self._choose(first)
            if self.least_from[first] == inf:
                self.progress.impossible = True
                break
            self.progress.raise_bound(int(self.least_from[first]))
        return self.least_from[0]

    def _choose(self, first: int) -> Iterator[float]:
        """Lower `least_from[first]` by the best choice that serves this order."""
        least, waiting, visits = self.least_from, [(first + 1, 1 << first, 0.0)], 0
        while waiting and least[first] > least[first + 1]:
            order, served, declined = waiting.pop()
            if declined + least[order] >= least[first]:
                continue
            if order == len(self.costs):
                if conflict := (yield from self._conflict_in(served)):
                    self.conflicts[conflict.bit_length() - 1].append(conflict)
                    waiting = [choice for choice in waiting if choice[1] & conflict != conflict]
                else:
                    least[first] = declined
                continue
            waiting.append((order + 1, served, declined + self.costs[order]))
            served |= 1 << order
            if not any(served & conflict == conflict for conflict in self.conflicts[order]):
                waiting.append((order + 1, served, declined))
            visits += 1
            if visits % 100 == 0:
                yield 300

    def _conflict_in(self, served: int) -> Generator[float, None, int]:
        """Among the fewest orders in a row, and without those that play no part in it; 0 if none is found."""
        orders = _members(served)
        for count in range(1, len(orders) + 1):
            for start in range(len(orders) - count + 1):
                conflict = served & (2 << orders[start + count - 1]) - (1 << orders[start])
                if not (yield from self._may_fit(conflict)):
                    for order in orders[start + 1 : start + count - 1]:
                        if not (yield from self._may_fit(conflict ^ 1 << order)):
                            conflict ^= 1 << order
                    return conflict
            yield count
        return 0

    def _may_fit(self, orders: int) -> Generator[float, None, bool]:
        if orders not in self.known and orders not in self.unsure:
            # A set is no easier to test than the same without its first or its last order.
            is_hard = {orders & orders - 1, orders ^ 1 << orders.bit_length() - 1} & self.unsure
            answer = None if is_hard else (yield from self.fitting.fits(_members(orders), self.tries))
            if answer is None:
                self.unsure.add(orders)
            else:
                self.known[orders] = answer
        return self.known.get(orders, True)


def _members(orders: int) -> list[int]:
    return [order for order in range(orders.bit_length()) if orders >> order & 1]
