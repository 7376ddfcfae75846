"""The plan that is kept with a day."""

from datetime import datetime
from typing import Any, Literal

from pydantic import Field, SerializeAsAny

from rmcdp.dayfile.day import Day
from rmcdp.editor.draft import Draft, FrozenModel, Row
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.reading import read_draft
from rmcdp.editor.renaming import (
    order_renamings,
    plan_with_names,
    plant_renamings,
    pump_renamings,
    with_plants,
    with_pumps,
)
from rmcdp.model.plan import Delivery, Plan

Origin = Literal["solver", "stand_in", "board"]
"""A plan comes from a solver; or stands in while the search is being prepared; or was arranged on the board."""


class Promise(FrozenModel):
    """What the first plan that served an order gave it. Times are minutes since midnight."""

    requested: str | None
    """As the order had it then."""
    begins: int
    ends: int
    volume: float
    waiting: int
    standing: int

    @classmethod
    def of(cls, requested: str | None, delivery: Delivery) -> "Promise":
        loads = delivery.loads
        return cls(
            requested=requested,
            begins=loads[0].unload_start,
            ends=max(load.unload_end for load in loads),
            volume=round(sum(load.volume for load in loads), 6),
            waiting=delivery.waiting_minutes,
            standing=sum(load.standing_minutes for load in loads),
        )


class Accepted(FrozenModel):
    day: SerializeAsAny[Day]
    plan: dict[str, Any]
    made: datetime | None = None
    """When its loads last changed, on this computer's clock. Earlier releases did not save that."""
    origin: Origin = "solver"
    morning: "Accepted | None" = None
    """The plan that was in force when the first load left."""
    later_promises: dict[str, Promise] = Field(default_factory=dict)
    """By name, the orders that were booked, released or given another time after that."""

    @classmethod
    def of(cls, day: Day, plan: Plan, before: "Accepted | None", origin: Origin | None = None) -> "Accepted":
        """Accept a plan.

        One with the loads of the plan before, though more may have left, keeps its time and origin.
        """
        data = plan.to_json()
        if before is not None and trips_in(before.plan) == trips_in(data):
            accepted = cls(day=day, plan=data, made=before.made, origin=origin or before.origin)
        else:
            made = datetime.now().replace(second=0, microsecond=0)
            accepted = cls(day=day, plan=data, made=made, origin=origin or "solver")
        # A time that is put back before the first load does not begin the day anew.
        if day.dispatched or (day.now and before and before.morning):
            accepted = accepted.but(morning=before and before.morning_plan)
            earlier = before.later_promises if before else {}
            return accepted.but(later_promises=accepted._with_new_promises(earlier, plan))
        return accepted

    @property
    def morning_plan(self) -> "Accepted | None":
        """None if the day had begun before it had any plan."""
        return self.morning or (None if self.day.dispatched else self)

    def _with_new_promises(self, earlier: dict[str, Promise], plan: Plan) -> dict[str, Promise]:
        promised_for = {}
        if self.morning:
            served = {load["site"] for load in trips_in(self.morning.plan) or () if "site" in load}
            promised_for = {site.name: site.requested for site in self.morning.day.sites if site.name in served}
        promised_for |= {name: promise.requested for name, promise in earlier.items()}
        requested = {site.name: site.requested for site in self.day.sites}
        promises = {name: promise for name, promise in earlier.items() if name in requested}
        for delivery in plan.deliveries:
            name = delivery.site
            is_new = name not in promised_for or promised_for[name] != requested[name]
            if is_new and not delivery.loads[0].dispatched:
                promises[name] = Promise.of(requested[name], delivery)
        return promises

    def following(self, before: Draft, after: Draft) -> "Accepted":
        """Take the new names of orders, plants and pumps, so that a mended spelling moves no load."""
        sites, plants = order_renamings(before, after), plant_renamings(before, after)
        pumps = pump_renamings(before, after)
        if not sites and not plants and not pumps:
            return self
        draft = draft_of(self.day)
        draft = with_plants(draft, _renamed(draft.plants, plants))
        draft = with_pumps(draft, _renamed(draft.table("pumps"), pumps))
        day = read_draft(draft.but(rows=_renamed(draft.rows, sites))).day
        try:
            plan = plan_with_names(self.plan, sites, plants, pumps)
        except (AttributeError, TypeError):
            # Damaged: that is reported when the plan is next shown.
            return self
        # In format 2 a truck's number must be in the fleet, which a format 1 plan need not respect.
        if not day or day.file_format != self.day.file_format:
            return self
        promises = {sites.get(name, name): promise for name, promise in self.later_promises.items()}
        morning = self.morning and self.morning.following(before, after)
        return self.but(day=day, plan=plan, morning=morning, later_promises=promises)


def _renamed(rows: tuple[Row, ...], names: dict[str, str]) -> tuple[Row, ...]:
    return tuple(row.with_cells({"name": names.get(row.name, row.name)}) for row in rows)


def trips_in(plan: dict[str, Any]) -> list[dict[str, Any]] | None:
    """Give the loads without the mark of having left, or None if the saved plan is damaged."""
    try:
        return [load | {"dispatched": None} for load in plan["loads"]]
    except (KeyError, TypeError):
        return None
