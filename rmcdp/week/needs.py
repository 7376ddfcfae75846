"""What a day's orders ask of the trucks, the bays and the pumps, by the quarter hour.

No plan is needed: every load is taken to come just when it is wanted, from the order's nearest plant, on a truck of the
usual size there. So the figures are estimates, and prove nothing about what a plan can do.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rmcdp.analysis.fleet.usage import HORIZON, CountByMinute, count_spans, trucks_in_service, trucks_in_use
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import derive
from rmcdp.dayfile.pours import pours_in, unsent_orders
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Order, Plant, Problem, Truck
from rmcdp.model.trip import Trip

QUARTER = 15
_QUARTERS_AN_HOUR = 4
_NO_PLAN = Plan("", "unknown")

ByQuarter = NDArray[np.int64]
Spell = tuple[int, int]
"""From one minute until another."""
Resource = Literal["trucks", "bay", "pumps"]


@dataclass(frozen=True)
class Need:
    """Trucks and pumps are counted at the busiest minute of each quarter hour. A bay's need is minutes of loading."""

    resource: Resource
    plant: str | None
    """None for the whole firm."""
    firm: ByQuarter
    with_will_calls: ByQuarter
    available: ByQuarter | None
    """None if there is no limit."""
    overbooked: list[Spell]
    overbooked_with_will_calls: list[Spell]

    def in_plan(self, plan: Plan) -> ByQuarter | None:
        """Count what a plan uses in the same way. For pumps it gives None."""
        loads = [load for load in plan.all_loads if self.plant in (None, load.plant)]
        if self.resource == "trucks":
            return _quarters(trucks_in_use(loads)).max(axis=1)
        if self.resource == "bay":
            return _quarters(count_spans((load.load_start, load.load_end) for load in loads)).sum(axis=1)
        return None


class _WishedPour(NamedTuple):
    firm: list[Trip]
    with_will_calls: list[Trip]
    pumps: tuple[int, ...]


def needs_of(day: Day) -> list[Need]:
    """List the needs of the whole fleet; then of each plant's trucks, if there are several; each bay; and the pumps."""
    problem = derive(_as_ordered(day))
    pours = list(_wished_pours(day, problem))
    firm = [trip for pour in pours for trip in pour.firm]
    expected = [trip for pour in pours for trip in pour.with_will_calls]
    needs = [_trucks(day, problem, None, firm, expected)]
    for index, plant in enumerate(problem.plants):
        from_here = [[trip for trip in trips if trip.plant == index] for trips in (firm, expected)]
        if len(problem.plants) > 1:
            needs.append(_trucks(day, problem, plant.name, *from_here))
        needs.append(_bay(plant, *from_here))
    return [*needs, _pumps(problem, pours)] if problem.pumps else needs


def _as_ordered(day: Day) -> Day:
    """The day before any load left, with its will-calls released."""
    sites = tuple(site.model_copy(update={"will_call": False}) if site.will_call else site for site in day.sites)
    return day.as_format_2().model_copy(
        update={"sites": sites, "now": None, "dispatched": (), "transfers": (), "pins": ()}
    )


def _wished_pours(day: Day, problem: Problem) -> Iterator[_WishedPour]:
    indexes = {order.name: index for index, order in enumerate(problem.orders)}
    unsent = unsent_orders(day)
    for sites in pours_in(day):
        expected = [indexes[site.name] for site in sites if site.name in indexes]
        if not expected:
            continue
        first = problem.orders[expected[0]]
        pour, due = _WishedPour([], [], first.pumps), first.requested
        for index in expected:
            trips = list(_wished_trips(problem, index, due))
            due = problem.orders[index].due_after(trips[-1])
            pour.with_will_calls.extend(trips)
            if problem.orders[index].name not in unsent:
                pour.firm.extend(trips)
        yield pour


def _wished_trips(problem: Problem, index: int, due: int) -> Iterator[Trip]:
    order = problem.orders[index]
    plant, left = order.plants[0], order.left
    truck = _usual_truck(problem, order, plant)
    shape = problem.shape(order, plant, truck, left)
    while left:
        if left < shape.volume:
            shape = problem.shape(order, plant, truck, left)
        yield shape.trip(index, plant, 0, shape.last_start(due), due)
        left, due = left - shape.volume, due + shape.pace


def _usual_truck(problem: Problem, order: Order, plant: int) -> Truck:
    """The one of middle size among those that may serve the order, from the plant's own if it has any."""
    allowed = problem.trucks if order.trucks is None else [problem.trucks[index] for index in order.trucks]
    trucks = [truck for truck in allowed if truck.home == plant] or allowed
    return sorted(trucks, key=lambda truck: truck.capacity)[len(trucks) // 2]


def _trucks(day: Day, problem: Problem, plant: str | None, firm: Sequence[Trip], expected: Sequence[Trip]) -> Need:
    def at_work(trips: Sequence[Trip]) -> CountByMinute:
        return count_spans((trip.load_start, problem.back_at_own_plant(trip)) for trip in trips)

    needed, available = (at_work(firm), at_work(expected)), trucks_in_service(day, _NO_PLAN, plant)
    peaks = [_quarters(counts).max(axis=1) for counts in needed]
    if available is None:
        return Need("trucks", plant, peaks[0], peaks[1], None, [], [])
    short = [_spells(_quarters(counts > available).any(axis=1)) for counts in needed]
    return Need("trucks", plant, peaks[0], peaks[1], _quarters(available).min(axis=1), short[0], short[1])


def _bay(plant: Plant, firm: Sequence[Trip], expected: Sequence[Trip]) -> Need:
    is_open = count_spans([(plant.opens, plant.closes)]) * (count_spans(plant.stops) == 0)
    available = _quarters(is_open).sum(axis=1)
    needed = [
        _quarters(count_spans((trip.load_start, trip.load_end) for trip in trips)).sum(axis=1)
        for trips in (firm, expected)
    ]
    # A short rush only makes a short queue, so a bay is judged by whole hours.
    excess = [(minutes - available).reshape(-1, _QUARTERS_AN_HOUR).sum(axis=1) for minutes in needed]
    short = [_spells(np.repeat(hours > 0, _QUARTERS_AN_HOUR)) for hours in excess]
    return Need("bay", plant.name, needed[0], needed[1], available, short[0], short[1])


def _pumps(problem: Problem, pours: Sequence[_WishedPour]) -> Need:
    hours = np.array([count_spans([(pump.start, pump.until)]) for pump in problem.pumps])
    firm = _pump_jobs(problem, hours, ((pour.pumps, pour.firm) for pour in pours))
    expected = _pump_jobs(problem, hours, ((pour.pumps, pour.with_will_calls) for pour in pours))
    peaks = [_quarters(jobs.sum(axis=0)).max(axis=1) for jobs in (firm, expected)]
    # Two pours may ask for the same pump while another stands idle.
    short = [_spells(_quarters((jobs > hours).any(axis=0)).any(axis=1)) for jobs in (firm, expected)]
    return Need("pumps", None, peaks[0], peaks[1], _quarters(hours.sum(axis=0)).min(axis=1), short[0], short[1])


def _pump_jobs(
    problem: Problem, hours: NDArray[np.int64], pours: Iterable[tuple[tuple[int, ...], list[Trip]]]
) -> NDArray[np.int64]:
    """Count each pump's pours by the minute. Pours with the least choice go first, each to its least taken pump."""
    jobs = np.zeros((len(problem.pumps), HORIZON), np.int64)
    pumped = [(pumps, trips) for pumps, trips in pours if pumps and trips]
    for pumps, trips in sorted(pumped, key=lambda pour: (len(pour[0]), pour[1][0].unload_start)):
        options = [problem.pumps[pump].job(pump, trips) for pump in pumps]
        minutes = {job.pump: slice(max(0, job.start), job.end) for job in options}
        clashes = {pump: np.sum(jobs[pump, span] >= hours[pump, span]) for pump, span in minutes.items()}
        chosen = min(clashes, key=clashes.__getitem__)
        jobs[chosen, minutes[chosen]] += 1
    return jobs


def _quarters(by_minute: ArrayLike) -> NDArray[np.int64]:
    """One row for each quarter hour."""
    return np.asarray(by_minute, np.int64).reshape(-1, QUARTER)


def _spells(is_short: ArrayLike) -> list[Spell]:
    """Join the marked quarter hours that follow each other."""
    runs = groupby(enumerate(np.flatnonzero(is_short).tolist()), key=lambda pair: pair[1] - pair[0])
    quarters = ([quarter for _, quarter in run] for _, run in runs)
    return [(run[0] * QUARTER, (run[-1] + 1) * QUARTER) for run in quarters]
