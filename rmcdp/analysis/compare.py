"""Every solver on the same day, and the gain over taking the orders as they were booked."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from rmcdp.analysis.effort import Effort, ShouldStop, never
from rmcdp.analysis.measure import ROAD_FIELDS, Measure, judged_cost, judged_waiting, measure_of
from rmcdp.analysis.money import Bill, Quantities, Rates, quantities_of
from rmcdp.analysis.what_if.effect import SiteEffect, site_effects
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Delivery, Plan
from rmcdp.solvers.api import solve
from rmcdp.solvers.registry import SOLVERS, runnable

BASELINE = "booked"


def run_solvers(day: Day, effort: Effort, should_stop: ShouldStop = never) -> Iterator[Plan]:
    """Runs each solver with no plan to start from, the baseline first."""
    for solver in dict.fromkeys(map(runnable, [BASELINE, "greedy", *SOLVERS])):
        plan = solve(day, solver, effort.seconds, effort.seed, iterations=effort.iterations, should_stop=should_stop)
        if should_stop():
            return
        yield plan


def best_bound(plans: Iterable[Plan]) -> int:
    return max((plan.lower_bound for plan in plans), default=0)


def best_plan(plans: Iterable[Plan]) -> Plan | None:
    """Picks the cheapest plan, and on a tie the one with the highest lower bound."""
    found = (plan for plan in plans if plan.found)
    return min(found, key=lambda plan: (judged_cost(plan), -plan.lower_bound, plan.rank), default=None)


def ratio(plan: Plan, bound: int) -> float | None:
    """Returns the cost as a multiple of the bound; 1 is proved best. None with no plan, or nothing to divide by."""
    if not plan.found or (plan.cost and not bound):
        return None
    return plan.cost / bound if bound else 1.0


def worst_site(plan: Plan) -> Delivery | None:
    """Returns the site that waits longest, or None where nobody waits."""
    waiting = (delivery for delivery in plan.deliveries if delivery.waiting_minutes)
    return max(waiting, key=lambda delivery: delivery.waiting_minutes, default=None)


def row_json(plan: Plan, bound: int) -> dict[str, Any]:
    fields = ("solver", "status", "cost", "waiting_minutes", "lower_bound", "trucks_used", "seconds", "reason")
    full, worst, times = plan.to_json(), worst_site(plan), ratio(plan, bound)
    on_the_road = (field for field in ROAD_FIELDS if field in full)
    return {field: full[field] for field in (*fields, "note", "declined", *on_the_road)} | {
        "worst_site": worst.site if worst else None,
        "worst_site_minutes": worst.waiting_minutes if worst else None,
        "ratio_to_bound": None if times is None else round(times, 4),
    }


@dataclass(frozen=True)
class Gain:
    """Of a plan over the baseline for the same orders, plants and fleet."""

    day: Day
    plan: Plan
    booked: Plan

    @property
    def measure(self) -> Measure:
        return measure_of(self.day)

    @property
    def cost(self) -> int | None:
        return self.booked.cost - self.plan.cost if self.booked.found else None

    @property
    def minutes(self) -> int | None:
        """Of plain waiting."""
        return self.booked.waiting_minutes - self.plan.waiting_minutes if self.booked.found else None

    @property
    def judged_cost(self) -> int | None:
        """On the road if the day has a `spread`, and else the same as `cost`."""
        return judged_cost(self.booked) - judged_cost(self.plan) if self.booked.found else None

    @property
    def judged_minutes(self) -> int | None:
        return judged_waiting(self.booked) - judged_waiting(self.plan) if self.booked.found else None

    @property
    def sites(self) -> list[SiteEffect]:
        """Those that wait longest in either plan first."""
        return sorted(site_effects(self.booked, self.plan), key=lambda site: -max(site.minutes))

    def bills(self, rates: Rates) -> tuple[Bill, Bill]:
        """Returns the bills as booked and as planned."""
        booked, planned = self._quantities
        return booked.bill(rates), planned.bill(rates)

    @cached_property
    def _quantities(self) -> tuple[Quantities, Quantities]:
        return quantities_of(self.day, self.booked), quantities_of(self.day, self.plan)

    def money(self, rates: Rates) -> float | None:
        """Saved on whatever has a rate."""
        if not (self.booked.found and rates.given):
            return None
        booked, planned = self.bills(rates)
        return booked.total - planned.total


@lru_cache(maxsize=8)
def as_booked(day: Day) -> Plan:
    return solve(day, BASELINE)


def gain_of(day: Day, plan: Plan) -> Gain:
    return Gain(day, plan, as_booked(day))


def road_gain_json(day: Day, gain: Gain | None) -> dict[str, int | None]:
    """Gives the gain on the road, which is the one that money is counted on. A day with no `spread` has none."""
    if not day.spread:
        return {}
    return {
        "expected_gain": gain.judged_cost if gain else None,
        "expected_gain_minutes": gain.judged_minutes if gain else None,
    }
