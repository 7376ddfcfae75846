"""Every solver and a plain CP-SAT model, side by side on a folder of days.

uv run --group bench benchmarks/solvers.py [FOLDER] --time-limit 0.2 1 10 --seeds 3
"""

import argparse
import csv
import re
import sys
from contextlib import closing
from dataclasses import astuple, fields
from importlib.util import find_spec
from itertools import product
from pathlib import Path

from references import Reference, read_references
from runs import PEER, Run, Worker, compile_search
from tables import RUN_COLUMNS, false_bounds, heading, run_line, summary

from rmcdp import InputError
from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.files import read_day
from rmcdp.solvers.registry import SEARCHING_SOLVERS, SOLVERS


def parser() -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = options.add_argument
    add("folder", nargs="?", type=Path, default=SAMPLES, help="day files (default: the samples)")
    add("--pattern", nargs="+", default=["*"], help="only the days whose name matches, such as 'real-*'")
    add("--every", type=int, default=1, metavar="N", help="only every Nth of those days")
    add("--solvers", nargs="+", choices=[*SOLVERS, PEER], default=[*SOLVERS, PEER])
    add("--time-limit", nargs="+", type=float, default=[1.0], metavar="SECONDS", help="one or more (default: 1)")
    add("--seeds", type=int, default=1, metavar="N", help="run seeds 0 to N - 1 (default: 1)")
    add("--reference", nargs="+", type=Path, default=[], metavar="CSV", help="tables of the best known results")
    add("--csv", type=Path, help="write every run to this file")
    return options


def write_runs(path: Path, runs: list[Run]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([[field.name for field in fields(Run)], *map(astuple, runs)])


def check_options(options: argparse.Namespace, days: list[Path]) -> None:
    if not days:
        raise InputError(f"{options.folder} has no day file that matches {' or '.join(options.pattern)}.")
    if min(options.seeds, options.every) < 1 or not all(0 < limit < float("inf") for limit in options.time_limit):
        raise InputError("Time limits, --seeds and --every must be above 0.")
    if PEER in options.solvers and find_spec("ortools") is None:
        raise InputError("CP-SAT needs OR-Tools: run this with `uv run --group bench`, or choose other --solvers.")


def sets_of(days: list[Path]) -> dict[str, str]:
    """By the letters that a file's name begins with, and among those by whether trucks cost anything."""
    keys = {}
    for path in days:
        try:
            weights = read_day(path).weights
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        keys[path.stem] = re.split(r"[\W\d_]", path.stem)[0], bool(weights.truck or weights.truck_minute)
    return {
        day: f"{name}, {'balanced' if has_cost else 'waiting'}" if (name, not has_cost) in keys.values() else name
        for day, (name, has_cost) in keys.items()
    }


def measure_all(options: argparse.Namespace, days: list[Path]) -> list[Run]:
    print(heading(RUN_COLUMNS))
    runs = []
    for solver in options.solvers:
        with closing(Worker(solver)) as worker:
            for limit, path, seed in product(options.time_limit, days, range(options.seeds)):
                runs.append(worker.measure(path, limit, seed))
                print(run_line(runs[-1]), flush=True)
                if options.csv:
                    write_runs(options.csv, runs)
    return runs


def main(options: argparse.Namespace) -> None:
    days = sorted({path for pattern in options.pattern for path in options.folder.glob(f"{pattern}.json")})
    check_options(options, days)
    days = days[:: options.every]
    sets = sets_of(days)
    references = {day: own for path in options.reference for day, own in read_references(path).items()}
    if options.reference and (missing := [path.stem for path in days if path.stem not in references]):
        print(f"Left out of 'over best', having no reference: {', '.join(missing)}\n")
    if set(SEARCHING_SOLVERS) & set(options.solvers):
        compile_search(list({sets[path.stem]: path for path in days}.values()))
    runs = measure_all(options, days)
    if not options.reference:
        costs = sorted((run.cost, run.day) for run in runs if run.cost is not None)
        references = {day: Reference(cost, cost) for cost, day in reversed(costs)}
    print(f"\nThe best costs are those of {' and '.join(path.name for path in options.reference) or 'this run'}.\n")
    print("\n".join(summary(runs, sets, references)))
    crashes = [f"{run.day}: {run.solver} crashed." for run in runs if run.status == "crashed"]
    if faults := [*crashes, *false_bounds(runs, references)]:
        sys.exit("\n".join(faults))
    print("\nNo bound is above the cost of a known plan.")


if __name__ == "__main__":
    try:
        main(parser().parse_args())
    except (InputError, OSError) as error:
        sys.exit(str(error))
