"""Solving days in a process apart, with the time and the peak memory of each run."""

import multiprocessing
from contextlib import suppress
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

import rmcdp
from rmcdp.solvers.job import Solver
from rmcdp.solvers.registry import SOLVERS, SolverEntry

PEER = "cp-sat"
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


class Worker:
    """A process for one solver's runs. Its memory is the sum with its children, Python and its libraries included."""

    def __init__(self, solver: str) -> None:
        self.solver = solver
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, there = context.Pipe()
        self._process = context.Process(target=_work, args=(there, self.solver))
        self._process.start()
        there.close()

    def measure(self, path: Path, time_limit: float, seed: int) -> Run:
        process, peak = psutil.Process(self._process.pid), 0
        try:
            self._pipe.send((path, time_limit, seed))
            while not self._pipe.poll(_SAMPLE_SECONDS):
                peak = max(peak, _memory(process))
            run = self._pipe.recv()
            return replace(run, peak_mb=round(max(peak, _memory(process)) / 1e6))
        except (EOFError, ConnectionError):
            self.close()
            self._start()
            return Run(path.stem, self.solver, time_limit, seed, "crashed", None, 0, 0)

    def close(self) -> None:
        self._pipe.close()
        self._process.join()


def compile_search(paths: list[Path]) -> None:
    """Ahead of the runs and in a process of its own, so that none of them is charged with the compiler's memory."""
    process = multiprocessing.get_context("spawn").Process(target=_solve_briefly, args=(paths,))
    process.start()
    process.join()


def _solve_briefly(paths: list[Path]) -> None:
    for path in paths:
        rmcdp.solve(rmcdp.read_day(path), iterations=1)


def _memory(process: psutil.Process) -> int:
    total = 0
    with suppress(psutil.NoSuchProcess):
        for member in (process, *process.children(recursive=True)):
            total += member.memory_info().rss
    return total


def _work(pipe: Connection, solver: str) -> None:
    # Registered, it gets the same clock and the same rule check as the product's own solvers.
    SOLVERS[PEER] = SolverEntry("CP-SAT", "", _load_peer)
    with suppress(EOFError):
        while True:
            path, time_limit, seed = pipe.recv()
            plan = rmcdp.solve(rmcdp.read_day(path), solver, time_limit, seed)
            cost, seconds = plan.cost if plan.found else None, round(plan.seconds, 3)
            pipe.send(Run(path.stem, solver, time_limit, seed, plan.status, cost, plan.lower_bound, seconds))


def _load_peer() -> Solver:
    from cpsat import solve_cpsat

    return solve_cpsat
