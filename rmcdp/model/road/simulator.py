"""Plays a plan many times at once, with nobody re-planning.

- A plant makes its loads in planned order and never early. Each waits for the bay and for a truck of its size.
- A pour begins no earlier than planned, nor before its pump has come from the pour before and is set up.
- It takes its loads in planned order, those of a follower too. A truck that comes before it is due stands.
- Loads that have left are facts, and do not vary.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from rmcdp.model.checker import pours_of
from rmcdp.model.clock import NO_LIMIT
from rmcdp.model.problem import Problem, Trip
from rmcdp.model.road.draws import ByRun, Draws, Spread
from rmcdp.model.road.result import RoadResult
from rmcdp.model.road.trucks import RoadTrucks

JUDGING_RUNS = 200
JUDGING_SEED = 0
"""Every plan's expected figures come from these draws, so no search may use them to choose between plans."""
_LOADING, _UNLOADING = 0, 1


def judge_on_the_road(problem: Problem, spread: Spread, trips: Sequence[Trip]) -> RoadResult:
    """Plays a lawful plan on the draws that give every plan its expected figures."""
    return Simulator(problem, spread, JUDGING_RUNS, JUDGING_SEED).play(trips)


class Simulator:
    """Keep one to judge several plans of a day: it draws the delays once, and each plan meets the same."""

    def __init__(self, problem: Problem, spread: Spread, runs: int, seed: int = 0) -> None:
        self.problem, self.draws = problem, Draws(spread, runs, seed)

    def play(self, trips: Sequence[Trip]) -> RoadResult:
        """Plays a lawful plan. Its `trips` are the loads that have not left, each on its own truck."""
        day = _PlayedDay(self.problem, trips, self.draws)
        events = [(trip.load_start, _LOADING, row) for row, trip in enumerate(day.trips) if not trip.dispatched]
        events += [(trip.unload_start, _UNLOADING, row) for row, trip in enumerate(day.trips)]
        # Whatever an event waits for is planned before it, so one pass in planned order will do.
        for _, kind, row in sorted(events):
            if kind == _LOADING:
                day.load(row)
            else:
                day.unload(row)
        return day.result()


class _PlayedDay:
    """A load is known by its row in `trips`, and in the arrays of its times."""

    def __init__(self, problem: Problem, trips: Sequence[Trip], draws: Draws) -> None:
        self.problem, runs = problem, draws.runs
        pours = pours_of(problem, trips)
        self.trips = tuple(trip for pour in pours for trip in pour)
        ends = enumerate(accumulate(map(len, pours)))
        self.rows = {index: slice(end - len(pours[index]), end) for index, end in ends if pours[index]}
        self.factors = [row for index in self.rows for row in draws.of(problem.orders[index].name, len(pours[index]))]
        self.trucks = RoadTrucks(problem, trips, runs)
        self.arrives, self.is_due, self.begins = (np.empty((len(self.trips), runs)) for _ in range(3))
        self.leaves, self.ends = np.empty_like(self.begins), np.empty_like(self.begins)
        self.bay_is_free = [np.zeros(runs)] * len(problem.plants)
        self.next_due: dict[int, ByRun | int] = {}
        """By order, once it has had a load."""
        self.pump_is_done: dict[int, ByRun | int] = {}
        """By pump, the end of the last unloading that it has had."""

    def load(self, row: int) -> None:
        trip = self.trips[row]
        start = np.maximum(np.maximum(self.bay_is_free[trip.plant], self.trucks.take(trip)), trip.load_start)
        leaves = self.bay_is_free[trip.plant] = start + (trip.load_end - trip.load_start)
        self.leaves[row], haul = leaves, self.problem.orders[trip.order].haul(trip.plant)
        self.arrives[row] = self.trucks.drive(leaves, trip.load_end, haul, self.factors[row][0])

    def unload(self, row: int) -> None:
        trip = self.trips[row]
        order, due = self.problem.orders[trip.order], self._due(trip.order)
        self.is_due[row] = due
        end: ByRun | int
        if trip.dispatched:
            self.arrives[row], self.begins[row], end = trip.arrive, trip.unload_start, trip.unload_end
            self.leaves[row], self.next_due[trip.order] = trip.load_end, order.due_after(trip)
        else:
            begin = self.begins[row] = np.maximum(self.arrives[row], self._site_is_ready(row, due))
            pace = self.factors[row][1]
            end = begin + (trip.unload_end - trip.unload_start) * pace
            self.next_due[trip.order] = begin + order.spacing * pace if order.spacing else end
            self.trucks.send_back(trip, end, self.factors[row][2])
        self.ends[row] = end
        if trip.pump is not None:
            self.pump_is_done[trip.pump] = np.maximum(self.pump_is_done.get(trip.pump, 0), end)

    def _due(self, index: int) -> ByRun | int:
        if index in self.next_due:
            return self.next_due[index]
        leader = self.problem.waits_for(index)
        return self.problem.orders[index].requested if leader is None else self.next_due[leader]

    def _site_is_ready(self, row: int, due: ByRun | int) -> ByRun | int:
        """Returns when the site would take this load, if it were there."""
        trip = self.trips[row]
        order, number = self.problem.orders[trip.order], row - self.rows[trip.order].start + 1
        if number == 1 and order.follows is None:
            if trip.pump is None or trip.pump not in self.pump_is_done:
                return trip.unload_start
            pump = self.problem.pumps[trip.pump]
            return np.maximum(self.pump_is_done[trip.pump] + pump.move + pump.set_up, trip.unload_start)
        if trip.standing and any(pin.number == number and pin.unload_start is not None for pin in order.pins):
            return np.maximum(due, trip.unload_start)
        return np.maximum(due, order.paused_until) if order.paused_until else due

    def result(self) -> RoadResult:
        problem = self.problem
        waiting, standing = np.maximum(self.begins - self.is_due, 0), self.begins - self.arrives
        paid, overtime = self.trucks.paid_and_overtime()
        declined = (order for index, order in enumerate(problem.orders) if order.left and index not in self.rows)
        # The formula is linear, so it prices all the runs at once.
        total: Callable[..., object] = problem.costs.total
        weighted = (self._wait_weights()[:, None] * waiting).sum(axis=0)
        cost = total(
            weighted_waiting=weighted,
            truck_minutes=self.trucks.driving + standing.sum(axis=0) + sum(trip.standing for trip in problem.rejected),
            trucks=len(self.trucks.at_work),
            paid_minutes=paid,
            overtime_minutes=overtime,
            declined=sum(order.decline_cost or 0 for order in declined),
        )
        joints, costs = self._cold_joints(waiting), np.asarray(cost, np.float64)
        times = self.leaves, self.arrives, self.begins, self.ends
        sums = overtime, paid, self.trucks.driving, weighted, costs
        return RoadResult(self.trips, self.rows, waiting, standing, joints, *sums, *times)

    def _wait_weights(self) -> NDArray[np.float64]:
        costs, weights = self.problem.costs, np.empty(len(self.trips))
        for index, rows in self.rows.items():
            weights[rows] = costs.wait_weight(self.problem.orders[index], has_begun=True)
            weights[rows.start] = costs.wait_weight(self.problem.orders[index], has_begun=False)
        return weights

    def _cold_joints(self, waiting: ByRun) -> NDArray[np.bool_]:
        """Marks each load that a site waits for until more than its longest gap has passed."""
        before, limits = np.arange(len(self.trips)) - 1, np.empty(len(self.trips))
        for index, rows in self.rows.items():
            order = self.problem.orders[index]
            limits[rows] = order.stated_limits.max_gap
            if order.follows is not None and order.follows in self.rows:
                before[rows.start] = self.rows[order.follows].stop - 1
            else:
                limits[rows.start] = NO_LIMIT
        joints: NDArray[np.bool_] = (waiting > 0) & (self.begins - self.begins[before] > limits[:, None])
        return joints
