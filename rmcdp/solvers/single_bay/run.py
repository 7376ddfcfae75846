"""The search as a solver: a first plan, then beams, proof and annealing side by side."""

from rmcdp.model.starts.problem import Problem
from rmcdp.solvers.search.workers import Share, Workers, cores
from rmcdp.solvers.single_bay.annealing import annealing
from rmcdp.solvers.single_bay.beams import beams
from rmcdp.solvers.single_bay.grid import Ticks
from rmcdp.solvers.single_bay.incumbent import Incumbent
from rmcdp.solvers.single_bay.proof import proof
from rmcdp.solvers.starts.job import Job, Outcome
from rmcdp.solvers.starts.placement import place_as_booked, repair

_MOVES_AN_ITERATION = 5
_MOST_POURS_FOR_PROGRAMME = 50


def solve_search(problem: Problem, job: Job) -> Outcome:
    ticks = Ticks(problem)
    incumbent = Incumbent(ticks)
    for starts in (repair(problem, job.hint) if job.hint else None, place_as_booked(problem)):
        if isinstance(starts, tuple):
            incumbent.offer(ticks.from_starts(starts))
    threads = cores() if job.iterations is None else 1
    workers = Workers(_shares(incumbent, job.seed, threads), lambda: incumbent.settled or job.seconds_left <= 0)
    reported = None

    def report_and_check() -> bool:
        nonlocal reported
        if incumbent.best is not None and reported != (incumbent.cost, incumbent.bound):
            reported = (incumbent.cost, incumbent.bound)
            job.report(ticks.to_starts(incumbent.best), ticks.to_cost(reported[1]))
        return job.cancelled()

    if job.iterations is None:
        workers.work_together(threads, report_and_check)
    else:
        workers.work_alone(job.iterations * _MOVES_AN_ITERATION, report_and_check)
    if incumbent.best is None:
        return Outcome(None, ticks.to_cost(incumbent.bound), impossible=incumbent.settled)
    report_and_check()
    return Outcome(ticks.to_starts(incumbent.best), ticks.to_cost(incumbent.bound))


def _shares(incumbent: Incumbent, seed: int, threads: int) -> list[Share]:
    """One annealer a thread, so that no core is ever idle. On a very large day annealing does nearly all the good."""
    weight = 1.0 if len(incumbent.grid.pours) <= _MOST_POURS_FOR_PROGRAMME else 0.1
    annealers = [Share(annealing(incumbent, seed * 1000 + number), 0.6 / threads) for number in range(threads)]
    # The proof divides the day by the best plan, so it waits for a fair one.
    return [Share(beams(incumbent), weight), Share(proof(incumbent), weight, work=6000), *annealers]
