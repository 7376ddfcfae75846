"""Calling every kernel once, so that compiling is never part of a solve."""

from itertools import chain

from rmcdp.model.starts.problem import derive
from rmcdp.model.validate import parse_day
from rmcdp.solvers.search.kernels import jit
from rmcdp.solvers.single_bay.annealing import annealing
from rmcdp.solvers.single_bay.grid import Ticks
from rmcdp.solvers.single_bay.incumbent import Incumbent
from rmcdp.solvers.single_bay.kernels import anneal, dynamic_programme, prices
from rmcdp.solvers.single_bay.programme import Programme

_KERNELS = anneal.anneal, prices.raise_prices, prices.tabulate, dynamic_programme.advance


def warm_up() -> None:
    plant = {"opens": "08:00", "closes": "09:00", "output_per_hour": 60, "truck_capacity": 10}
    site = {"name": "A", "demand": 10, "travel_minutes": 10, "unload_minutes": 10, "requested": "08:30"}
    incumbent = Incumbent(Ticks(derive(parse_day({"format": 1, "plant": plant, "sites": [site]}))))
    next(annealing(incumbent, 0))
    programme = Programme(incumbent.grid)
    list(chain(programme.raise_prices(1, 1), programme.run(1, 1)))


def is_cached() -> bool:
    return all(map(jit.is_cached, _KERNELS))
