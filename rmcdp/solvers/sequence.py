"""The paper's view of a day as a sequence of loads: how many there are, and the score of a typed one."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import factorial, prod

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.checker import broken_rules
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import Fault, InputError, counted
from rmcdp.model.features import YARD_FEATURES, Feature, Scope
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Order, Problem, Trip
from rmcdp.solvers.construct.back_to_back import back_to_back, most_at_once, with_trucks

SCOPE = Scope(supports=YARD_FEATURES - {Feature.SEVERAL_PLANTS})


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
    """Of the waiting alone, unless it is a lawful plan."""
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


def why_no_sequence(day: Day) -> str | None:
    """Says why a loading order does not make a plan of this day, or returns None where it does."""
    problem = derive(day)
    if len(problem.plants) > 1:
        return "A typed loading order needs a day with one plant: it cannot say which plant loads what."
    if len({(truck.capacity, truck.unload) for truck in problem.trucks}) > 1:
        return "A typed loading order needs trucks that are all alike: here the loads depend on the trucks sent."
    if missing := SCOPE.missing(problem):
        return f"A typed loading order cannot plan a day with {missing[0].value}."
    return None


def truck_ceiling(day: Day) -> int | None:
    """Counts the trucks that keep the bay busy if each round trip takes twice the setting time: the paper's (6)."""
    problem = derive(day)
    loading = problem.plants[0].loading(problem.trucks[0].capacity)
    return -(-2 * day.setting_minutes // loading) if loading and not why_no_sequence(day) else None


def load_counts(day: Day) -> dict[str, int]:
    """Returns the loads that each order has still to get, on the largest trucks."""
    problem = derive(day)
    largest = max(truck.capacity for truck in problem.trucks)
    return {order.name: -(-order.left // min(largest, order.load_size)) for order in problem.orders if order.left}


def sequence_count(day: Day) -> int:
    """Counts the orders in which the loads could be loaded: the paper's (7). It can have 5,000 digits."""
    loads = load_counts(day).values()
    return factorial(sum(loads)) // prod(factorial(count) for count in loads)


def sequence_of(day: Day, plan: Plan) -> list[int]:
    """Returns the plan's loading order as `parse_sequence` reads it: each site by its row in the day, from 1."""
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
    """Loads back to back in this order, with as many trucks as it takes.

    It scores that by the paper's (10), (13) and (14).

    `sites` names the site of each load still to plan. Raises `InputError` if a site has too few or too many.
    """
    if reason := why_no_sequence(day):
        raise InputError(reason)
    problem = derive(day)
    _check_counts(day, problem, sites)
    pours: list[list[Trip]] = [[] for _ in problem.orders]
    loads, trips = [], []
    for trip in (*(trip for order in problem.orders for trip in order.made), *back_to_back(problem, sites)):
        loads.append(_scored(problem.orders[trip.order], pours[trip.order], trip))
        pours[trip.order].append(trip)
        trips.append(trip)
    new = [(trip, load) for trip, load in zip(trips, loads, strict=True) if not trip.dispatched]
    trucks_needed = most_at_once(problem, [trip for trip, _ in new])
    faults = list(_faults(problem, new, trucks_needed))
    plan = None
    if not faults:
        assigned = with_trucks(problem, [trip for trip, _ in new])
        if assigned is None:
            faults = ["No truck is free for every load: some are out of service."]
        elif not (faults := [re.sub(r"^R\d ", "", fault) for fault in broken_rules(problem, assigned)]):
            plan = plan_from_trips(problem, assigned, "sequence")
    weighted = sum(problem.costs.weighted_waiting(*served) for served in zip(problem.orders, pours, strict=True))
    cost = plan.cost if plan else problem.costs.total(weighted_waiting=weighted)
    waiting = sum(load.waited for load in loads)
    return Score(tuple(load for _, load in new), cost, waiting, trucks_needed, tuple(faults), plan)


def _check_counts(day: Day, problem: Problem, sites: Sequence[str]) -> None:
    typed, wanted = Counter(sites), Counter(load_counts(day))
    for order in problem.orders:
        if order.decline_cost is not None and not typed[order.name]:
            del wanted[order.name]
    if typed != wanted:
        raise InputError(
            Fault(f"{name} has {counted(wanted[name], 'load')} to plan, but is named {counted(typed[name], 'time')}.")
            for name in wanted | typed
            if typed[name] != wanted[name]
        )


def _scored(order: Order, earlier: list[Trip], trip: Trip) -> ScoredLoad:
    late = trip.arrive - order.due_after(earlier[-1] if earlier else None)
    if trip.dispatched:
        late += trip.standing
    cold_joint = bool(earlier) and trip.unload_start - earlier[-1].unload_start > order.limits.max_gap
    times = trip.load_start, trip.arrive, max(0, late), max(0, -late)
    return ScoredLoad(order.name, len(earlier) + 1, *times, cold_joint)


def _faults(problem: Problem, new: list[tuple[Trip, ScoredLoad]], trucks_needed: int) -> Iterator[str]:
    for trip, load in new:
        order, truck = problem.orders[trip.order], f"{load.site}: load {load.number}, at {wall_clock(load.arrive)},"
        if load.queued > order.stand:
            yield f"{truck} comes {load.queued} min too soon and has to queue."
        if load.cold_joint:
            yield f"{truck} comes more than {order.limits.max_gap} min after the one before: a cold joint."
    closes = problem.plants[0].closes
    if late := sum(trip.load_end > closes for trip, _ in new):
        yield f"{counted(late, 'load')} would leave after the plant closes at {wall_clock(closes)}."
    if problem.fleet is not None and trucks_needed > problem.fleet:
        yield f"Loading back to back takes {trucks_needed} trucks, but the fleet has {problem.fleet}."
