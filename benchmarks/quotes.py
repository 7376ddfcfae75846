"""How long a caller waits for offers.

    uv run python benchmarks/quotes.py [DAY] [--callers N]

Each seeded caller is quoted three ways: against the standing plan as the dashboard does it, before the day and in
mid-morning, and by the whole `rmcdp quote` command, which also starts Python and solves the day.
"""

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from rmcdp import Plan, check, solve
from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import read_day
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.quotes.quoting import quote
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.model.clock import clock

TARGET_SECONDS = 3

Order = dict[str, Any]


def callers(day: Day, plan: Plan, count: int) -> list[Order]:
    rng = random.Random(0)
    return [
        {
            "name": "Benchmark caller",
            "demand": day.trucks[0].capacity * rng.choice([1, 2, 4, 8]),
            "travel_minutes": {plant.name: rng.randint(8, 30) for plant in day.plants},
            "unload_minutes": rng.randint(10, 20),
            "requested": clock(rng.choice(plan.loads).arrive // 15 * 15),
        }
        for _ in range(count)
    ]


def in_process(day: Day, plan: Plan, order: Order) -> tuple[float, int]:
    began = time.perf_counter()
    offers = quote(day, order, plan).offers
    seconds = time.perf_counter() - began
    if faults := [fault for offer in offers for fault in check(offer.day, offer.plan)]:
        sys.exit("\n".join(faults))
    return seconds, len(offers)


def by_command(path: Path, order: Order) -> tuple[float, int]:
    with tempfile.TemporaryDirectory() as folder:
        order_file = Path(folder) / "order.json"
        order_file.write_text(json.dumps(order))
        command = [sys.executable, "-m", "rmcdp", "quote", str(path), "--order", str(order_file), "--json"]
        began = time.perf_counter()
        printed = subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout
        return time.perf_counter() - began, len(json.loads(printed)["offers"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("day", nargs="?", type=Path, default=SAMPLES / "busy-day.json")
    parser.add_argument("--callers", type=int, default=10)
    arguments = parser.parse_args()

    day = read_day(arguments.day)
    plan = solve(day, time_limit=5)
    under_way = advance(day, plan, plan.loads[len(plan.loads) // 3].load_start)
    carried = push_along(day, plan, under_way, Told.of(plan))
    ways: dict[str, Callable[[Order], tuple[float, int]]] = {
        "Standing plan": partial(in_process, day, plan),
        f"Standing plan at {under_way.now}": partial(in_process, under_way, carried),
        "Whole command": partial(by_command, arguments.day),
    }
    print(f"{arguments.day.name}: {len(day.sites)} orders, {arguments.callers} callers, target {TARGET_SECONDS} s\n")
    print("| Quote | Median s | Slowest s | Offers a caller |\n|---|---|---|---|")
    for name, ask in ways.items():
        seconds, offers = zip(*map(ask, callers(day, plan, arguments.callers)), strict=True)
        print(f"| {name} | {statistics.median(seconds):.2f} | {max(seconds):.2f} | {statistics.mean(offers):.1f} |")


if __name__ == "__main__":
    main()
