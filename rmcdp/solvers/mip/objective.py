"""The cost in terms of the binaries."""

import pulp

from rmcdp.model.starts.problem import Problem
from rmcdp.solvers.mip.variables import Variables


def objective(problem: Problem, variables: Variables) -> tuple[pulp.LpAffineExpression, int]:
    """The expression, and apart from it the constant, which CBC's figures leave out.

    A start is the end of its window, less the minutes for which the load has already started.
    """
    terms = []
    for pour, loads in zip(problem.pours, variables, strict=True):
        weights = dict.fromkeys((loads[0], loads[-1]), 0)
        weights[loads[0]] -= pour.first_credit
        weights[loads[-1]] += pour.last_weight
        for load, weight in weights.items():
            terms += [weight * (minute - following) * binary for binary, minute, following in load.steps() if weight]
    latest = tuple(tuple(load.window[-1] for load in loads) for loads in variables)
    return pulp.lpSum(terms), problem.cost(latest)
