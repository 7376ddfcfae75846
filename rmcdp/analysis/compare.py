"""Every solver on the same day, and the gain over taking the orders as they were booked."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import log10
from typing import Any

from rmcdp.analysis.effect import is_weighted
from rmcdp.analysis.money import Rates, truck_hours
from rmcdp.analysis.whatif import Effort
from rmcdp.model.day import Day
from rmcdp.model.plan import Delivery, Plan
from rmcdp.solvers.api import solve
from rmcdp.solvers.registry import SOLVERS

BASELINE = "booked"
BASELINE_NOTE = (
    "“As booked” is a computed baseline: whole pours placed first come, first served by requested time. "
    "It is not a record of what your dispatchers do, who may well do better."
)


def run_solvers(day: Day, effort: Effort, should_stop: Callable[[], bool] = lambda: False) -> Iterator[Plan]:
    """Each on its own, with no plan to start from; the baseline first."""
    for solver in dict.fromkeys([BASELINE, "greedy", *SOLVERS]):
        plan = solve(day, solver, effort.seconds, effort.seed, iterations=effort.iterations, should_stop=should_stop)
        if should_stop():
            return
        yield plan


def best_bound(plans: Iterable[Plan]) -> int:
    return max((plan.lower_bound for plan in plans), default=0)


def best_plan(plans: Iterable[Plan]) -> Plan | None:
    """On a tie, the one that knows most about itself."""
    return min((plan for plan in plans if plan.found), key=lambda plan: (plan.cost, -plan.lower_bound), default=None)


def ratio(plan: Plan, bound: int) -> float | None:
    """The cost as a multiple of the bound; 1 is proved best. None with no plan, or nothing to divide by."""
    if not plan.found or (plan.cost and not bound):
        return None
    return plan.cost / bound if bound else 1.0


def worst_site(plan: Plan) -> Delivery | None:
    """None where nobody waits."""
    waiting = (delivery for delivery in plan.deliveries if delivery.waiting_minutes)
    return max(waiting, key=lambda delivery: delivery.waiting_minutes, default=None)


def standing(plan: Plan, bound: int) -> str:
    if not plan.found:
        return "no plan exists" if plan.status == "infeasible" else "found no plan"
    return "proved best" if plan.cost == bound else "lawful plan"


def failures(plans: Mapping[str, Plan]) -> list[str]:
    """Why solvers, by their labels, have no plan; each reason once."""
    labels = defaultdict(list)
    for label, plan in plans.items():
        if not plan.found:
            labels[plan.reason].append(label)
    return [f"{', '.join(names)}: no plan. {reason}" for reason, names in labels.items()]


def row_json(plan: Plan, bound: int) -> dict[str, Any]:
    fields = ("solver", "status", "cost", "waiting_minutes", "lower_bound", "trucks_used", "seconds", "reason")
    full, worst, times = plan.to_json(), worst_site(plan), ratio(plan, bound)
    return {field: full[field] for field in fields} | {
        "worst_site": worst.site if worst else None,
        "worst_site_minutes": worst.waiting_minutes if worst else None,
        "ratio_to_bound": None if times is None else round(times, 4),
    }


@dataclass(frozen=True)
class Gain:
    """Of a plan over the baseline."""

    day: Day
    plan: Plan
    booked: Plan

    @property
    def minutes(self) -> int | None:
        return self.booked.waiting_minutes - self.plan.waiting_minutes if self.booked.found else None

    def money(self, rates: Rates) -> float | None:
        """What the waiting saved is worth."""
        return None if self.minutes is None or rates.waiting_hour is None else rates.waiting_hour * self.minutes / 60

    @property
    def headline(self) -> str:
        if self.minutes is None:
            return "Taken as booked, the orders do not fit in the day. This plan serves them all."
        booked, planned = self.booked.waiting_minutes, self.plan.waiting_minutes
        if self.minutes == 0:
            return f"The same waiting as taking the orders as booked: {planned:,} min."
        direction = "less" if self.minutes > 0 else "more"
        return f"{abs(self.minutes):,} min {direction} waiting than as booked: {planned:,} min against {booked:,}."

    def details(self, rates: Rates) -> list[str]:
        if not self.booked.found:
            return []
        details = []
        if money := self.money(rates):
            details.append(f"At your rate, that {'saves' if money > 0 else 'costs'} {rates.show(abs(money))}.")
        if rates.truck_hour and (hours := self._truck_hours(self.booked) - self._truck_hours(self.plan)):
            amount = rates.show(abs(hours) * rates.truck_hour)
            details.append(
                f"The fleet works {abs(hours):,.1f} truck-hours {'less' if hours > 0 else 'more'}: {amount}."
            )
        if is_weighted(self.day):
            details.append(f"Weighted by priority and gap weight: {self.plan.cost:,} against {self.booked.cost:,}.")
        return details

    def _truck_hours(self, plan: Plan) -> float:
        return truck_hours(plan, self.day.plant.trucks or plan.trucks_used)


def gain_of(day: Day, plan: Plan) -> Gain:
    return Gain(day, plan, solve(day, BASELINE))


def large_number(count: int) -> str:
    if count < 10**18:
        return f"{count:,}"
    power = int(log10(count))
    return f"about {count * 10 // 10**power / 10} × 10" + str(power).translate(
        str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
    )
