"""What a change does: today's plan beside the changed one."""

from dataclasses import dataclass

from rmcdp.analysis.measure import Measure, is_judged_on_the_road, is_proved_best, judged_cost, measure_of
from rmcdp.analysis.what_if.changes import Changes
from rmcdp.dayfile.day import Day
from rmcdp.model.plan import Delivery, Plan

NOISE = 0.05
"""The share of the cost of waiting by which two searches of one day may differ."""
TRUCK_NOISE = 0.005
"""The same for the cost of trucks, most of which no plan can avoid."""


def luck(plan: Plan) -> float:
    """Returns how much another search might take off this plan's cost by chance. On paper, none passes the bound."""
    noise = NOISE * (plan.likely_cost - plan.truck_cost) + TRUCK_NOISE * plan.truck_cost
    return noise if is_judged_on_the_road(plan) else min(plan.cost - plan.lower_bound, noise)


def is_settled(plan: Plan) -> bool:
    """Whether no search could do better."""
    return plan.status == "infeasible" or is_proved_best(plan)


@dataclass(frozen=True)
class SiteEffect:
    site: str
    before: Delivery | None
    after: Delivery | None
    """None for an order that is on hold or declined."""

    @property
    def minutes(self) -> tuple[int, int]:
        """Of waiting, before and after."""
        return self.before.waiting_minutes if self.before else 0, self.after.waiting_minutes if self.after else 0

    @property
    def change(self) -> int:
        """Minutes more waiting; negative is a gain."""
        return self.minutes[1] - self.minutes[0]


def site_effects(before: Plan, after: Plan) -> list[SiteEffect]:
    """Lists what each site gains or loses, the greatest change first."""
    old, new = ({delivery.site: delivery for delivery in plan.deliveries} for plan in (before, after))
    effects = (SiteEffect(site, old.get(site), new.get(site)) for site in old | new)
    return sorted(effects, key=lambda effect: -abs(effect.change))


@dataclass(frozen=True)
class Effect:
    day: Day
    changes: Changes
    before: Plan
    changed_day: Day | None
    """None where the changes make no valid day; `after.reason` then says why."""
    after: Plan

    @property
    def measure(self) -> Measure:
        return measure_of(self.day, self.changed_day or self.day)

    @property
    def change(self) -> int | None:
        """In cost; None unless both days have a plan."""
        return judged_cost(self.after) - judged_cost(self.before) if self.before.found and self.after.found else None

    @property
    def is_exact(self) -> bool:
        """Whether no further search could change it."""
        return self.changed_day is None or (is_settled(self.before) and is_settled(self.after))

    @property
    def sites(self) -> list[SiteEffect]:
        return site_effects(self.before, self.after)
