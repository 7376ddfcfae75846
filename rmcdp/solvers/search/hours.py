"""A problem's shifts and pumps as the kernels' arrays."""

import numpy as np

from rmcdp.model.checker import pours_of, pump_jobs
from rmcdp.model.hours.shifts import break_in_tour, shift_of
from rmcdp.model.problem import Problem
from rmcdp.solvers.search.kernels.data import JOB, NEVER, NONE, PUMP


def shift_fields(problem: Problem, index: int) -> dict[str, float]:
    """Gives the fields of a KIND that tell of this truck's shift."""
    truck, facts = problem.trucks[index], problem.facts_by_truck.get(index, ())
    so_far = shift_of(problem, index, facts)
    began = so_far.start if so_far else NEVER
    if truck.transfer and not facts:
        began = min(began, truck.transfer[1])
    has_had_break = truck.shift.break_minutes and break_in_tour(problem, index, facts) is not None
    return truck.shift._asdict() | {
        "break_minutes": 0 if has_had_break else truck.shift.break_minutes,
        "began": began,
        "has_facts": bool(facts),
        "leaves_late": not facts and not truck.transfer,
        "settled_cost": problem.costs.of_shift(so_far),
    }


class PumpArrays:
    def __init__(self, problem: Problem) -> None:
        self.pumps = np.array([(pump.set_up, pump.move, pump.start, pump.until) for pump in problem.pumps], PUMP)
        begun = pump_jobs(problem, pours_of(problem, ()))
        pumped = [first for first in problem.open_pours if problem.orders[first].pumps]
        self.job_of = {first: place for place, first in enumerate(pumped)}
        """By the first open order of each pour that needs a pump."""
        places = {index: place for place, index in enumerate(problem.open_orders)}
        jobs = []
        self.allowed = np.zeros((len(pumped), len(problem.pumps)), bool)
        for first, allowed in zip(pumped, self.allowed, strict=True):
            job = begun.get(problem.whole_pours[first][0])
            jobs.append((places[first], job.pump, job.start, job.end) if job else (places[first], NONE, 0, 0))
            allowed[list(problem.orders[first].pumps)] = True
        finished = begun.keys() - {problem.whole_pours[first][0] for first in pumped}
        jobs += [(NONE, job.pump, job.start, job.end) for job in map(begun.__getitem__, sorted(finished))]
        self.jobs = np.array(jobs, JOB)
