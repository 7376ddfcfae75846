"""The dispatcher's running record, saved with the day: who knows what, and the loads that are set aside."""

from contextlib import suppress
from typing import Any, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.validate import parse_day
from rmcdp.dispatch.replanning.calls import TOLERANCE_MINUTES, Announcement, Call, Told, announcements
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.clock import minute
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.solvers.stated_plan import plan_from_json


class SetAside(NamedTuple):
    """The day and its plan as they stood before the time was put back."""

    day: Day
    plan: Plan
    until: int
    """The time that it was then."""
    has_changed: bool
    """Whether anything but the time was changed since."""


class Snapshot(BaseModel):
    """A day and its plan, as the journal last saw them."""

    model_config = ConfigDict(frozen=True)

    day: dict[str, Any]
    plan: dict[str, Any]
    set_aside: "Snapshot | None" = None
    """The state before the time was put back, until the time has passed it again."""
    changed_since: bool = False
    """Whether anything but the time was changed since `set_aside`."""

    @classmethod
    def of(cls, day: Day, plan: Plan) -> Self:
        return cls(day=day.to_json(), plan=plan.to_json())

    @property
    def now(self) -> int:
        """The day's time, or -1 before it is set."""
        return minute(self.day["now"]) if self.day.get("now") else -1

    def departures(self, after: int, before: int) -> set[tuple[int, str, str]]:
        """Give the truck, time and site of each load that is recorded as left between these times."""
        facts = (fact for fact in self.day.get("dispatched", ()) if after < minute(fact["load_start"]) < before)
        return {(fact["truck"], fact["load_start"], fact["site"]) for fact in facts}

    def following(self, last: "Snapshot") -> Self:
        """Give this state what is set aside once it has followed `last`."""
        aside, changed = last.set_aside, last.changed_since or self.now == last.now
        has_newer_record = last.changed_since and last.departures(self.now, last.now + 1)
        if self.now < last.now and (aside is None or has_newer_record):
            aside, changed = last, False
        if aside is None or self.now >= aside.now:
            return self
        # The dispatcher has said that other loads left, so the old record no longer holds.
        if changed and self.departures(last.now, self.now) != aside.departures(last.now, self.now):
            return self
        return self.model_copy(update={"set_aside": aside, "changed_since": changed})

    def read(self) -> tuple[Day, Plan]:
        """Returns the stored day and plan. It raises `InputError` or `UnlawfulPlanError` if they are damaged."""
        day = parse_day(self.day)
        return day, plan_from_json(day, self.plan, stored=True)

    def is_like(self, other: "Snapshot") -> bool:
        """Whether the two agree in the fields that this one has. An earlier release stored fewer for each load."""
        loads, others = self.plan.get("loads"), other.plan["loads"]
        if self.day != other.day or not isinstance(loads, list) or len(loads) != len(others):
            return False
        return all(
            isinstance(stored, dict) and stored.items() <= new.items()
            for stored, new in zip(loads, others, strict=True)
        )


class Journal(BaseModel):
    model_config = ConfigDict(frozen=True)

    present: Snapshot
    """Undo puts this back. Calls that were made stay made, so those people come up to be called again."""
    sites_told: tuple[Announcement, ...]
    drivers_told: tuple[Announcement, ...]

    @classmethod
    def resume(cls, saved: Any, day: Day, plan: Plan) -> Self:
        """Brings the saved journal up to this day and plan, or begins one in which everybody knows the plan."""
        present = Snapshot.of(day, plan)
        with suppress(ValidationError):
            journal = cls.model_validate(saved)
            if journal.present.is_like(present):
                return journal
            if present_minute(day) is not None or journal.present.set_aside:
                return journal._then(present, day, plan)
        told = tuple(announcements(plan))
        return cls(present=present, sites_told=told, drivers_told=told)

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def told(self, day: Day, tolerance: int = TOLERANCE_MINUTES) -> Told:
        return Told(self.sites_told, self.drivers_told, tolerance).on(day)

    def record(self, day: Day, plan: Plan) -> Self:
        """Move on to this day and plan. Nobody has been told of them yet."""
        return self._then(Snapshot.of(day, plan), day, plan)

    def _then(self, state: Snapshot, day: Day, plan: Plan) -> Self:
        drivers = self.told(day).drivers_after(plan, present_minute(day) or 0)
        return self.model_copy(update={"present": state.following(self.present), "drivers_told": drivers})

    def set_aside(self) -> SetAside | None:
        """Give the record that waits for the time to move on again, if there is one and it can be read."""
        present = self.present
        if present.set_aside is None:
            return None
        try:
            day, plan = present.set_aside.read()
        except (InputError, UnlawfulPlanError):
            return None
        return SetAside(day, plan, present.set_aside.now, present.changed_since)

    def without_set_aside(self) -> Self:
        """Drop the record that was set aside."""
        present = self.present.model_copy(update={"set_aside": None, "changed_since": False})
        return self.model_copy(update={"present": present})

    def calls(self, day: Day, plan: Plan, tolerance: int = TOLERANCE_MINUTES) -> tuple[list[Call], list[Call]]:
        """Returns the sites and the drivers that have yet to hear of the plan."""
        return self.told(day, tolerance).call_list(day, plan)

    def called(self, plan: Plan, *everyone: str | int) -> Self:
        """Records that these sites, by name, and drivers, by truck number, know the plan."""
        new = announcements(plan)
        sites = [load for load in self.sites_told if load.site not in everyone]
        sites += [load for load in new if load.site in everyone]
        drivers = [load for load in self.drivers_told if load.truck not in everyone]
        drivers += [load for load in new if load.truck in everyone]
        return self.model_copy(update={"sites_told": tuple(sites), "drivers_told": tuple(drivers)})
