"""The task that runs the dynamic programme on the whole day with ever wider beams."""

from rmcdp.solvers.exact.single_bay.grid import up_to_cost
from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.programme import Programme
from rmcdp.solvers.search.workers import Task


def beams(incumbent: Incumbent) -> Task:
    programme = Programme(up_to_cost(incumbent.grid, incumbent.cost))
    width = 12
    while width < 2 * programme.widest:
        if incumbent.has_target:
            yield from programme.raise_prices(incumbent.cost, 200)
            incumbent.raise_bound(programme.price_bound)
        cutoff = incumbent.cost
        result = yield from programme.run(cutoff, width, most_alike=4 + width // 14)
        if result.starts is not None:
            incumbent.offer(result.starts)
        elif result.bound == cutoff:
            return  # It had room for everything, so a wider beam would find no more.
        width = width * 5 // 2
