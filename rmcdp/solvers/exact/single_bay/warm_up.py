"""Calling every kernel once, so that compiling is never part of a solve."""

from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.validate import parse_day
from rmcdp.solvers.exact.single_bay.annealing import annealing
from rmcdp.solvers.exact.single_bay.grid import Ticks
from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.kernels import anneal, dynamic_programme, prices
from rmcdp.solvers.exact.single_bay.programme import Programme
from rmcdp.solvers.exact.single_bay.view import view_of
from rmcdp.solvers.jit.compiling import Part


def _incumbent() -> Incumbent:
    plant = {"opens": "08:00", "closes": "09:00", "output_per_hour": 60, "truck_capacity": 10}
    site = {"name": "A", "demand": 10, "travel_minutes": 10, "unload_minutes": 10, "requested": "08:30"}
    view = view_of(derive(parse_day({"format": 1, "plant": plant, "sites": [site]})))
    assert view is not None, "every format 1 day with trucks and orders has one"
    return Incumbent(Ticks(view))


def _programme() -> None:
    list(Programme(_incumbent().grid).run(1, 1))


def _annealing() -> None:
    next(annealing(_incumbent(), 0))


def _prices() -> None:
    list(Programme(_incumbent().grid).raise_prices(1, 1))


PARTS = (
    Part(_programme, dynamic_programme.advance, prices.tabulate),
    Part(_annealing, anneal.anneal),
    Part(_prices, prices.raise_prices),
)
