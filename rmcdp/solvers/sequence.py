"""The paper's view of a day as a sequence of loads: how many there are, and the score of a typed one."""

import csv
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import factorial, prod

from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.clock import END_OF_TIME, wall_clock
from rmcdp.model.day import Day
from rmcdp.model.faults import Fault, InputError, counted
from rmcdp.model.plan import Plan
from rmcdp.model.starts.assemble import plan_from_starts
from rmcdp.model.starts.problem import Order, Problem, derive
from rmcdp.model.starts.timing import loading_minutes


@dataclass(frozen=True)
class ScoredLoad:
    site: str
    number: int
    load_start: int
    arrive: int
    waited: int
    """Minutes that the site waited for this truck."""
    queued: int
    """Minutes that this truck came too soon."""
    cold_joint: bool


@dataclass(frozen=True)
class Score:
    loads: tuple[ScoredLoad, ...]
    cost: int
    waiting_minutes: int
    trucks_needed: int
    faults: tuple[str, ...]
    """Why this order is no lawful plan, in a dispatcher's words."""
    plan: Plan | None
    """The order as a plan, if it has no faults."""

    @property
    def queue_minutes(self) -> int:
        return sum(load.queued for load in self.loads)

    @property
    def broken_gaps(self) -> int:
        return sum(load.cold_joint for load in self.loads)


def truck_ceiling(day: Day) -> int:
    """The paper's (6): the trucks that keep the bay busy if each round trip takes twice the setting time."""
    return -(-2 * day.plant.setting_minutes // loading_minutes(day.plant))


def sequence_count(day: Day) -> int:
    """The paper's (7): the orders in which the loads still to plan could be loaded. It can have 5,000 digits."""
    loads = [pour.loads for pour in derive(day).pours]
    return factorial(sum(loads)) // prod(factorial(own) for own in loads)


def sequence_of(day: Day, plan: Plan) -> list[int]:
    """The plan's loading order as `parse_sequence` reads it: each site by its row in the day, from 1."""
    rows = {site.name: row for row, site in enumerate(day.sites, 1)}
    return [rows[load.site] for load in plan.loads if not load.dispatched]


def parse_sequence(day: Day, text: str) -> list[str]:
    """Site names from "1 2 1 2", "1,2,1,2" or "Mill, Quay, Mill". Digits are rows, unless only names fit them."""
    names = [site.name for site in day.sites]
    words = _words(text.strip().removeprefix("(").removesuffix(")") if _is_numbers(text) else text)
    rows = {str(row): name for row, name in enumerate(names, 1)}
    known = {name.strip().casefold(): name for name in names} | {name: name for name in names}
    known = known | rows if all(word in rows for word in words) else rows | known
    unknown = dict.fromkeys(word for word in words if word not in known and word.casefold() not in known)
    if unknown:
        mend = f"Type order numbers from 1 to {len(names)}, or site names with commas between them."
        raise InputError(Fault(f'"{word[:40]}" is not an order of this day. {mend}') for word in list(unknown)[:5])
    return [known.get(word) or known[word.casefold()] for word in words]


def _is_numbers(text: str) -> bool:
    return re.fullmatch(r"[0-9\s,;()]*", text) is not None


def _words(text: str) -> list[str]:
    if _is_numbers(text):
        return re.findall(r"[^\s,;]+", text)
    try:
        lines = list(csv.reader(text.splitlines(), skipinitialspace=True))
    except csv.Error:
        raise InputError("This cannot be read as a loading order. Type one such as 1, 2, 1, 2.") from None
    return [word.strip() for line in lines for word in line if word.strip()]


def score_sequence(day: Day, sites: Sequence[str]) -> Score:
    """The paper's (10), (13) and (14): load back to back in this order, with as many trucks as it takes.

    `sites` names the site of each load still to plan. Raises `InputError` if a site has too few or too many.
    """
    problem = derive(day)
    _check_counts(problem, sites)
    orders = {order.name: order for order in problem.orders}
    starts = {order.name: [trip.start for trip in order.made] for order in problem.orders}
    loads = []
    for site, start in zip(sites, _back_to_back(problem, len(sites)), strict=True):
        loads.append(_scored(orders[site], starts[site], start))
        starts[site].append(start)
    trucks_needed = _most_at_once(problem, [(load.load_start, orders[load.site].timing.trip) for load in loads])
    faults = tuple(_faults(problem, loads, trucks_needed))
    plan = None
    if not faults:
        new = tuple(tuple(starts[pour.name][-pour.loads :]) for pour in problem.pours)
        try:
            plan = plan_from_starts(problem, new, "sequence")
        except UnlawfulPlanError:
            faults = ("No truck is free for every load: some are out of service.",)
    return Score(
        loads=tuple(loads),
        cost=sum(order.cost(starts[name], problem.gap_weight) for name, order in orders.items()),
        waiting_minutes=sum(sum(order.waits(starts[name])) for name, order in orders.items()),
        trucks_needed=trucks_needed,
        faults=faults,
        plan=plan,
    )


def _check_counts(problem: Problem, sites: Sequence[str]) -> None:
    typed, wanted = Counter(sites), Counter({pour.name: pour.loads for pour in problem.pours})
    if typed != wanted:
        raise InputError(
            Fault(f"{name} has {counted(wanted[name], 'load')} to plan, but is named {counted(typed[name], 'time')}.")
            for name in wanted | typed
            if typed[name] != wanted[name]
        )


def _back_to_back(problem: Problem, loads: int) -> Iterator[int]:
    """Closing time is left aside here, so that an order that overruns it still gets a score."""
    slots, index = replace(problem, closes=END_OF_TIME).slots, 0
    for _ in range(loads):
        if index == len(slots):
            raise InputError(f"The bay cannot load {loads:,} trucks before the end of the next day, in any order.")
        yield slots[index]
        index = bisect_left(slots, slots[index] + problem.loading)


def _scored(order: Order, earlier: list[int], start: int) -> ScoredLoad:
    timing = order.timing
    late = start - (earlier[-1] + timing.spacing if earlier else order.requested - timing.lead)
    cold_joint = bool(earlier) and start - earlier[-1] > timing.max_gap
    return ScoredLoad(order.name, len(earlier) + 1, start, start + timing.lead, max(0, late), max(0, -late), cold_joint)


def _most_at_once(problem: Problem, new: list[tuple[int, int]]) -> int:
    """The most trucks on the road when one of the new (start, minutes) trips begins."""
    made = [(trip.start, trip.back - trip.start) for order in problem.orders for trip in order.made]
    return max((sum(start <= at < start + trip for start, trip in made + new) for at, _ in new), default=0)


def _faults(problem: Problem, loads: list[ScoredLoad], trucks_needed: int) -> Iterator[str]:
    limits = {order.name: order.timing.max_gap for order in problem.orders}
    for load in loads:
        truck = f"{load.site}: load {load.number}, at {wall_clock(load.arrive)},"
        if load.queued:
            yield f"{truck} comes {load.queued} min too soon and has to queue."
        if load.cold_joint:
            yield f"{truck} comes more than {limits[load.site]} min after the one before: a cold joint."
    if late := sum(load.load_start + problem.loading > problem.closes for load in loads):
        yield f"{counted(late, 'load')} would leave after the plant closes at {wall_clock(problem.closes)}."
    if problem.fleet is not None and trucks_needed > problem.fleet:
        yield f"Loading back to back takes {trucks_needed} trucks, but the fleet has {problem.fleet}."
