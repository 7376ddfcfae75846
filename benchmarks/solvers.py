"""Every solver and a plain CP-SAT model, side by side on a folder of days.

uv run --group bench benchmarks/solvers.py [FOLDER] --time-limit 0.2 1 10 --seeds 3
"""

import argparse
import csv
import sys
from dataclasses import astuple, fields
from importlib.util import find_spec
from itertools import product
from pathlib import Path

from runs import CBC_ALONE, PEER, Run, compile_search, measure
from tables import RUN_COLUMNS, heading, run_line, summary

from rmcdp import InputError, read_day
from rmcdp.solvers.registry import SEARCHING_SOLVERS, SOLVERS
from rmcdp.store.bundled import SAMPLES


def parser() -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = options.add_argument
    add("folder", nargs="?", type=Path, default=SAMPLES, help="day files (default: the samples)")
    add("--pattern", default="*", help="only the days whose name matches, such as 'real-*'")
    add("--solvers", nargs="+", choices=[*SOLVERS, PEER, CBC_ALONE], default=[*SOLVERS, PEER])
    add("--time-limit", nargs="+", type=float, default=[1.0], metavar="SECONDS", help="one or more (default: 1)")
    add("--seeds", type=int, default=1, metavar="N", help="run seeds 0 to N - 1 (default: 1)")
    add("--reference", type=Path, metavar="CSV", help="a table with the columns day and best_cost")
    add("--csv", type=Path, help="write every run to this file")
    return options


def read_best_costs(path: Path) -> dict[str, int]:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return {row["day"]: int(row["best_cost"]) for row in csv.DictReader(file) if row["best_cost"]}
    except (KeyError, ValueError):
        raise InputError(f"{path} must be comma-separated UTF-8, with columns day and best_cost (whole).") from None


def write_runs(path: Path, runs: list[Run]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([[field.name for field in fields(Run)], *map(astuple, runs)])


def check_options(options: argparse.Namespace, days: list[Path]) -> None:
    if not days:
        raise InputError(f"{options.folder} has no day file that matches {options.pattern}.json.")
    if options.seeds < 1 or not all(0 < limit < float("inf") for limit in options.time_limit):
        raise InputError("Time limits and the number of seeds must be above 0.")
    if PEER in options.solvers and find_spec("ortools") is None:
        raise InputError("CP-SAT needs OR-Tools: run this with `uv run --group bench`, or choose other --solvers.")
    for path in days:
        try:
            read_day(path)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None


def main(options: argparse.Namespace) -> None:
    days = sorted(options.folder.glob(f"{options.pattern}.json"))
    check_options(options, days)
    best_costs = read_best_costs(options.reference) if options.reference else {}
    if options.reference and (missing := [path.stem for path in days if not best_costs.get(path.stem)]):
        print(f"Left out of 'over best', having no best_cost above 0: {', '.join(missing)}\n")
    if set(SEARCHING_SOLVERS) & set(options.solvers):
        compile_search()
    print(heading(RUN_COLUMNS))
    runs = []
    for limit, path, seed, solver in product(options.time_limit, days, range(options.seeds), options.solvers):
        runs.append(measure(path, solver, limit, seed))
        print(run_line(runs[-1]), flush=True)
        if options.csv:
            write_runs(options.csv, runs)
    if not options.reference:
        best_costs = {
            day: min(costs)
            for day in {run.day for run in runs}
            if (costs := [run.cost for run in runs if run.day == day and run.cost is not None])
        }
    print(f"\nThe best cost is that of {options.reference.name if options.reference else 'this run'}.\n")
    print("\n".join(summary(runs, best_costs)))
    if any(run.status == "crashed" for run in runs):
        sys.exit("Some runs crashed.")


if __name__ == "__main__":
    try:
        main(parser().parse_args())
    except (InputError, OSError) as error:
        sys.exit(str(error))
