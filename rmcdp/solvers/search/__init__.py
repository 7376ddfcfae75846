"""The default solver."""

from rmcdp.solvers.job import Solver
from rmcdp.solvers.priority import solve_priority


def load() -> Solver:
    return solve_priority


def is_ready() -> bool:
    """Whether `load` would return without compiling."""
    return True
