"""Run CBC on a model, and believe only what it has proved."""

import math
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import cbcbox
import pulp

from rmcdp.solvers.job import Job
from rmcdp.solvers.process import output_of, temporary_folder

# The rows are tight already: cuts and preprocessing made every proof that we timed slower, and so did
# CBC's own amount of strong branching and its own way to solve the first LP.
_OPTIONS = ("-cuts", "off", "-preprocess", "off", "-timeMode", "elapsed", "-strong", "2", "-trust", "1")
_ITERATIONS_A_NODE = 100
_SECONDS_EARLY = 0.2
_SECONDS_TO_WRITE = 0.5
"""CBC is told to stop a little early, and is ended if it then takes longer than this to hand over its plan."""

_NUMBER = r"(-?[0-9][0-9.]*(?:e[-+][0-9]+)?)"
_BOUND = re.compile(rf"(?:^Continuous objective value is|^Cbc0010I .* best possible) {_NUMBER}")
_SOLUTION = re.compile(rf"Integer solution of {_NUMBER}")


class CbcError(Exception):
    """CBC ended without an answer, and nobody had stopped it."""


@dataclass(frozen=True)
class Answer:
    values: Mapping[str, float] | None = None
    """Of the best solution, by variable name."""
    proved: bool = False
    """Nothing is better than `values`; with no values, there is no solution."""


def run_cbc(lp: pulp.LpProblem, start: Mapping[str, int] | None, job: Job, on_bound: Callable[[int], None]) -> Answer:
    """Solves the model in a child process.

    `on_bound` gets true bounds on the objective, which must be a whole number. Raises `OSError` and `CbcError`.
    """
    with temporary_folder() as folder:
        lp.writeMPS(str(folder / "model.mps"))
        if start is not None:
            rows = "".join(f"{index} {key} {value}\n" for index, (key, value) in enumerate(start.items()))
            (folder / "start.txt").write_text("Feasible - objective value 0\n" + rows, encoding="ascii")
        job = replace(job, deadline=job.deadline - min(_SECONDS_EARLY, job.seconds_left / 10))
        if job.must_stop():
            return Answer()
        ended_by_itself = _follow(_command(job, warm=start is not None), folder, job, on_bound)
        # A simplex run cut short by the time limit can pass for an infeasible one, so a late proof does not count.
        in_time = not job.must_stop()
        if ended_by_itself and (folder / "solution.txt").exists():
            return read_answer((folder / "solution.txt").read_text(encoding="ascii"), in_time)
        if in_time:
            raise CbcError("it ended without an answer")
        return Answer()


def _command(job: Job, warm: bool) -> list[str]:
    """File names are relative, because CBC cannot take every path."""
    command = [cbcbox.cbc_bin_path(), "model.mps", *_OPTIONS, "-randomCbcSeed", str(job.seed % 10**9 + 1)]
    if warm:
        command += ["-mipStart", "start.txt", "-heuristicsOnOff", "off"]
    if job.deadline < math.inf:
        command += ["-seconds", f"{min(max(job.seconds_left, 0) + 0.001, 1e8):.3f}"]
    if job.iterations is not None:
        command += ["-maxNodes", str(min(1 + job.iterations // _ITERATIONS_A_NODE, 10**9))]
    return [*command, "-dualSimplex", "-solve", "-solution", "solution.txt"]


def _follow(command: list[str], folder: Path, job: Job, on_bound: Callable[[int], None]) -> bool:
    """Whether CBC got to its last line."""

    def must_kill() -> bool:
        return job.cancelled() or time.monotonic() > job.deadline + _SECONDS_TO_WRITE

    best = math.inf
    with output_of(command, folder, must_kill) as lines:
        for line in lines:
            if line.startswith("Total time"):
                return True
            if found := _SOLUTION.search(line):
                best = min(best, float(found[1]))
            elif (found := _BOUND.search(line)) and job.seconds_left > 0:
                # After a restart, CBC's bound covers only the solutions that beat its best. It prints six digits.
                bound = min(best, float(found[1]))
                on_bound(math.ceil(bound - 1e-3 - 1e-5 * abs(bound)))
    return False


def read_answer(text: str, in_time: bool) -> Answer:
    status, _, rows = text.partition("\n")
    if status.startswith(("Infeasible", "Integer infeasible")):
        return Answer(proved=in_time)
    if not status.startswith(("Optimal", "Stopped")) or "no integer solution" in status:
        return Answer()
    values = {name: float(value) for *_, name, value, _ in map(str.split, rows.splitlines())}
    return Answer(values, proved=in_time and status.startswith("Optimal"))
