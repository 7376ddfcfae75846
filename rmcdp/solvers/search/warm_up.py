"""Calling every kernel once, so that compiling is never part of a solve."""

import math
from functools import cache

from rmcdp.model.derive import derive
from rmcdp.model.validate import parse_day
from rmcdp.solvers.bounds import warm_up as bounds
from rmcdp.solvers.job import Job
from rmcdp.solvers.search.annealing import Annealing
from rmcdp.solvers.search.kernels import jit
from rmcdp.solvers.search.moves.anneal import anneal, restore


@cache
def warm_up() -> None:
    plant = {"opens": "08:00", "closes": "09:00", "output_per_hour": 60, "truck_capacity": 10}
    site = {"name": "A", "demand": 10, "travel_minutes": 10, "unload_minutes": 10, "requested": "08:30"}
    problem = derive(parse_day({"format": 1, "plant": plant, "sites": [site]}))
    Annealing(problem, Job(math.inf, iterations=1))
    bounds.warm_up(problem)


def is_cached() -> bool:
    return all(map(jit.is_cached, (anneal, restore, *bounds.KERNELS)))
