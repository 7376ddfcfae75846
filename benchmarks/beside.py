"""This checkout beside another, such as the last release, on the same days in one run.

    uv run --group bench benchmarks/beside.py OTHER_CHECKOUT FOLDER --pattern 'yard-*' 'real-*' --time-limit 1

The two take turns on each day, so that both meet the same state of the machine. Only the public functions are used.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from tables import heading, line

COLUMNS = ("days      ", "solver  ", "runs", "cost there", "cost here", "change", "no plan", "proved", "longest s  ")
_WORKER = """
import json, sys, rmcdp
for request in sys.stdin:
    path, solver, time_limit, seed = json.loads(request)
    plan = rmcdp.solve(rmcdp.read_day(path), solver, time_limit, seed)
    print(json.dumps([plan.cost if plan.found else None, plan.status == "optimal", plan.seconds]), flush=True)
"""


class Result(NamedTuple):
    cost: int | None
    is_proved: bool
    seconds: float


class Checkout:
    """A process that solves days with the `rmcdp` of one folder."""

    def __init__(self, folder: Path) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([sys.executable, "-c", _WORKER], cwd=folder, stdin=pipe, stdout=pipe, text=True)

    def solve(self, path: Path, solver: str, time_limit: float, seed: int) -> Result:
        assert self.process.stdin and self.process.stdout
        print(json.dumps([str(path.resolve()), solver, time_limit, seed]), file=self.process.stdin, flush=True)
        return Result(*json.loads(self.process.stdout.readline()))


def summary(pairs: list[tuple[Result, Result]]) -> tuple[object, ...]:
    """Costs are summed over the runs in which both found a plan. Other cells read "there / here"."""
    both = [(there.cost, here.cost) for there, here in pairs if there.cost is not None and here.cost is not None]
    cost_there, cost_here = sum(there for there, _ in both), sum(here for _, here in both)
    sides = list(zip(*pairs, strict=True))
    no_plan = " / ".join(str(sum(result.cost is None for result in side)) for side in sides)
    proved = " / ".join(str(sum(result.is_proved for result in side)) for side in sides)
    longest = " / ".join(f"{max(result.seconds for result in side):.2f}" for side in sides)
    return len(pairs), cost_there, cost_here, f"{cost_here / max(1, cost_there) - 1:+.1%}", no_plan, proved, longest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("other", type=Path, help="a folder that holds another version's rmcdp/")
    parser.add_argument("folder", type=Path, help="day files")
    parser.add_argument("--pattern", nargs="+", default=["*"], help="each gives a row")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="only every Nth day")
    parser.add_argument("--solvers", nargs="+", default=["search"])
    parser.add_argument("--time-limit", type=float, default=1.0, metavar="SECONDS")
    parser.add_argument("--seeds", type=int, default=1, metavar="N")
    options, widths = parser.parse_args(), [len(column) for column in COLUMNS]
    there, here = Checkout(options.other), Checkout(Path(__file__).parents[1])
    print(heading(COLUMNS, widths))
    for pattern in options.pattern:
        if not (days := sorted(options.folder.glob(f"{pattern}.json"))[:: options.every]):
            sys.exit(f"{options.folder} has no day named {pattern}.")
        for solver in options.solvers:
            runs = [(day, solver, options.time_limit, seed) for day in days for seed in range(options.seeds)]
            pairs = [(there.solve(*run), here.solve(*run)) for run in runs]
            print(line((pattern, solver, *summary(pairs)), widths), flush=True)


if __name__ == "__main__":
    main()
