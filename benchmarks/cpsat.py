"""The peer: a plain OR-Tools CP-SAT interval model of the same rules, with no hint and no tuning."""

from itertools import pairwise

from ortools.sat.python import cp_model

from rmcdp.model.starts.problem import Problem
from rmcdp.solvers.starts.job import Job, Outcome

WORKERS = 8


def solve_cpsat(problem: Problem, job: Job) -> Outcome:
    model = cp_model.CpModel()
    starts = _add_rules(model, problem)
    cost = sum(
        pour.offset + pour.last_weight * own[-1] - pour.first_credit * own[0]
        for pour, own in zip(problem.pours, starts, strict=True)
    )
    model.minimize(problem.settled_cost + cost)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.random_seed = job.seed
    solver.parameters.max_time_in_seconds = max(job.seconds_left, 0.001)
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome(None, impossible=status == cp_model.INFEASIBLE)
    found = tuple(tuple(solver.value(start) for start in own) for own in starts)
    return Outcome(found, round(solver.best_objective_bound))


def _add_rules(model: cp_model.CpModel, problem: Problem) -> list[list[cp_model.IntVar]]:
    slots = cp_model.Domain.from_values(problem.slots)
    starts, bay = [], []
    trips = [model.new_fixed_size_interval_var(0, ready, "") for ready in problem.truck_ready.values() if ready]
    for pour in problem.pours:
        own = [model.new_int_var_from_domain(slots, "") for _ in range(pour.loads)]
        model.add_linear_constraint(own[0], pour.release, pour.deadline)
        for earlier, later in pairwise(own):
            model.add_linear_constraint(later - earlier, pour.min_gap, pour.max_gap)
        bay += [model.new_fixed_size_interval_var(start, problem.loading, "") for start in own]
        trips += [model.new_fixed_size_interval_var(start, pour.trip, "") for start in own]
        starts.append(own)
    model.add_no_overlap(bay)
    if len(trips) > len(problem.truck_ready):
        model.add_cumulative(trips, [1] * len(trips), len(problem.truck_ready))
    return starts
