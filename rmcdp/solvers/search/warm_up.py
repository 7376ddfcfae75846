"""Calling every kernel once, so that compiling is never part of a solve."""

import math
from collections.abc import Sequence

from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.problem import Problem
from rmcdp.solvers.bounds import warm_up as bounds
from rmcdp.solvers.exact.single_bay import warm_up as single_bay
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.jit.compiling import Part
from rmcdp.solvers.job import Job
from rmcdp.solvers.search.annealing import Annealing
from rmcdp.solvers.search.kernels.anneal import anneal, restore
from rmcdp.solvers.search.kernels.cost import cost_of


def _problem() -> Problem:
    plant = {"opens": "08:00", "closes": "09:00", "output_per_hour": 60, "truck_capacity": 10}
    site = {"name": "A", "demand": 10, "travel_minutes": 10, "unload_minutes": 10, "requested": "08:30"}
    return derive(parse_day({"format": 1, "plant": plant, "sites": [site]}))


def _annealing() -> None:
    Annealing(_problem(), Job(math.inf, iterations=1))


def _bounds() -> None:
    bounds.warm_up(_problem())


PARTS = Part(_annealing, anneal, restore, cost_of), Part(_bounds, *bounds.KERNELS)
EVERY_PART = *PARTS, *single_bay.PARTS


def parts_for(problem: Problem) -> Sequence[Part]:
    """Lists what the search needs for this problem. Only the general annealing knows of risks."""
    if not view_of(problem):
        return PARTS
    return EVERY_PART if problem.spread else single_bay.PARTS
