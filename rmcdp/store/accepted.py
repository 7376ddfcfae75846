"""The plan that is kept with a day."""

from datetime import datetime
from typing import Any, Literal

from pydantic import SerializeAsAny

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
from rmcdp.model.plan import Plan

Origin = Literal["solver", "stand_in", "board"]
"""A plan comes from a solver; or stands in while the search is being prepared; or was arranged on the board."""


class Accepted(FrozenModel):
    day: SerializeAsAny[Day]
    plan: dict[str, Any]
    made: datetime | None = None
    """When its loads last changed, on this computer's clock. Earlier releases did not save that."""
    origin: Origin = "solver"

    @classmethod
    def of(cls, day: Day, plan: Plan, before: "Accepted | None", origin: Origin | None = None) -> "Accepted":
        """Accept a plan.

        One with the loads of the plan before, though more may have left, keeps its time and origin.
        """
        data = plan.to_json()
        if before is not None and _trips(before.plan) == _trips(data):
            return cls(day=day, plan=data, made=before.made, origin=origin or before.origin)
        made = datetime.now().replace(second=0, microsecond=0)
        return cls(day=day, plan=data, made=made, origin=origin or "solver")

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
        return self.but(day=day, plan=plan) if day and day.file_format == self.day.file_format else self


def _renamed(rows: tuple[Row, ...], names: dict[str, str]) -> tuple[Row, ...]:
    return tuple(row.with_cells({"name": names.get(row.name, row.name)}) for row in rows)


def _trips(plan: dict[str, Any]) -> list[dict[str, Any]] | None:
    """Give the loads without the mark of having left, or None if the saved plan is damaged."""
    try:
        return [load | {"dispatched": None} for load in plan["loads"]]
    except (KeyError, TypeError):
        return None
