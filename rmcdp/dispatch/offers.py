"""What a caller can be offered."""

from dataclasses import dataclass
from typing import Any

from rmcdp.model.clock import clock
from rmcdp.model.day import Day
from rmcdp.model.plan import Plan
from rmcdp.model.starts.assemble import plan_from_starts
from rmcdp.model.starts.problem import Problem, Starts
from rmcdp.model.starts.trucks import announced_trucks
from rmcdp.solvers.starts.placement import lone_bound


@dataclass(frozen=True)
class Offer:
    time: int
    """When the first truck arrives."""
    day: Day
    """With the order, requested at `time`."""
    plan: Plan
    added_cost: int
    added_waiting: int
    own_idle: int
    """Minutes that the caller's own pour would stand between trucks."""
    delayed: tuple[tuple[str, int], ...]
    """The sites that would wait longer and by how many minutes, the worst first."""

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
            "delayed": [{"site": site, "minutes": minutes} for site, minutes in self.delayed],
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


def make_offer(day: Day, problem: Problem, starts: Starts, base: Plan) -> Offer:
    """The order is the day's last, and is requested for the time at which its first truck arrives."""
    # One more order never makes a day cheaper, so the bound without it still holds.
    bound = max(base.lower_bound, lone_bound(problem))
    trucks = announced_trucks(base.loads)
    plan = plan_from_starts(problem, starts, base.solver, bound, trucks)
    if day.now is None:
        renumbered = plan_from_starts(problem, starts, base.solver, bound)
        plan = min(plan, renumbered, key=lambda plan: plan.trucks_used)
    *others, own = plan.deliveries
    waits = zip(others, base.deliveries, strict=True)
    longer = [(new.site, new.waiting_minutes - old.waiting_minutes) for new, old in waits]
    # If the others gain on balance, they could have done so without the order: that is not its merit.
    return Offer(
        time=own.loads[0].arrive,
        day=day,
        plan=plan,
        added_cost=max(own.cost, plan.cost - base.cost),
        added_waiting=max(own.waiting_minutes, plan.waiting_minutes - base.waiting_minutes),
        own_idle=own.idle_minutes,
        delayed=tuple(sorted(((site, more) for site, more in longer if more > 0), key=lambda pair: -pair[1])),
    )
