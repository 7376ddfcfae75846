"""How the search's time and memory grow with the day, up to the largest day that rmcdp takes.

uv run --group bench benchmarks/scaling.py [DAY ...] --time-limit 2
"""

import argparse
import json
import math
import random
import tempfile
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from runs import Worker, compile_search
from tables import heading, line

import rmcdp
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import read_day
from rmcdp.model.limits import MAX_LOADS, MAX_ORDERS, MAX_PLANTS, MAX_TRUCKS
from rmcdp.solvers.api import prepare
from rmcdp.solvers.job import Job
from rmcdp.solvers.search.annealing import Annealing

COLUMNS = (
    "day        ",
    "plants",
    "trucks",
    "orders",
    "loads",
    "first plan s",
    "µs a move",
    "run s",
    "stop s",
    "peak MB",
)
_ITERATIONS = 20_000


def made_up_day(share: float) -> dict[str, Any]:
    """This share of each limit, on a map that grows with it. Every plant may serve every site within reach."""
    chance, side = random.Random(0), 130 * math.sqrt(share)

    def spot() -> tuple[float, float]:
        return chance.uniform(0, side), chance.uniform(0, side)

    spots = {f"Plant {number}": spot() for number in range(1, math.ceil(MAX_PLANTS * share) + 1)}

    def minutes_from(here: tuple[float, float]) -> dict[str, int]:
        return {name: 5 + round(math.dist(here, there)) for name, there in spots.items() if there != here}

    plants = [
        {"name": name, "opens": "05:00", "output_per_hour": 150, "travel_minutes": minutes_from(here)}
        for name, here in spots.items()
    ]
    count = int(MAX_TRUCKS * share) // (2 * len(plants))
    groups = [(name, capacity) for name in spots for capacity in (8, 12)]
    trucks = [
        {"number": 1 + place * count, "count": count, "capacity": capacity, "home": name}
        for place, (name, capacity) in enumerate(groups)
    ]
    loads = [1] * int(MAX_ORDERS * share)
    for place in chance.choices(
        range(len(loads)), [chance.random() for _ in loads], k=int(MAX_LOADS * share) - len(loads)
    ):
        loads[place] += 1
    sites = [
        {"name": f"Site {number}", "demand": 12 * own - chance.randrange(8), "travel_minutes": minutes_from(spot())}
        | {"requested": f"{chance.randint(6, 15):02}:{chance.randrange(0, 60, 15):02}"}
        | {"pour_rate": chance.choice([30, 40, 60]), "unload_minutes": 10}
        for number, own in enumerate(loads, 1)
    ]
    weights = {"waiting": 3, "truck_minute": 1, "truck": 120, "declined": 0}
    day = {"format": 2, "weights": weights, "stand_minutes": 10, "washout_minutes": 10, "setting_minutes": 120}
    return day | {"plants": plants, "trucks": trucks, "sites": sites}


def seconds_a_move(day: Day) -> float:
    """Processor time for one ruin and recreate, with the swaps that follow it."""
    search = Annealing(prepare(day), Job(math.inf, iterations=_ITERATIONS))
    began = time.process_time()
    list(search.stages())
    return (time.process_time() - began) / max(1, search.chains[0].moves)


def first_plan_and_stop(day: Day) -> tuple[float, float, rmcdp.Plan]:
    """Seconds until the first plan is reported, and from a Stop half a second later until the result."""
    reports: list[float] = []
    began = time.monotonic()
    plan = rmcdp.solve(
        day,
        time_limit=60,
        on_progress=lambda _: reports.append(time.monotonic()),
        should_stop=lambda: bool(reports) and time.monotonic() > reports[0] + 0.5,
    )
    first = reports[0] if reports else math.nan
    return first - began, max(0, time.monotonic() - first - 0.5), plan


def measure(path: Path, time_limit: float) -> tuple[object, ...]:
    day = read_day(path)
    first, stop, plan = first_plan_and_stop(day)
    problem, move = prepare(day), seconds_a_move(day)
    with closing(Worker("search")) as worker:
        run = worker.measure(path, time_limit, 0)
    size = len(problem.plants), len(problem.trucks), len(problem.orders), len(plan.loads)
    return path.stem, *size, f"{first:.2f}", f"{move * 1e6:.0f}", f"{run.seconds:.2f}", f"{stop:.2f}", run.peak_mb


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("days", nargs="*", type=Path, help="day files to measure before the made-up days")
    parser.add_argument("--time-limit", type=float, default=2.0, metavar="SECONDS", help="of each run (default: 2)")
    options, widths = parser.parse_args(), [len(column) for column in COLUMNS]
    with tempfile.TemporaryDirectory() as folder:
        made_up = {Path(folder, f"limits-{share:.0%}.json"): share for share in (0.1, 0.25, 0.5, 1)}
        for path, share in made_up.items():
            path.write_text(json.dumps(made_up_day(share)), encoding="utf-8")
        compile_search([*made_up][:1])
        rmcdp.solve(rmcdp.parse_day(made_up_day(0.02)), iterations=1)
        print(heading(COLUMNS, widths))
        for path in (*options.days, *made_up):
            print(line(measure(path, options.time_limit), widths), flush=True)


if __name__ == "__main__":
    main()
