"""Calls and final cost over whole days, re-planning calmly beside re-planning afresh.

    uv run python benchmarks/replanning.py FOLDER [--days 'fleet-*.json'] [--iterations N] [--seed N]

An order whose note says "ordered at 09:12" comes in at that time. Every half hour a truck that is out reports a delay
of 3 to 15 minutes, and every three hours a plant stops for 10. Everybody on the list is called after each re-plan. The
work is counted, not timed, so the figures are the same on every machine.
"""

import argparse
import random
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from rmcdp import Plan, check, solve
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events import day_changes
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.replanning.calls import TOLERANCE_MINUTES, Told
from rmcdp.dispatch.replanning.replan import replan_calmly
from rmcdp.model.clock import minute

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
    calls_for_any_move: int
    """Had there been no tolerance."""
    replans: int


def morning_and_events(day: Day, seed: int) -> tuple[Day, list[Event]]:
    rng, sites = random.Random(seed), [site.to_json() for site in day.sites]
    ordered = [(_ORDERED.search(site.get("note", "")), site) for site in sites]
    timeline = [Event(minute(found[1]), site) for found, site in ordered if found]
    first, last = (pick(minute(site["requested"]) for site in sites) for pick in (min, max))
    timeline += [Event(time, None, rng.randint(3, 15), rng.random()) for time in range(first, last, _DELAY_EVERY)]
    timeline += [Event(time, None, 0, rng.random()) for time in range(first + 50, last, _STOP_EVERY)]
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


def replay(day: Day, plan: Plan, timeline: list[Event], iterations: int, *, calm: bool) -> Result:
    journals = dict.fromkeys((TOLERANCE_MINUTES, 0), Journal.resume(None, day, plan))
    calls, replans = dict.fromkeys(journals, 0), 0
    for event in timeline:
        later = advance(day, plan, event.time)
        day, plan = later, replan_calmly(day, plan, later, Told.of(plan), iterations=iterations).calm
        if (changed := happened(day, plan, event)) is None:
            continue
        if calm:
            plan = replan_calmly(day, plan, changed, journals[TOLERANCE_MINUTES].told(day), iterations=iterations).calm
        else:
            plan = solve(changed, iterations=iterations, start_from=plan)
        day, replans = changed, replans + 1
        if faults := check(day, plan):
            sys.exit("\n".join([f"{day.name} at {day.now}:", *faults, plan.reason or ""]))
        for tolerance, journal in journals.items():
            # Whoever places an order is on the phone already.
            journal = journal.called(plan, event.order["name"]) if event.order else journal
            whom = [call.who for group in journal.calls(day, plan, tolerance) for call in group]
            journals[tolerance] = journal.called(plan, *whom)
            calls[tolerance] += len(whom)
    return Result(plan.cost, calls[TOLERANCE_MINUTES], calls[0], replans)


def both_ways(path: Path, iterations: int, seed: int) -> tuple[Result, Result]:
    morning, timeline = morning_and_events(read_day(path), seed)
    plan = solve(morning, iterations=_FIRST_PLAN_FACTOR * iterations)
    afresh, calm = (replay(morning, plan, timeline, iterations, calm=calm) for calm in (False, True))
    return afresh, calm


def row(name: str, afresh: Result, calm: Result) -> str:
    calls = f"{afresh.calls_for_any_move} | {afresh.calls} | {calm.calls} | {calm.calls / max(1, afresh.calls):.0%}"
    costs = f"{afresh.cost} | {calm.cost} | {calm.cost / max(1, afresh.cost) - 1:+.1%}"
    return f"| {name} | {calm.replans} | {calls} | {costs} |"


def rows(paths: list[Path], iterations: int, seed: int, processes: int) -> Iterator[str]:
    results = []
    with ProcessPoolExecutor(processes) as pool:
        for path, pair in zip(
            paths, pool.map(partial(both_ways, iterations=iterations, seed=seed), paths), strict=True
        ):
            results.append(pair)
            yield row(path.stem, *pair)
    yield row("All", *(Result(*map(sum, zip(*column, strict=True))) for column in zip(*results, strict=True)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--days", default="fleet-*.json")
    parser.add_argument("--iterations", type=int, default=10_000, help="for each full re-plan")
    parser.add_argument("--seed", type=int, default=0, help="of the delays")
    parser.add_argument("--processes", type=int, default=1)
    arguments = parser.parse_args()
    if not (paths := sorted(arguments.folder.glob(arguments.days))):
        sys.exit(f"{arguments.folder} has no day named {arguments.days}.")
    print(
        "| Day | Re-plans | Calls for any move | Calls afresh | Calls calm | Share | Cost afresh | Cost calm | More |"
    )
    print("|---" * 9 + "|")
    for line in rows(paths, arguments.iterations, arguments.seed, arguments.processes):
        print(line, flush=True)


if __name__ == "__main__":
    main()
