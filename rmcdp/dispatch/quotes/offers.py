"""What a caller can be offered."""

from dataclasses import dataclass
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.pours import pour_with
from rmcdp.dispatch.replanning.calls import Call, Told, whom_in_words
from rmcdp.dispatch.replanning.same_trucks import on_planned_trucks
from rmcdp.model.assemble import plan_from_trips
from rmcdp.model.clock import clock
from rmcdp.model.faults import counted
from rmcdp.model.plan import Plan
from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import plan_of
from rmcdp.solvers.bounds.carried_bound import with_carried_bound
from rmcdp.solvers.bounds.lone_bound import lone_bound
from rmcdp.solvers.hints import hint_of
from rmcdp.solvers.truck_numbers import numbered


@dataclass(frozen=True)
class Offer:
    time: int
    """When the first truck is ready to unload."""
    day: Day
    """With the order, requested at `time`."""
    plan: Plan
    added_cost: int
    added_waiting: int
    own_idle: int
    """Minutes that the caller's own pour would stand between trucks."""
    delayed: tuple[tuple[str, int], ...]
    """The sites that would wait longer and by how many minutes, the worst first."""
    added_trucks: int
    added_driving: int
    counts_trucks: bool
    """Whether trucks and their minutes are part of the cost."""
    calls: tuple[Call, ...] = ()
    """Those that booking it adds to the call list. The caller is on the phone already."""

    @property
    def call_effect(self) -> str | None:
        """It is None until people have been told their times: before the day, and with no call-in sent."""
        if not people_know(self.day):
            return None
        return (
            f"Costs {counted(len(self.calls), 'call')}: {whom_in_words(self.calls)}."
            if self.calls
            else "Costs no call."
        )

    @property
    def plants(self) -> tuple[str, ...]:
        """Those that would load it."""
        return tuple(dict.fromkeys(load.plant for load in self.plan.deliveries[-1].loads))

    @property
    def truck_effect(self) -> str:
        trucks = counted(self.added_trucks, "more truck") if self.added_trucks > 0 else "no more trucks"
        driving = f"{self.added_driving:,} min more" if self.added_driving > 0 else "no more"
        return f"Takes {trucks} and {driving} driving."

    @property
    def effect(self) -> str:
        """Who would wait, as plain text."""
        named = ", ".join(f"{site} +{minutes} min" for site, minutes in self.delayed)
        others = f"Would wait longer: {named}." if named else "No other site waits longer."
        if self.own_idle:
            return f"{others} This pour stands {self.own_idle} min in all between trucks."
        return others if named else "Delays nobody."

    def against(self, wish: int) -> str:
        if self.time == wish:
            return "as wished"
        hours, minutes = divmod(abs(self.time - wish), 60)
        span = " ".join(part for part in (hours and f"{hours} h", minutes and f"{minutes} min") if part)
        return f"{span} {'later' if self.time > wish else 'earlier'}"

    def to_json(self) -> dict[str, Any]:
        return {
            "time": clock(self.time),
            "added_cost": self.added_cost,
            "added_waiting_minutes": self.added_waiting,
            "own_idle_minutes": self.own_idle,
            "plants": list(self.plants),
            "added_trucks": self.added_trucks,
            "added_driving_minutes": self.added_driving,
            "delayed": [{"site": site, "minutes": minutes} for site, minutes in self.delayed],
            "calls": [call.to_json() for call in self.calls],
            "plan": self.plan.to_json(),
        }


@dataclass(frozen=True)
class Quote:
    site: str
    wish: int
    base: Plan
    """The plan without the order, which the offers are measured against."""
    offers: tuple[Offer, ...] = ()
    """The nearest to the wish first."""
    reason: str | None = None
    """Why there is no offer."""

    def to_json(self) -> dict[str, Any]:
        return {
            "site": self.site,
            "wish": clock(self.wish),
            "base_cost": self.base.cost if self.base.found else None,
            "reason": self.reason,
            "offers": [offer.to_json() for offer in self.offers],
        }


def people_know(day: Day) -> bool:
    """Whether sites or drivers have been told the day's plan."""
    return present_minute(day) is not None or day.call_in is not None


def make_offer(day: Day, problem: Problem, schedule: Schedule, base: Plan, told: Told | None = None) -> Offer:
    """Describes a schedule as an offer to the caller.

    The order is the day's last, and is requested for the time at which its first truck begins to unload.

    told: what people last heard, if that is not `base`.
    """
    bound = lone_bound(problem)
    schedule = Schedule(problem, schedule.trips)
    planned = hint_of(problem, base.loads)
    trips = on_planned_trucks(Schedule(problem, numbered(schedule, planned)), planned)
    plan = plan_from_trips(problem, trips, base.solver, bound)
    if not people_know(day) and plan.trucks_used > base.trucks_used:
        plan = min(plan, plan_of(schedule, base.solver, bound), key=lambda plan: plan.trucks_used)
    without_it = day.model_copy(update={"sites": day.sites[:-1]})
    plan = with_carried_bound(without_it, base, day, plan)
    told = told or Told.of(base)
    caller = pour_with(day, day.sites[-1].name)[0].name
    listed = {caller, *(call.who for calls in told.call_list(without_it, base) for call in calls)}
    *others, added = plan.deliveries
    waited = {old.site: old.waiting_minutes for old in base.deliveries}
    longer = [(new.site, new.waiting_minutes - waited[new.site]) for new in others if new.site in waited]
    # If the others gain on balance, they could have done so without the order: that is not its merit.
    return Offer(
        time=added.loads[0].unload_start,
        day=day,
        plan=plan,
        added_cost=max(added.cost, plan.cost - base.cost),
        added_waiting=max(added.waiting_minutes, plan.waiting_minutes - base.waiting_minutes),
        own_idle=added.idle_minutes,
        delayed=tuple(sorted(((site, more) for site, more in longer if more > 0), key=lambda pair: -pair[1])),
        added_trucks=plan.trucks_used - base.trucks_used,
        added_driving=plan.driving_minutes - base.driving_minutes,
        counts_trucks=problem.costs.counts_trucks,
        calls=tuple(call for calls in told.call_list(day, plan) for call in calls if call.who not in listed),
    )
