"""Put variables, constraints and objective together as a PuLP model."""

from collections.abc import Callable
from typing import NamedTuple

import pulp

from rmcdp.model.starts.problem import Problem
from rmcdp.solvers.mip.constraints import Row, rows
from rmcdp.solvers.mip.objective import objective
from rmcdp.solvers.mip.variables import Variables, add_variables
from rmcdp.solvers.mip.windows import Windows


class Model(NamedTuple):
    lp: pulp.LpProblem
    variables: Variables
    constant: int
    """To be added to CBC's objective values."""


def build_model(problem: Problem, windows: Windows, must_stop: Callable[[], bool]) -> Model | None:
    """None if it was stopped."""
    lp = pulp.LpProblem("rmcdp", pulp.LpMinimize)
    variables = add_variables(lp, windows)
    cost, constant = objective(problem, variables)
    # PuLP drops a row with no variable, but such a row can be the one that makes a day impossible.
    zero = lp.add_variable("zero", 0, 0, pulp.LpInteger)
    lp += cost + zero
    for count, row in enumerate(rows(problem, variables)):
        if count % 200 == 0 and must_stop():
            return None
        plus, minus, limit = _without_constants(row)
        if len(plus) > limit:
            lp += pulp.lpSum(plus if plus or minus else [zero]) - pulp.lpSum(minus) <= limit
    return Model(lp, variables, constant)


def _without_constants(row: Row) -> Row:
    plus, minus = ([term for term in side if not isinstance(term, int)] for side in (row.plus, row.minus))
    ones, minus_ones = (sum(term for term in side if isinstance(term, int)) for side in (row.plus, row.minus))
    return Row(plus, minus, row.limit - ones + minus_ones)
