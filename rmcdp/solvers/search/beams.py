"""The task that sweeps the whole day with ever wider beams."""

from rmcdp.solvers.search.board import Board, Task
from rmcdp.solvers.search.grid import up_to_cost
from rmcdp.solvers.search.sweeper import Sweeper


def beams(board: Board) -> Task:
    sweeper = Sweeper(up_to_cost(board.grid, board.cost))
    width = 12
    while width < 2 * sweeper.widest:
        if board.best is not None:
            yield from sweeper.raise_prices(board.cost, 200)
            board.raise_bound(sweeper.price_bound)
        cutoff = board.cost
        swept = yield from sweeper.sweep(cutoff, width, most_alike=4 + width // 14)
        if swept.starts is not None:
            board.offer(swept.starts)
        elif swept.bound == cutoff:
            return  # It had room for everything, so a wider beam would find no more.
        width = width * 5 // 2
