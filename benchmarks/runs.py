"""One solver on one day, in a process of its own, with its time and peak memory."""

import multiprocessing
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

import rmcdp
from rmcdp.solvers.registry import SOLVERS, Entry
from rmcdp.solvers.starts.job import Solver

PEER = "cp-sat"
CBC_ALONE = "cbc"
_SAMPLE_SECONDS = 0.05


@dataclass(frozen=True)
class Run:
    day: str
    solver: str
    time_limit: float
    seed: int
    status: str
    cost: int | None
    bound: int
    seconds: float
    peak_mb: int = 0


def measure(path: Path, solver: str, time_limit: float, seed: int) -> Run:
    """Memory is the sum over the process and its children, Python and its libraries included."""
    context = multiprocessing.get_context("spawn")
    here, there = context.Pipe()
    worker = context.Process(target=_work, args=(there, path, solver, time_limit, seed))
    worker.start()
    there.close()
    process, peak = psutil.Process(worker.pid), 0
    try:
        while not here.poll(_SAMPLE_SECONDS):
            peak = max(peak, _memory(process))
        peak = max(peak, _memory(process))
        run = here.recv()
    except EOFError:
        run = Run(path.stem, solver, time_limit, seed, "crashed", None, 0, 0)
    finally:
        here.close()
        worker.join()
    return replace(run, peak_mb=round(peak / 1e6))


def compile_search() -> None:
    """Once, ahead of the runs, so that none of them is charged with the compiler's memory."""
    worker = multiprocessing.get_context("spawn").Process(target=SOLVERS["search"].load)
    worker.start()
    worker.join()


def _memory(process: psutil.Process) -> int:
    total = 0
    with suppress(psutil.NoSuchProcess):
        for member in (process, *process.children(recursive=True)):
            total += member.memory_info().rss
    return total


def _work(pipe: Connection, path: Path, solver: str, time_limit: float, seed: int) -> None:
    # Registered, they get the same clock and the same rule check as the product's own solvers.
    SOLVERS[PEER] = Entry("CP-SAT", "", _load_peer)
    SOLVERS[CBC_ALONE] = Entry("CBC alone", "", _load_cbc_alone)
    plan = rmcdp.solve(rmcdp.read_day(path), solver, time_limit, seed)
    cost = plan.cost if plan.found else None
    pipe.send(Run(path.stem, solver, time_limit, seed, plan.status, cost, plan.lower_bound, round(plan.seconds, 3)))
    # Stay for the last memory sample.
    with suppress(EOFError):
        pipe.recv()


def _load_peer() -> Solver:
    from cpsat import solve_cpsat

    return solve_cpsat


def _load_cbc_alone() -> Solver:
    from rmcdp.solvers.mip import solve_mip
    from rmcdp.solvers.starts.priority import solve_priority

    return partial(solve_mip, solve_priority)
