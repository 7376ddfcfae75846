"""Plans made with and without a `spread`, side by side on the same simulated road.

    uv run benchmarks/on_the_road.py FOLDER --pattern 'yard-*' 'region-*' --time-limit 3 --seeds 3

The road's delays are drawn anew, so no search has met them. A plan on paper varies little, so it gets one seed.
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from solvers import sets_of

from rmcdp import Plan, read_day, solve
from rmcdp.analysis.simulation import simulate
from rmcdp.dayfile.day import Day, SpreadRecord
from rmcdp.dayfile.validate import edited

_ROAD_SEED, _RUNS = 2027, 400


def played(day: Day, plan: Plan, spread: SpreadRecord) -> tuple[int, int]:
    """Returns the mean cost and minutes of waiting."""
    outlook = simulate(day, plan, spread.travel, spread.unload, _ROAD_SEED, _RUNS)
    return outlook.cost.mean, outlook.waiting.mean


def print_line(name: str, figures: list[float]) -> None:
    cost, waiting, new_cost, new_waiting = figures
    print(
        f"{name:18}{cost:10,.0f}{waiting:9,.0f}{new_cost:14,.0f}{new_waiting:9,.0f}{new_cost / cost - 1:+9.1%}",
        flush=True,
    )


def main(options: argparse.Namespace) -> None:
    paths = sorted({path for pattern in options.pattern for path in options.folder.glob(f"{pattern}.json")})
    sets, spread, by_set = sets_of(paths), SpreadRecord(), defaultdict(list)
    print(f"{'':18}{'no spread':>10}{'waiting':>9}{'with spread':>14}{'waiting':>9}{'change':>9}")
    for path in paths:
        on_paper = read_day(path).as_format_2()
        day = edited(on_paper, spread=spread.to_json())
        plans = [solve(day, "search", options.time_limit, seed) for seed in range(options.seeds)]
        means = map(fmean, zip(*(played(day, plan, spread) for plan in plans), strict=True))
        figures = [*played(on_paper, solve(on_paper, "search", options.time_limit), spread), *means]
        print_line(path.stem, figures)
        by_set[sets[path.stem]].append(figures)
        for seed, plan in enumerate(plans if options.keep else ()):
            (options.keep / f"{path.stem}.{seed}.json").write_text(json.dumps(plan.to_json()), "utf-8")
    print()
    for name, rows in by_set.items():
        print_line(name, list(map(sum, zip(*rows, strict=True))))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--pattern", nargs="+", default=["*"], help="only the days whose name matches")
    parser.add_argument("--time-limit", type=float, default=3.0, metavar="SECONDS")
    parser.add_argument("--seeds", type=int, default=1, metavar="N")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the plans here, for another judge")
    main(parser.parse_args())
