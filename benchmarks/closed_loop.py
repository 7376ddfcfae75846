"""Whole days in a closed loop: a simulated road makes tickets, and rmcdp reads them and re-plans.

    uv run python benchmarks/closed_loop.py FOLDER [--days 'region-*.json' 'full-*.json'] [--seeds N] [--no-spread]

The morning's plan is made and its call-in is sent. Every five minutes the tickets are read and the day is re-planned,
and everybody on the list is called. Each way of re-planning meets the same delays:

    kept     the morning's plan with nobody re-planning, as `rmcdp.model.road` plays it
    pushed   times are pushed along
    offers   the same, and every half hour the reshuffle is taken if one is offered
    afresh   the search plans the rest of the day anew

The work is counted, not timed, so the figures are the same on every machine.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from road import Road

from rmcdp import Plan, check, solve
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.files import read_day
from rmcdp.dayfile.pours import pour_with
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.call_in import drivers_to_call, note_called_in, send_call_in
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.dispatch.replanning.reshuffle import better_reshuffle
from rmcdp.dispatch.tickets.merging import with_tickets
from rmcdp.dispatch.tickets.questions import Matches
from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.road.draws import USUAL_SPREAD
from rmcdp.model.road.simulator import Simulator
from rmcdp.sheets.tickets.reading import open_export, read_tickets
from rmcdp.solvers.hints import hint_of, trips_of

WAYS = ("kept", "pushed", "offers", "afresh")
_READ_EVERY, _OFFER_EVERY = 5, 30
_MORNING_ITERATIONS_A_ORDER = 3000
_FIRST_SEED = 100
"""Clear of the seeds with which rmcdp itself judges plans."""


class Result(NamedTuple):
    cost: float
    waiting: float
    orders: int
    hours: float
    site_calls: int = 0
    driver_calls: int = 0
    no_plan: int = 0
    """Readings after which no lawful plan was found, so that the last one stayed in force."""


def morning(path: Path, *, has_spread: bool) -> tuple[Day, Plan]:
    day = read_day(path)
    if has_spread:
        day = edited(day, spread=USUAL_SPREAD._asdict())
    return send_call_in(day, solve(day, iterations=_MORNING_ITERATIONS_A_ORDER * len(day.sites)))


def kept(day: Day, plan: Plan, seed: int) -> Result:
    problem = derive(day)
    played = Simulator(problem, USUAL_SPREAD, 1, seed).play(trips_of(hint_of(problem, plan.loads)))
    return Result(played.expected_cost, played.expected_waiting, len(plan.deliveries), _hours(plan))


def _hours(plan: Plan) -> float:
    return ((plan.last_back or 0) - plan.loads[0].load_start) / 60


def replanned(day: Day, plan: Plan, later: Day, journal: Journal, way: str, iterations: int) -> Plan:
    if way == "afresh":
        return solve(later, iterations=iterations, start_from=plan)
    told = journal.told(later)
    pushed = push_along(day, plan, later, told)
    if way == "offers" and pushed.found and (derive(later).now or 0) % _OFFER_EVERY == 0:
        offer = better_reshuffle(later, pushed, told, iterations=iterations)
        return offer.plan if offer else pushed
    return pushed


def closed_loop(day: Day, plan: Plan, way: str, seed: int, iterations: int) -> Result:
    road, journal = Road(day, plan, USUAL_SPREAD, seed), Journal.resume(None, day, plan)
    result = Result(0, 0, len(plan.deliveries), _hours(plan))
    for now in range(min(shift.start for shift in plan.shifts), END_OF_TIME):
        if road.is_over:
            return result._replace(cost=road.cost, waiting=road.waiting)
        if now % _READ_EVERY == 0 and road.tickets and any(site.left for site in road.sites):
            export = read_tickets(open_export(road.export(now), "tickets.csv"), day)
            later = with_tickets(advance(day, plan, now), export, now, Matches(from_the_start=True)).day
            new = replanned(day, plan, later, journal, way, iterations)
            if not new.found:
                result = result._replace(no_plan=result.no_plan + 1)
            elif faults := check(later, new):
                sys.exit("\n".join([f"{day.name} at {later.now}, {way}:", *faults]))
            else:
                day, plan, journal, sites, drivers = everybody_called(later, new, journal)
                calls = result.site_calls + sites, result.driver_calls + drivers
                result = result._replace(site_calls=calls[0], driver_calls=calls[1])
                road.follow(day, plan)
        road.play(now)
    sys.exit(f"{day.name}, {way}: the day did not end.")


def everybody_called(day: Day, plan: Plan, journal: Journal) -> tuple[Day, Plan, Journal, int, int]:
    """Also returns the numbers of calls to sites and to drivers."""
    journal = journal.record(day, plan)
    sites, drivers = journal.calls(day, plan)
    names = [site.name for call in sites for site in pour_with(day, str(call.who))]
    if at_home := drivers_to_call(day, plan):
        day, plan = note_called_in(day, plan, at_home)
    return day, plan, journal.called(plan, *names, *(call.who for call in drivers)), len(sites), len(drivers)


def total(results: Sequence[Result]) -> Result:
    return Result(*map(sum, zip(*results, strict=True)))


def every_way(path: Path, arguments: argparse.Namespace) -> dict[str, Result]:
    day, plan = morning(path, has_spread=not arguments.no_spread)
    seeds = range(_FIRST_SEED, _FIRST_SEED + arguments.seeds)
    results = {"kept": total([kept(day, plan, seed) for seed in seeds])}
    for way in arguments.ways:
        results[way] = total([closed_loop(day, plan, way, seed, arguments.iterations) for seed in seeds])
    return results


def rows(name: str, results: dict[str, Result], seeds: int) -> Iterator[str]:
    for way, result in results.items():
        costs = f"{result.cost / seeds:,.0f} | {result.cost / results['kept'].cost - 1:+.1%}"
        calls = f"{(result.site_calls + result.driver_calls) / result.hours:.1f}"
        calls += f" | {result.site_calls / result.orders:.2f} | {result.driver_calls / result.hours:.1f}"
        yield f"| {name} | {way} | {costs} | {result.waiting / seeds:,.0f} | {calls} | {result.no_plan} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--days", nargs="+", default=["region-[1-3].json", "full-[1-6].json"])
    parser.add_argument("--ways", nargs="+", choices=WAYS[1:], default=WAYS[1:])
    parser.add_argument("--seeds", type=int, default=3, help="roads for each day")
    parser.add_argument("--iterations", type=int, default=2000, help="for each search during the day")
    parser.add_argument("--no-spread", action="store_true", help="rmcdp is not told that times vary")
    parser.add_argument("--processes", type=int, default=1)
    arguments = parser.parse_args()
    if not (paths := [path for pattern in arguments.days for path in sorted(arguments.folder.glob(pattern))]):
        sys.exit(f"{arguments.folder} has no day named {' or '.join(arguments.days)}.")
    columns = "Day | Way | Cost | Against kept | Waiting min | Calls an hour | Site calls an order"
    print(f"| {columns} | Driver calls an hour | No plan |\n" + "|---" * 9 + "|")
    days = []
    with ProcessPoolExecutor(arguments.processes) as pool:
        for path, results in zip(paths, pool.map(partial(every_way, arguments=arguments), paths), strict=True):
            days.append(results)
            print("\n".join(rows(path.stem, results, arguments.seeds)), flush=True)
    print("\n".join(rows("All", {way: total([day[way] for day in days]) for way in days[0]}, arguments.seeds)))


if __name__ == "__main__":
    main()
