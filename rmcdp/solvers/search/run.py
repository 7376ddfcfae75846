"""The search as a solver: a first plan, then beams, proof and annealing side by side."""

from rmcdp.model.problem import Problem
from rmcdp.solvers.job import Job, Outcome
from rmcdp.solvers.placement import place_as_booked, repair
from rmcdp.solvers.search.annealing import annealing
from rmcdp.solvers.search.beams import beams
from rmcdp.solvers.search.board import Board
from rmcdp.solvers.search.crew import Crew, Share, cores
from rmcdp.solvers.search.grid import Ticks
from rmcdp.solvers.search.proof import proof

_MOVES_AN_ITERATION = 5
_MOST_POURS_FOR_SWEEPS = 50


def solve_search(problem: Problem, job: Job) -> Outcome:
    ticks = Ticks(problem)
    board = Board(ticks)
    for starts in (repair(problem, job.hint) if job.hint else None, place_as_booked(problem)):
        if isinstance(starts, tuple):
            board.offer(ticks.from_starts(starts))
    threads = cores() if job.iterations is None else 1
    crew = Crew(_shares(board, job.seed, threads), lambda: board.settled or job.seconds_left <= 0)
    reported = None

    def report_and_check() -> bool:
        nonlocal reported
        if board.best is not None and reported != (board.cost, board.bound):
            reported = (board.cost, board.bound)
            job.report(ticks.to_starts(board.best), ticks.to_cost(reported[1]))
        return job.cancelled()

    if job.iterations is None:
        crew.work_together(threads, report_and_check)
    else:
        crew.work_alone(job.iterations * _MOVES_AN_ITERATION, report_and_check)
    if board.best is None:
        return Outcome(None, ticks.to_cost(board.bound), impossible=board.settled)
    report_and_check()
    return Outcome(ticks.to_starts(board.best), ticks.to_cost(board.bound))


def _shares(board: Board, seed: int, threads: int) -> list[Share]:
    """One annealer a thread, so that no core is ever idle. On a very large day annealing does nearly all the good."""
    sweeping = 1.0 if len(board.grid.pours) <= _MOST_POURS_FOR_SWEEPS else 0.1
    annealers = [Share(annealing(board, seed * 1000 + number), 0.6 / threads) for number in range(threads)]
    # The proof divides the day by the best plan, so it waits for a fair one.
    return [Share(beams(board), sweeping), Share(proof(board), sweeping, work=6000), *annealers]
