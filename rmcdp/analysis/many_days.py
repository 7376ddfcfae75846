"""The gain, the trucks needed and each fleet's cost over several days."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import ceil
from statistics import mean
from typing import Any, TypeVar

from rmcdp.analysis.changes import AS_TODAY, Changes
from rmcdp.analysis.compare import Gain, gain_of
from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.fleet import spread
from rmcdp.analysis.money import Rates, bill
from rmcdp.analysis.sliders import SLIDERS, trucks_wanted
from rmcdp.analysis.sweep import Point
from rmcdp.analysis.trucks import fleet_size
from rmcdp.analysis.whatif import WhatIf
from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.formats import upgrade
from rmcdp.model.plan import Plan
from rmcdp.model.validate import edited

MOST_DAYS = 400
_FLEETS = 8
_Number = TypeVar("_Number", int, float)


@dataclass(frozen=True)
class DayResult:
    name: str
    day: Day
    gain: Gain | None
    """With the day's own fleet; None where that has no plan."""
    needed: int | None
    """The fewest trucks that do as well as any number; None where no fleet has a plan."""
    reason: str | None
    fleets: Mapping[int, Point]

    def to_json(self, rates: Rates) -> dict[str, Any]:
        gain, plan = self.gain, self.gain and self.gain.plan.to_json()
        return {
            "name": self.name,
            **{
                field: plan[field] if plan else None for field in ("cost", "waiting_minutes", "trucks_used", "declined")
            },
            "gain": gain and gain.cost,
            "gain_minutes": gain and gain.minutes,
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
    money: tuple[float, ...]
    """Likewise; empty unless the rates are complete."""

    @property
    def mean_money(self) -> float | None:
        """None unless every day counts in it."""
        return mean(self.money) if self.money and not self.no_plan else None

    def to_json(self) -> dict[str, Any]:
        return {
            "trucks": self.trucks,
            "days_covered": self.covered,
            "days_with_no_plan": self.no_plan,
            "waiting_minutes": list(self.waiting),
            "orders_declined": self.declined,
            "mean_money": self.mean_money,
        }


@dataclass(frozen=True)
class ManyDays:
    days: tuple[DayResult, ...]
    planned: int
    """How many days there will be in the end."""
    share_done: float

    @property
    def plannable(self) -> list[DayResult]:
        return [day for day in self.days if day.needed is not None]

    def trucks_covering(self, share: float) -> int | None:
        return percentile([day.needed or 0 for day in self.plannable], share) if self.plannable else None

    def fleets(self, rates: Rates) -> list[FleetResult]:
        """Those that were tried on every day that can be planned at all."""
        days = self.plannable
        sizes = sorted(set.intersection(*(set(day.fleets) for day in days))) if days else []
        return [_fleet_result(size, days, rates) for size in sizes]


def _fleet_result(size: int, days: list[DayResult], rates: Rates) -> FleetResult:
    points = [day.fleets[size] for day in days if day.fleets[size].plan.found]
    return FleetResult(
        trucks=size,
        covered=sum((day.needed or 0) <= size for day in days),
        no_plan=len(days) - len(points),
        waiting=tuple(point.plan.waiting_minutes for point in points),
        declined=sum(len(point.plan.declined) for point in points),
        money=tuple(bill(point.day, point.plan, rates).total for point in points if rates.complete),
    )


def percentile(values: Sequence[_Number], share: float) -> _Number:
    """The least of the values that at least this share of them do not pass."""
    return sorted(values)[max(0, ceil(round(share * len(values), 9)) - 1)]


def from_the_start(day: Day) -> Day:
    """The orders as they ended up, with nothing loaded, pinned or broken down."""
    general = upgrade(day)
    if day.now is None and not (day.dispatched or general.pins or general.trucks_out or general.transfers):
        return day
    sites = [site.to_json() | {"paused_until": None} for site in general.sites]
    return edited(day, now=None, dispatched=[], pins=[], trucks_out=[], transfers=[], sites=sites)


def study_days(
    days: Mapping[str, Day], effort: Effort, fleets: Sequence[float] = (), should_stop: ShouldStop = never
) -> Iterator[ManyDays]:
    """The result so far, after each day: first with its own and an ample fleet, then with each fleet to be tried."""
    if len(days) > MOST_DAYS:
        raise InputError(f"That is {len(days):,} days; at most {MOST_DAYS} can be studied at once.")
    for size in fleets:
        SLIDERS["trucks"].at(size)
    studies = {name: _Study(name, day, effort, should_stop) for name, day in days.items()}
    results: dict[str, DayResult] = {}

    def each(work: Callable[[_Study], None], begun: float, share: float) -> Iterator[ManyDays]:
        for done, (name, study) in enumerate(studies.items(), 1):
            work(study)
            if should_stop():
                return
            results[name] = study.result()
            yield ManyDays(tuple(results.values()), len(days), begun + share * done / len(days))

    yield from each(_Study.begin, 0, 0.25)
    sizes = [int(size) for size in fleets] or _fleets_around([own.needed for own in results.values() if own.needed])
    yield from each(lambda study: study.try_fleets(sizes), 0.25, 0.75)


def _fleets_around(needed: list[int]) -> list[int]:
    if not needed:
        return []
    fewest = max(1, min(percentile(needed, 0.25), max(needed) - 3) - 1)
    return spread(fewest, max(needed), percentile(needed, 0.9), _FLEETS)


class _Study:
    def __init__(self, name: str, day: Day, effort: Effort, should_stop: ShouldStop) -> None:
        self.name, self.typed, self.effort, self.should_stop = name, day, effort, should_stop
        self.sizes: list[int] = []
        self.ample = 0

    def begin(self) -> None:
        self.what_if = WhatIf(from_the_start(self.typed))
        self.what_if.solve(AS_TODAY, self.effort, self.should_stop)
        self.ample = max(trucks_wanted(self.what_if.day), fleet_size(self.what_if.day) or 0)
        # Trucks are added until some stay parked.
        for _ in range(4):
            self.ample += max(3, self.ample // 4)
            plan = self._solve(self.ample)
            if plan.found and plan.trucks_used < self.ample - 1:
                break

    def try_fleets(self, sizes: Sequence[int]) -> None:
        self.sizes = list(sizes)
        for size in sorted(sizes, reverse=True):
            self._solve(size)

    def _solve(self, trucks: int) -> Plan:
        return self.what_if.solve(Changes(trucks=trucks), self.effort, self.should_stop)

    def result(self) -> DayResult:
        what_if, today = self.what_if, self.what_if.best_known()
        points = {size: Point(size, what_if.solver, *what_if.known(Changes(trucks=size))) for size in self.sizes}
        ample = what_if.best_known(Changes(trucks=self.ample))
        plans = [own for own in (today, ample, *(point.plan for point in points.values())) if own.found]
        best = min(plans, key=lambda plan: plan.rank, default=None)
        result = DayResult(self.name, what_if.day, None, None, today.reason, points)
        if best is None:
            return result
        return replace(result, gain=gain_of(what_if.day, today) if today.found else None, needed=best.trucks_used)
