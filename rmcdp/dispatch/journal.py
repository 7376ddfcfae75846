"""The dispatcher's running record, saved with the day: the steps that can be undone, and who knows what."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from rmcdp.dispatch.calls import TOLERANCE_MINUTES, Announcement, Call, Told, announcements
from rmcdp.model.assemble import UnlawfulPlanError
from rmcdp.model.day import Day
from rmcdp.model.derive import present_minute
from rmcdp.model.faults import InputError
from rmcdp.model.formats import upgrade
from rmcdp.model.plan import Plan
from rmcdp.model.validate import parse_day
from rmcdp.solvers.stated_plan import plan_from_json

MOST_STEPS = 20
_ELSEWHERE = "changes made on other pages"


class _State(BaseModel):
    model_config = ConfigDict(frozen=True)

    label: str
    """What led to this state."""
    day: dict[str, Any]
    plan: dict[str, Any]

    @classmethod
    def of(cls, label: str, day: Day, plan: Plan) -> Self:
        return cls(label=label, day=day.to_json(), plan=plan.to_json())

    def is_like(self, other: "_State") -> bool:
        """In the fields that this one has: an earlier release stored fewer for each load."""
        loads, others = self.plan.get("loads"), other.plan["loads"]
        if self.day != other.day or not isinstance(loads, list) or len(loads) != len(others):
            return False
        return all(isinstance(own, dict) and own.items() <= new.items() for own, new in zip(loads, others, strict=True))


class Journal(BaseModel):
    model_config = ConfigDict(frozen=True)

    states: tuple[_State, ...]
    """The last is the present one."""
    sites_told: tuple[Announcement, ...]
    drivers_told: tuple[Announcement, ...]

    @classmethod
    def resume(cls, saved: Any, day: Day, plan: Plan) -> Self:
        """The saved journal, brought up to this day and plan; or a new one in which everybody knows the plan."""
        present = _State.of(_ELSEWHERE, day, plan)
        try:
            journal = cls.model_validate(saved)
            last = journal.states[-1]
        except (ValidationError, IndexError):
            pass
        else:
            if last.is_like(present):
                return journal
            if present_minute(day) is not None:
                return journal._then(present)
        told = tuple(announcements(plan))
        return cls(states=(present,), sites_told=told, drivers_told=told)

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    @property
    def last_step(self) -> str | None:
        """What Undo would take back."""
        return self.states[-1].label if len(self.states) > 1 else None

    def told(self, day: Day, tolerance: int = TOLERANCE_MINUTES) -> Told:
        plants = {plant.name for plant in upgrade(day).plants}
        # A plant that was renamed since, or is the only one, is no reason for a call.
        known = plants if len(plants) > 1 else set()
        drivers = tuple(load if load.plant in known else load._replace(plant=None) for load in self.drivers_told)
        return Told(self.sites_told, drivers, tolerance, names_plants=bool(known))

    def record(self, label: str, day: Day, plan: Plan) -> Self:
        return self._then(_State.of(label, day, plan))

    def _then(self, state: _State) -> Self:
        return self.model_copy(update={"states": (*self.states[-MOST_STEPS:], state)})

    def undo(self) -> tuple[Self, Day, Plan]:
        """Calls that were made stay made, so those people come up to be called again."""
        earlier = self.states[-2]
        try:
            day = parse_day(earlier.day)
            plan = plan_from_json(day, earlier.plan, stored=True)
        except (InputError, UnlawfulPlanError):
            raise InputError("The plan before this one is damaged in the saved day, and cannot come back.") from None
        return self.model_copy(update={"states": self.states[:-1]}), day, plan

    def calls(self, day: Day, plan: Plan, tolerance: int = TOLERANCE_MINUTES) -> tuple[list[Call], list[Call]]:
        """The sites and the drivers that have yet to hear of the plan."""
        return self.told(day, tolerance).calls(plan, present_minute(day) or 0)

    def called(self, plan: Plan, *everyone: str | int) -> Self:
        """These sites, by name, and drivers, by truck number, now know the plan."""
        new = announcements(plan)
        sites = [load for load in self.sites_told if load.site not in everyone]
        sites += [load for load in new if load.site in everyone]
        drivers = [load for load in self.drivers_told if load.truck not in everyone]
        drivers += [load for load in new if load.truck in everyone]
        return self.model_copy(update={"sites_told": tuple(sites), "drivers_told": tuple(drivers)})
