"""The search on a single bay: a first plan, then beams, bounds and annealing side by side, and last fewer trucks."""

import time
from dataclasses import replace

from rmcdp.model.schedule import Schedule
from rmcdp.solvers.construct.placement import as_booked, repair
from rmcdp.solvers.exact.single_bay.annealing import annealing
from rmcdp.solvers.exact.single_bay.beams import beams
from rmcdp.solvers.exact.single_bay.branching import branching
from rmcdp.solvers.exact.single_bay.fewer_trucks import use_fewer_trucks
from rmcdp.solvers.exact.single_bay.grid import Ticks
from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.proof import proof
from rmcdp.solvers.exact.single_bay.view import SingleBay
from rmcdp.solvers.job import Job, Outcome
from rmcdp.solvers.search.last_resort import Watch
from rmcdp.solvers.search.workers import Share, Workers, cores

_MOVES_AN_ITERATION = 5
_MOST_POURS_FOR_PROGRAMME = 50
_SHARE_FOR_TRUCKS = 0.03
_MOST_SHARE_FOR_TRUCKS = 0.2
"""Where the plan was proved with time to spare."""
_MOVES_FOR_A_TRUCK = 400_000


def solve_single_bay(view: SingleBay, job: Job, watch: Watch) -> Outcome:
    ticks = Ticks(view)
    incumbent = Incumbent(ticks)
    first_plans = repair(view.problem, job.hint) if job.hint else None, as_booked(view.problem)
    for schedule in first_plans:
        if isinstance(schedule, Schedule):
            incumbent.offer(ticks.from_starts(view.starts(schedule)))
    threads = cores() if job.iterations is None else 1
    seconds = max(0, job.seconds_left)
    kept_back = _SHARE_FOR_TRUCKS * seconds if job.iterations is None else 0
    workers = Workers(_shares(incumbent, job.seed, threads), lambda: incumbent.settled or job.seconds_left <= kept_back)
    built: tuple[object, Schedule | None] = None, None
    reported = None

    def best() -> Schedule | None:
        nonlocal built
        if (starts := incumbent.best) is not None and starts is not built[0]:
            built = starts, view.schedule(ticks.to_starts(starts))
        return built[1]

    def report_and_check() -> bool:
        nonlocal reported
        if reported != (incumbent.cost, incumbent.bound):
            reported = incumbent.cost, incumbent.bound
            if job.is_watched and (schedule := best()):
                job.report(schedule, ticks.to_cost(reported[1]))
        return watch(incumbent.best is not None)

    if job.iterations is None:
        workers.work_together(threads, report_and_check)
    else:
        workers.work_alone(job.iterations * _MOVES_AN_ITERATION, report_and_check)
    report_and_check()
    if job.iterations is None:
        deadline, work = min(job.deadline, time.monotonic() + _MOST_SHARE_FOR_TRUCKS * seconds), _MOVES_FOR_A_TRUCK
    else:
        share = _MOST_SHARE_FOR_TRUCKS if incumbent.settled else _SHARE_FOR_TRUCKS
        deadline, work = job.deadline, min(_MOVES_FOR_A_TRUCK, int(share * job.iterations * _MOVES_AN_ITERATION))
    use_fewer_trucks(incumbent, job.seed, work, replace(job, deadline=deadline).must_stop)
    return Outcome(best(), ticks.to_cost(incumbent.bound), impossible=incumbent.best is None and incumbent.settled)


def _shares(incumbent: Incumbent, seed: int, threads: int) -> list[Share]:
    """One annealer a thread, so that no core is ever idle. On a very large day annealing does nearly all the good."""
    weight = 1.0 if len(incumbent.grid.pours) <= _MOST_POURS_FOR_PROGRAMME else 0.1
    annealers = [Share(annealing(incumbent, seed * 1000 + number), 0.6 / threads) for number in range(threads)]
    # The proof divides the day by the best plan, so it waits for a fair one. Branching is for what it leaves open.
    bounds = Share(proof(incumbent), weight, work=6000), Share(branching(incumbent), weight, work=30_000)
    return [Share(beams(incumbent), weight), *bounds, *annealers]
