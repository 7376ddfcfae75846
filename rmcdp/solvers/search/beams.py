"""The task that sweeps the whole day with ever wider beams."""

from rmcdp.solvers.search.board import Board, Task
from rmcdp.solvers.search.grid import up_to_cost
from rmcdp.solvers.search.sweeper import Sweeper


def beams(board: Board) -> Task:
    sweeper = Sweeper(up_to_cost(board.grid, board.cost))
    width = 8
    while width < 3 * sweeper.widest:
        if board.best is not None:
            yield from sweeper.raise_prices(board.cost, 300)
            board.raise_bound(sweeper.price_bound)
        swept = yield from sweeper.sweep(board.cost, width)
        if swept.starts is not None:
            board.offer(swept.starts)
        width *= 3
