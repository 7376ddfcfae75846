"""Among plans of one cost, one with fewer trucks: the same search again, with a truck less each time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rmcdp.solvers.exact.single_bay.annealing import annealing
from rmcdp.solvers.exact.single_bay.beams import beams
from rmcdp.solvers.exact.single_bay.grid import Ticks, trucks_out
from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.kernels.timetable import UNPLACED
from rmcdp.solvers.search.workers import Share, Workers


def use_fewer_trucks(incumbent: Incumbent, seed: int, work: float, must_stop: Callable[[], bool]) -> None:
    """Seeks the same cost with ever fewer trucks.

    It gives up on a truck after this much work, and on them all after four times as much.
    """
    view, work_left = incumbent.ticks.view, 4 * work
    while incumbent.best is not None and work_left > 0 and not must_stop():
        trucks = _trucks_needed(incumbent.ticks, incumbent.best) - 1
        if trucks < max(1, view.trucks_worked):
            return
        smaller = Incumbent(Ticks(replace(view, truck_ready=view.truck_ready[:trucks])), below=incumbent.cost + 1)
        work_left -= _seek(smaller, _what_fits(smaller.ticks, incumbent.best), seed, min(work, work_left), must_stop)
        if smaller.best is None:
            return
        incumbent.best, incumbent.cost = smaller.best, smaller.cost


def _seek(smaller: Incumbent, start: np.ndarray, seed: int, work: float, must_stop: Callable[[], bool]) -> float:
    shares = [Share(annealing(smaller, seed, start), 1), Share(beams(smaller), 1)]

    def is_over() -> bool:
        # A task stays taken once it has ended, and the beams end when they have had room for every plan.
        return smaller.best is not None or smaller.settled or shares[1].taken

    Workers(shares, is_over).work_alone(int(work), must_stop)
    return sum(share.work for share in shares)


def _trucks_needed(ticks: Ticks, starts: np.ndarray) -> int:
    out, ready = trucks_out(ticks.grid, starts), ticks.truck_ready
    minutes = np.arange(len(out))
    return next(
        trucks
        for trucks in range(out.max(), len(ready) + 1)
        if (out <= np.searchsorted(np.sort(ready[:trucks]), minutes, side="right")).all()
    )


def _what_fits(ticks: Ticks, starts: np.ndarray) -> np.ndarray:
    """The plan without one pour wherever the fleet is a truck short."""
    starts, pours = starts.copy(), ticks.grid.pours
    at_hand = np.searchsorted(np.sort(ticks.truck_ready), np.arange(len(ticks.grid.open) + 1), side="right")
    while (short := np.flatnonzero(trucks_out(ticks.grid, starts) > at_hand)).size:
        # The fleet can only become short at the start of a load.
        load = np.flatnonzero(starts == short[0])[0]
        pour = pours[np.searchsorted(pours["first"], load, side="right") - 1]
        starts[pour["first"] : pour["first"] + pour["loads"]] = UNPLACED
    return starts
