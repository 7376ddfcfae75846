"""The solvers by name."""

from collections.abc import Callable
from dataclasses import dataclass

from rmcdp.dayfile.day import Day
from rmcdp.model.features import Scope
from rmcdp.model.problem import Problem
from rmcdp.model.schedule import SCHEDULE_SCOPE
from rmcdp.solvers import search
from rmcdp.solvers.construct.booked import solve_booked
from rmcdp.solvers.construct.greedy import solve_greedy
from rmcdp.solvers.construct.priority import solve_priority
from rmcdp.solvers.exact import mip
from rmcdp.solvers.jit.availability import numba_loads
from rmcdp.solvers.job import Solver


@dataclass(frozen=True)
class SolverEntry:
    label: str
    summary: str
    load: Callable[[], Solver]
    """Does the imports."""
    warm_up: Callable[[Day | Problem | None], None] = lambda day: None
    """Compiles what the day needs, or with None any day. Neither this nor `load` counts as solving time."""
    scope: Scope = SCHEDULE_SCOPE
    """It is not run on a day with any other feature."""


def _load_search() -> Solver:
    from rmcdp.solvers.search.run import solve_search

    return solve_search


def _load_mip() -> Solver:
    from rmcdp.solvers.exact.mip.run import solve_mip

    return solve_mip


DEFAULT_SOLVER = "search"
SEARCHING_SOLVERS = ("search",)
"""These need the compiled search, and improve on a plan that they are given."""
SOLVERS = {
    "search": SolverEntry(
        "Search", "Finds a near-best plan quickly, and says how close it is.", _load_search, search.load, search.SCOPE
    ),
    "priority": SolverEntry("Priority", "Places whole pours, in the best order of the sites.", lambda: solve_priority),
    "greedy": SolverEntry("Greedy", "Always loads for the site that is due next; may get stuck.", lambda: solve_greedy),
    "mip": SolverEntry(
        "MIP (CBC)",
        "A mathematical solver, started from the priority plan; for small days.",
        _load_mip,
        scope=mip.SCOPE,
    ),
    "booked": SolverEntry("As booked", "The baseline: whole pours, first come, first served.", lambda: solve_booked),
}


def runnable(solver: str) -> str:
    """Names the solver that runs when this one is asked for: Priority stands in where the search cannot load."""
    return "priority" if solver in SEARCHING_SOLVERS and not numba_loads() else solver
