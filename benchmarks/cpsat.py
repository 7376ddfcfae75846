"""The peer: plain OR-Tools CP-SAT interval models of the same rules, with no hint and no tuning.

A single bay with alike loads has fixed intervals. Other days have optional ones: see `cpsat_yard.py`.
"""

from collections.abc import Callable
from itertools import pairwise

from cpsat_yard import YardModel, why_not_modelled
from ortools.sat.python import cp_model

from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.exact.single_bay.view import SingleBay, view_of
from rmcdp.solvers.job import Job, Outcome

WORKERS = 8


def solve_cpsat(problem: Problem, job: Job) -> Outcome:
    model = cp_model.CpModel()
    if view := view_of(problem):
        read = _add_single_bay(model, view)
    elif reason := why_not_modelled(problem):
        return Outcome(None, reason=reason)
    else:
        read = YardModel(model, problem).schedule
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.random_seed = job.seed
    solver.parameters.max_time_in_seconds = max(job.seconds_left, 0.001)
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome(None, impossible=status == cp_model.INFEASIBLE)
    return Outcome(read(solver), round(solver.best_objective_bound))


def _add_single_bay(model: cp_model.CpModel, view: SingleBay) -> Callable[[cp_model.CpSolver], Schedule]:
    slots = cp_model.Domain.from_values(view.slots)
    starts, bay = [], []
    trips = [model.new_fixed_size_interval_var(0, ready, "") for ready in view.truck_ready if ready]
    for pour in view.pours.values():
        own = [model.new_int_var_from_domain(slots, "") for _ in range(pour.loads)]
        model.add_linear_constraint(own[0], pour.release, pour.deadline)
        for earlier, later in pairwise(own):
            model.add_linear_constraint(later - earlier, pour.min_gap, pour.max_gap)
        bay += [model.new_fixed_size_interval_var(start, view.loading, "") for start in own]
        trips += [model.new_fixed_size_interval_var(start, pour.trip, "") for start in own]
        starts.append(own)
    model.add_no_overlap(bay)
    if len(trips) > len(view.truck_ready):
        model.add_cumulative(trips, [1] * len(trips), len(view.truck_ready))
    model.minimize(view.cost(view.waiting(starts)))
    return lambda solver: view.schedule(tuple(tuple(map(solver.value, own)) for own in starts))
