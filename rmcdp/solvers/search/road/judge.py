"""Choosing between plans by playing them on the road."""

from rmcdp.model.problem import Problem
from rmcdp.model.road.draws import Spread
from rmcdp.model.road.simulator import Simulator
from rmcdp.model.schedule import Schedule

_RUNS = 300
_SEED = 2
"""Not that of the draws which give a plan its expected figures: choosing by those would flatter it."""
_SAMPLING_ERROR = 0.002


class Judge:
    def __init__(self, problem: Problem, spread: Spread) -> None:
        self._simulator = Simulator(problem, spread, _RUNS, _SEED)

    def cost(self, schedule: Schedule) -> float:
        return self._simulator.play(schedule.trips).expected_cost


def holds_as_well(schedule: Schedule, other: Schedule) -> bool:
    """Whether the schedule costs no more on the road than the other, as far as a sample can tell."""
    if (spread := schedule.problem.spread) is None:
        return True
    judge = Judge(schedule.problem, spread)
    return judge.cost(schedule) <= judge.cost(other) * (1 + _SAMPLING_ERROR)
