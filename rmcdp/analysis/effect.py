"""What a change does: today's plan beside the changed one, and that in words."""

from dataclasses import dataclass

from rmcdp.analysis.changes import Changes
from rmcdp.model.day import Day
from rmcdp.model.plan import Delivery, Plan


def is_weighted(day: Day) -> bool:
    """Whether a plan's cost can differ from its minutes of waiting."""
    return day.gap_weight > 1 or any(site.priority > 1 for site in day.sites)


def cost_name(*days: Day) -> str:
    return "weighted waiting" if any(map(is_weighted, days)) else "waiting"


@dataclass(frozen=True)
class SiteEffect:
    site: str
    before: Delivery | None
    after: Delivery | None
    """None for an order on hold."""

    @property
    def change(self) -> int:
        """Minutes more waiting; negative is a gain."""
        return (self.after.waiting_minutes if self.after else 0) - (self.before.waiting_minutes if self.before else 0)


@dataclass(frozen=True)
class Effect:
    day: Day
    changes: Changes
    before: Plan
    changed_day: Day | None
    """None where the changes make no valid day; `after.reason` then says why."""
    after: Plan

    @property
    def change(self) -> int | None:
        """In cost; None unless both days have a plan."""
        return self.after.cost - self.before.cost if self.before.found and self.after.found else None

    @property
    def is_exact(self) -> bool:
        """Whether no further search could change it."""
        return self.changed_day is None or {self.before.status, self.after.status} <= {"optimal", "infeasible"}

    @property
    def sites(self) -> list[SiteEffect]:
        """The greatest change first."""
        before, after = ({own.site: own for own in plan.deliveries} for plan in (self.before, self.after))
        effects = (SiteEffect(site, before.get(site), after.get(site)) for site in before | after)
        return sorted(effects, key=lambda effect: -abs(effect.change))

    @property
    def verdict(self) -> str:
        before, after, change = self.before, self.after, self.change
        if self.changed_day is None or not after.found:
            return f"No plan with these settings. {after.reason}"
        if change is None:
            return f"This makes the day possible, with {after.waiting_minutes:,} min of waiting."
        name = cost_name(self.day, self.changed_day)
        if change == 0:
            return f"No change in {name}: {after.cost:,} min."
        return f"{abs(change):,} min {'more' if change > 0 else 'less'} {name}: from {before.cost:,} to {after.cost:,}."

    @property
    def remarks(self) -> list[str]:
        """How far the verdict can be trusted, and why it may go against what one expects."""
        return [self._certainty(), *self.caveats] if self.change else []

    def _certainty(self) -> str:
        before, after = self.before, self.after
        if self.is_exact:
            return "Both plans are proved best, so the difference is exact."
        if after.cost < before.lower_bound:
            return f"The gain is proved to be at least {before.lower_bound - after.cost:,} min."
        if after.lower_bound > before.cost:
            return f"The loss is proved to be at least {after.lower_bound - before.cost:,} min."
        return "These are the best plans found, not proved best, so a small difference may not be real."

    @property
    def caveats(self) -> list[str]:
        changes, plant, direction = self.changes, self.day.plant, self.change or 0
        remarks = []
        if direction and changes.gap_weight not in (None, self.day.gap_weight):
            remarks.append("The two days weigh idle time differently, so compare their plain waiting.")
        if (changes.traffic or 0) * direction < 0:
            remarks.append("Other travel times shift each site's loads, which can suit the bay better or worse.")
        if (changes.unload or 0) * direction < 0:
            remarks.append("A site that unloads faster wants its next truck sooner, and so waits more easily.")
        faster = (changes.output or plant.output_per_hour) - plant.output_per_hour
        if plant.step_minutes > 1 and faster * direction > 0:
            remarks.append(
                f"Loads start only every {plant.step_minutes} min and no truck may come early, so another loading "
                "time can suit the requests better or worse. Set the plant's step to 1 min to see its output alone."
            )
        return remarks
