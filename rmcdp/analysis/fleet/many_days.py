"""The gain, the trucks needed and each fleet's cost over several days."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import Any, TypeVar

from rmcdp.analysis.compare import Gain, gain_of, road_gain_json
from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.fleet.advice import spread
from rmcdp.analysis.fleet.trucks import count_trucks
from rmcdp.analysis.money import Bill, Quantities, Rates, mean_bill, quantities_of
from rmcdp.analysis.what_if.changes import AS_TODAY, Changes
from rmcdp.analysis.what_if.effect import luck
from rmcdp.analysis.what_if.sliders import SLIDERS, trucks_wanted
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.validate import edited
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan

MOST_DAYS = 1000
"""While it is studied, a day of 50 orders takes about 2 MB."""
MOST_DAYS_SHARE = 0.9
_FLEETS = 6
_Number = TypeVar("_Number", int, float)


@dataclass(frozen=True)
class PlanFigures:
    """All that is kept of a plan, so that the result of hundreds of days is small and quick to show."""

    trucks_used: int
    orders_declined: int
    quantities: Quantities


@dataclass(frozen=True)
class DayResult:
    name: str
    day: Day
    gain: Gain | None
    """With the day's own fleet; None where that has no plan."""
    needed: int | None
    """The fewest trucks that do as well as any number; None where no fleet has a plan."""
    reason: str | None
    plans: tuple[PlanFigures, ...]
    """All that were found, with any fleet, the best first."""
    is_impossible: bool = False
    """Whether its own fleet is proved to have no plan."""

    def with_trucks(self, trucks: int) -> PlanFigures | None:
        """Returns the best plan that uses no more."""
        return next((plan for plan in self.plans if plan.trucks_used <= trucks), None)

    def to_json(self, rates: Rates) -> dict[str, Any]:
        gain, plan = self.gain, self.gain and self.gain.plan.to_json()
        return {
            "name": self.name,
            **{
                field: plan[field] if plan else None for field in ("cost", "waiting_minutes", "trucks_used", "declined")
            },
            "gain": gain and gain.cost,
            "gain_minutes": gain and gain.minutes,
            **road_gain_json(self.day, gain),
            "gain_money": gain and gain.money(rates),
            "trucks_needed": self.needed,
            "reason": self.reason,
        }


@dataclass(frozen=True)
class FleetResult:
    trucks: int
    covered: int
    """Days on which no larger fleet does better."""
    no_plan: int
    waiting: tuple[int, ...]
    """Minutes, on each day that has a plan."""
    declined: int
    bills: tuple[Bill, ...]
    """Likewise; empty unless the rates are complete."""

    @property
    def mean_bill(self) -> Bill | None:
        """None unless every day counts in it."""
        return mean_bill(self.bills) if self.bills and not self.no_plan else None

    def to_json(self) -> dict[str, Any]:
        return {
            "trucks": self.trucks,
            "days_covered": self.covered,
            "days_with_no_plan": self.no_plan,
            "waiting_minutes": list(self.waiting),
            "orders_declined": self.declined,
            "mean_money": self.mean_bill.total if self.mean_bill else None,
        }


@dataclass(frozen=True)
class ManyDays:
    days: tuple[DayResult, ...]
    planned: int
    """How many days there will be in the end."""
    share_done: float
    sizes: tuple[int, ...] = ()
    """The fleets that were tried on every day."""

    @property
    def plannable(self) -> list[DayResult]:
        return [day for day in self.days if day.needed is not None]

    def trucks_covering(self, share: float) -> int | None:
        return percentile([day.needed or 0 for day in self.plannable], share) if self.plannable else None

    def fleets(self, rates: Rates) -> list[FleetResult]:
        """Sums up each fleet over the days that can be planned at all."""
        return [_fleet_result(size, self.plannable, rates) for size in self.sizes if self.plannable]


def _fleet_result(size: int, days: list[DayResult], rates: Rates) -> FleetResult:
    plans = [plan for day in days if (plan := day.with_trucks(size))]
    return FleetResult(
        trucks=size,
        covered=sum((day.needed or 0) <= size for day in days),
        no_plan=len(days) - len(plans),
        waiting=tuple(plan.quantities.waiting_minutes for plan in plans),
        declined=sum(plan.orders_declined for plan in plans),
        bills=tuple(plan.quantities.bill(rates) for plan in plans if rates.complete),
    )


def percentile(values: Sequence[_Number], share: float) -> _Number:
    """Returns the least of the values that at least this share of them do not pass."""
    return sorted(values)[max(0, ceil(round(share * len(values), 9)) - 1)]


def from_the_start(day: Day) -> Day:
    """Returns the orders as they ended up, with nothing loaded, pinned or broken down and no driver called in."""
    if day.now is None and not (day.dispatched or day.pins or day.trucks_out or day.transfers or day.call_in):
        return day
    sites = [site.to_json() | {"paused_until": None} for site in day.sites]
    return edited(day, now=None, dispatched=[], pins=[], trucks_out=[], transfers=[], call_in=None, sites=sites)


def study_days(
    days: Mapping[str, Day], effort: Effort, fleets: Sequence[float] = (), should_stop: ShouldStop = never
) -> Iterator[ManyDays]:
    """Yields the result so far after each day.

    Days are planned first with their own and an ample fleet, then with each fleet to be tried.
    """
    if len(days) > MOST_DAYS:
        raise InputError(f"That is {len(days):,} days; at most {MOST_DAYS:,} can be studied at once.")
    for size in fleets:
        SLIDERS["trucks"].at(size)
    studies = {name: _Study(name, day, effort, should_stop) for name, day in days.items()}
    results: dict[str, DayResult] = {}

    def each(work: Callable[[_Study], None], begun: float, end: float) -> Iterator[ManyDays]:
        for done, (name, study) in enumerate(studies.items(), 1):
            work(study)
            if should_stop():
                return
            results[name] = study.result()
            yield so_far(begun + (end - begun) * done / len(days))

    def so_far(share: float) -> ManyDays:
        return ManyDays(tuple(results.values()), len(days), share, tuple(sorted(tried)))

    tried: set[int] = set()
    yield from each(_Study.begin, 0, 0.25)
    sizes = {int(size) for size in fleets} or set(
        _fleets_around([result.needed for result in results.values() if result.needed])
    )
    for begun, end in ((0.25, 0.85), (0.85, 0.93), (0.93, 0.99)):
        yield from each(partial(_Study.try_fleets, sizes=sizes), begun, end)
        if should_stop():
            return
        tried |= sizes
        # Those searches may have changed the fleets that the answer names.
        named = (so_far(end).trucks_covering(share) for share in (0.5, MOST_DAYS_SHARE, 1))
        sizes = set() if fleets else set(filter(None, named)) - tried
    # The table has a row for every fleet that the answer names.
    tried |= sizes
    yield so_far(1)


def _fleets_around(needed: list[int]) -> list[int]:
    if not needed:
        return []
    fewest = max(1, min(percentile(needed, 0.25), max(needed) - 3) - 1)
    return spread(fewest, max(needed), percentile(needed, MOST_DAYS_SHARE), _FLEETS)


class _Study:
    def __init__(self, name: str, day: Day, effort: Effort, should_stop: ShouldStop) -> None:
        self.name, self.typed, self.effort, self.should_stop = name, day, effort, should_stop
        self.tried: set[int] = set()

    def begin(self) -> None:
        self.what_if = WhatIf(from_the_start(self.typed))
        self.what_if.solve(AS_TODAY, self.effort, self.should_stop)
        ample = max(trucks_wanted(self.what_if.day), count_trucks(self.what_if.day) or 0)
        # Trucks are added until some stay parked.
        for _ in range(4):
            ample += max(3, ample // 4)
            plan = self._solve(ample)
            if plan.found and plan.trucks_used < ample - 1:
                break

    def try_fleets(self, sizes: Iterable[int]) -> None:
        for size in sorted(sizes, reverse=True):
            self._solve(size)

    def _solve(self, trucks: int) -> Plan:
        self.tried.add(trucks)
        return self.what_if.solve(Changes(trucks=trucks), self.effort, self.should_stop)

    def result(self) -> DayResult:
        what_if, today = self.what_if, self.what_if.best_known()
        known = (what_if.known(changes) for changes in (AS_TODAY, *(Changes(trucks=size) for size in self.tried)))
        found = sorted(((plan, day) for plan, day in known if plan.found), key=lambda pair: pair[0].rank)
        plans = tuple(
            PlanFigures(plan.trucks_used, len(plan.declined), quantities_of(day, plan)) for plan, day in found
        )
        # On the road one more truck nearly always gains a little.
        rivals = [plan for plan, _ in (found if what_if.day.spread else found[:1])]
        as_good = (plan for plan in rivals if plan.likely_cost - rivals[0].likely_cost <= luck(plan))
        needed = min((plan.trucks_used for plan in as_good), default=None)
        gain = gain_of(what_if.day, today) if today.found else None
        return DayResult(self.name, what_if.day, gain, needed, today.reason, plans, today.status == "infeasible")
