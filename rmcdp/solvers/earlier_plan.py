"""A saved plan as a starting point. Its day may have changed since, so it is not judged."""

from pathlib import Path

from pydantic import BaseModel, Field, ValidationError

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import json_from_bytes, read_bytes
from rmcdp.dayfile.spelling import names_in, respelled
from rmcdp.dayfile.values import ClockMinute, TruckNumber
from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_ORDERS, MAX_TRIPS
from rmcdp.solvers.stated_plan import StatedSite, not_a_plan, pumps_by_order


class SavedLoad(BaseModel):
    site: str
    truck: TruckNumber
    load_start: ClockMinute
    plant: str | None = None
    arrive: ClockMinute | None = None
    unload_start: ClockMinute | None = None
    pump: str | None = None
    volume: float | None = Field(default=None, allow_inf_nan=False)
    returns_to: str | None = None


class _SavedSite(StatedSite):
    requested: ClockMinute | None = None


class _SavedShift(BaseModel):
    truck: TruckNumber
    start: ClockMinute


class SavedPlan(BaseModel):
    sites: list[_SavedSite] = Field(default=[], max_length=MAX_ORDERS, fail_fast=True)
    shifts: list[_SavedShift] = Field(default=[], max_length=MAX_TRIPS, fail_fast=True)
    loads: list[SavedLoad] = Field(max_length=MAX_TRIPS, fail_fast=True)


def read_earlier_plan(path: Path, day: Day, if_empty: str = "Leave out --from.") -> SavedPlan:
    """Reads as much of a plan's JSON as `solve(start_from=…)` and a calm re-plan need."""
    data = respelled(json_from_bytes(read_bytes(path), path.name), names_in(day))
    try:
        plan = SavedPlan.model_validate(data)
    except ValidationError as error:
        raise not_a_plan(path.name, error) from None
    if not plan.loads:
        raise InputError(f"{path.name} has no loads to start from. {if_empty}")
    pumps = pumps_by_order(day, plan.sites)
    for load in plan.loads:
        load.pump = pumps.get(load.site)
    return plan
