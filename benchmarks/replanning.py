"""Calls and final cost over whole days, re-planning afresh, pushing times along, and taking every offer too.

    uv run python benchmarks/replanning.py FOLDER [--days 'fleet-*.json'] [--iterations N] [--seed N]

An order whose note says "ordered at 09:12" comes in at that time. Every half hour a truck that is out reports a delay
of 3 to 15 minutes, and every three hours a plant stops for 10. Everybody on the list is called after each re-plan. The
work is counted, not timed, so the calls and costs are the same on every machine.
"""

import argparse
import random
import re
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from rmcdp import Plan, check, solve
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.replanning.calls import Told
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.dispatch.replanning.reshuffle import better_reshuffle
from rmcdp.model.clock import minute

WAYS = ("afresh", "pushed", "offers")
_ORDERED = re.compile(r"ordered at (\d\d:\d\d)")
_DELAY_EVERY, _STOP_EVERY, _STOP_MINUTES = 30, 180, 10
_FIRST_PLAN_FACTOR = 5


class Event(NamedTuple):
    time: int
    order: dict[str, Any] | None = None
    delay: int = 0
    """With neither this nor an order, a plant stops."""
    choice: float = 0
    """From 0 to 1: which of the trucks that are out, or which of the plants with loads to come."""


class Result(NamedTuple):
    cost: int
    calls: int
    seconds: list[float]
    """Of processor time, for each re-plan after a slip."""


def morning_and_events(day: Day, seed: int) -> tuple[Day, list[Event]]:
    rng, sites = random.Random(seed), [site.to_json() for site in day.sites]
    ordered = [(_ORDERED.search(site.get("note", "")), site) for site in sites]
    timeline = [Event(minute(found[1]), site) for found, site in ordered if found]
    first, last = (pick(minute(site["requested"]) for site in sites) for pick in (min, max))
    timeline += [Event(at, None, rng.randint(3, 15), rng.random()) for at in range(first, last, _DELAY_EVERY)]
    timeline += [Event(at, None, 0, rng.random()) for at in range(first + 50, last, _STOP_EVERY)]
    morning = edited(day, sites=[site for found, site in ordered if not found])
    return morning, sorted(timeline, key=lambda event: event.time)


def happened(day: Day, plan: Plan, event: Event) -> Day | None:
    if event.order:
        return day_changes.add_order(day, event.order)
    if event.delay:
        out = [load for load in plan.loads if load.dispatched and load.unload_end <= event.time < load.back]
        late = out[int(event.choice * len(out))] if out else None
        return day_changes.truck_back_at(day, late.truck, late.back + event.delay, late.returns_to) if late else None
    plants = sorted(load.plant for load in plan.loads if 0 <= load.load_start - event.time < _STOP_EVERY)
    plant = plants[int(event.choice * len(plants))] if plants else None
    return None if plant is None else day_changes.stop_plant(day, event.time, event.time + _STOP_MINUTES, plant)


def replanned(day: Day, plan: Plan, changed: Day, told: Told, way: str, iterations: int) -> Plan:
    if way == "afresh":
        return solve(changed, iterations=iterations, start_from=plan)
    pushed = push_along(day, plan, changed, told)
    offer = better_reshuffle(changed, pushed, told, iterations=iterations) if way == "offers" else None
    return offer.plan if offer else pushed


def replay(day: Day, plan: Plan, timeline: list[Event], iterations: int, way: str) -> Result:
    journal, calls, seconds = Journal.resume(None, day, plan), 0, []
    for event in timeline:
        later = advance(day, plan, event.time)
        day, plan = later, push_along(day, plan, later, Told.of(plan))
        if (changed := happened(day, plan, event)) is None:
            continue
        began = time.process_time()
        day, plan = changed, replanned(day, plan, changed, journal.told(changed), way, iterations)
        seconds += [] if event.order else [time.process_time() - began]
        if faults := check(day, plan):
            sys.exit("\n".join([f"{day.name} at {day.now}:", *faults, plan.reason or ""]))
        # Whoever places an order is on the phone already.
        journal = journal.record(day, plan).called(plan, *([event.order["name"]] if event.order else []))
        whom = [call.who for group in journal.calls(day, plan) for call in group]
        journal, calls = journal.called(plan, *whom), calls + len(whom)
    return Result(plan.cost, calls, seconds)


def every_way(path: Path, iterations: int, seed: int) -> list[Result]:
    morning, timeline = morning_and_events(read_day(path), seed)
    plan = solve(morning, iterations=_FIRST_PLAN_FACTOR * iterations)
    return [replay(morning, plan, timeline, iterations, way) for way in WAYS]


def row(name: str, results: Sequence[Result]) -> str:
    afresh, pushed, _ = results
    ways = (f"{result.calls} | {result.cost} ({result.cost / max(1, afresh.cost) - 1:+.1%})" for result in results)
    seconds = pushed.seconds or [0]
    return f"| {name} | {' | '.join(ways)} | {statistics.median(seconds):.2f} | {max(seconds):.2f} |"


def total(results: Sequence[Result]) -> Result:
    costs, calls, seconds = zip(*results, strict=True)
    return Result(sum(costs), sum(calls), list(chain(*seconds)))


def rows(paths: list[Path], iterations: int, seed: int, processes: int) -> Iterator[str]:
    days = []
    with ProcessPoolExecutor(processes) as pool:
        for path, results in zip(
            paths, pool.map(partial(every_way, iterations=iterations, seed=seed), paths), strict=True
        ):
            days.append(results)
            yield row(path.stem, results)
    yield row("All", [total(column) for column in zip(*days, strict=True)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--days", default="fleet-*.json")
    parser.add_argument("--iterations", type=int, default=10_000, help="for each search")
    parser.add_argument("--seed", type=int, default=0, help="of the delays")
    parser.add_argument("--processes", type=int, default=1)
    arguments = parser.parse_args()
    if not (paths := sorted(arguments.folder.glob(arguments.days))):
        sys.exit(f"{arguments.folder} has no day named {arguments.days}.")
    ways = " | ".join(f"Calls {way} | Cost {way}" for way in WAYS)
    print(f"| Day | {ways} | Median s of a push | Slowest s |")
    print("|---" * 9 + "|")
    for line in rows(paths, arguments.iterations, arguments.seed, arguments.processes):
        print(line, flush=True)


if __name__ == "__main__":
    main()
