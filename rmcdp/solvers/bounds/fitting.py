"""Asking whether some orders could all be served, on a day with few trucks."""

from collections.abc import Generator, Sequence

import numpy as np

from rmcdp.model.problem import NO_LIMIT, Order, Problem
from rmcdp.solvers.bounds.kernels.data import NONE
from rmcdp.solvers.bounds.kernels.tours import DOES_NOT_FIT, FITS, LATE, SENT, STEP, Question, Trial, try_tours
from rmcdp.solvers.bounds.trucks import Trucks

_TRIES_A_CALL = 10_000
_MICROSECONDS_A_TRY = 0.3


class Fitting:
    """Orders are known by their places in `indexes`. What does not fit here fits with no more orders either."""

    def __init__(self, trucks: Trucks, indexes: Sequence[int]) -> None:
        problem = self.problem = trucks.problem
        orders = [problem.orders[index] for index in indexes]
        fleet = sorted(
            ((truck, group) for group, members in trucks.groups.items() for truck in members),
            key=lambda pair: (-problem.trucks[pair[0]].capacity, pair[1][:3]),
        )
        self.fleet, self._steps = [truck for truck, _ in fleet], list[list[tuple[int, ...]]]()
        self.first_states = np.array([self._add_states(order) for order in orders])
        turns = np.array([[_turn(problem, index, order) for order in orders] for index in indexes])
        arrivals = np.array([[_first_begin(problem, group.arrivals, order) for order in orders] for _, group in fleet])
        # A load for a third order can be a short cut, which leaving that order out must not close.
        for third in range(len(orders)):
            turns = np.minimum(turns, turns[:, third, None] + 1 + turns[third])
        arrivals = np.minimum(arrivals, (arrivals[:, :, None] + 1 + turns).min(axis=1))
        twins = [
            place - 1 if place and fleet[place - 1][1] == group else NONE for place, (_, group) in enumerate(fleet)
        ]
        arrivals = np.maximum(arrivals, [order.release for order in orders])
        self.question = Question(np.array(self._steps, STEP), turns, arrivals, np.array(twins), np.zeros(0, np.int64))
        self.most_loads = np.array([problem.most_loads(order) for order in orders])

    def _add_states(self, order: Order) -> int:
        """A state is the volume left. Returns the first."""
        problem, latest, states = self.problem, dict[int, int](), dict[int, int]()
        lefts, sizes = {order.left}, problem.load_sizes(order)
        for _ in range(problem.most_loads(order)):
            lefts |= {left - size for left in lefts for size in sizes if left > size}
        for left in sorted(lefts):
            row: list[tuple[int, ...]] = []
            for index in self.fleet:
                shape = problem.shape(order, order.plants[0], problem.trucks[index], left)
                rest, unloading, gap, slack = left - shape.volume, shape.unloading, shape.pace, shape.slack
                if not any(problem.may_carry(order, index, plant) for plant in order.plants) or (rest and slack < 0):
                    row.append((NONE, 0, 0, 0, -LATE))
                else:
                    last = min(order.limits.finish_by - unloading, latest[rest] - gap if rest else NO_LIMIT)
                    row.append((states[rest] if rest else NONE, unloading, gap, slack, last))
            latest[left], states[left] = max(step[-1] for step in row), len(self._steps)
            self._steps.append(row)
        return states[order.left]

    def fits(self, orders: list[int], most_tries: int) -> Generator[float, None, bool | None]:
        """Tests whether these orders can all be served. It returns None if that is not known after so many tries."""
        loads, question = int(self.most_loads[orders].sum()) + 1, self.question._replace(orders=np.array(orders))
        nothing = np.full(len(orders), NONE), np.full(len(self.fleet), NONE)
        trial = Trial(np.zeros(loads, SENT), np.zeros((loads, loads), np.int64), self.first_states[orders], *nothing)
        trial.sent["truck"], count = NONE, 0
        for _ in range(0, most_tries, _TRIES_A_CALL):
            answer, count, tries_left = try_tours(question, trial, count, _TRIES_A_CALL)
            yield 25 + _MICROSECONDS_A_TRY * (_TRIES_A_CALL - tries_left)
            if answer in (FITS, DOES_NOT_FIT):
                return answer == FITS
        return None


def _first_begin(problem: Problem, at_plants: Sequence[int], order: Order) -> int:
    """For a truck that can be at each plant at these times."""
    return min(at_plants[plant] + problem.plants[plant].loading(1) + order.haul(plant) for plant in order.plants)


def _turn(problem: Problem, index: int, order: Order) -> int:
    drives = (
        [problem.drive_from(index, loaded_at, plant) for loaded_at in problem.orders[index].plants]
        for plant in range(len(problem.plants))
    )
    at_plants = [min((drive for drive in from_plants if drive is not None), default=NO_LIMIT) for from_plants in drives]
    return problem.washout + _first_begin(problem, at_plants, order)
