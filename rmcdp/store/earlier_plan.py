"""A saved plan as a starting point. Its day may have changed since, so it is not judged."""

from collections import defaultdict
from pathlib import Path

from pydantic import BaseModel, Field, ValidationError

from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.fields import ClockMinute, TruckNumber
from rmcdp.model.limits import MAX_TRIPS
from rmcdp.model.plan import Delivery, Load, Plan
from rmcdp.model.spelling import names_in, respelled
from rmcdp.store.dayfile import json_from_bytes, read_bytes


class _Start(BaseModel):
    site: str
    truck: TruckNumber
    load_start: ClockMinute
    plant: str | None = None
    arrive: ClockMinute | None = None
    unload_start: ClockMinute | None = None


class _Starts(BaseModel):
    loads: list[_Start] = Field(max_length=MAX_TRIPS, fail_fast=True)


def read_earlier_plan(path: Path, day: Day) -> Plan:
    """Fit only for `solve(start_from=…)`, which reads no volume and no time after the start of unloading."""
    data = respelled(json_from_bytes(read_bytes(path), path.name), names_in(day))
    try:
        starts = _Starts.model_validate(data).loads
    except ValidationError:
        raise InputError(f"{path.name} is not a plan as `rmcdp solve --json` writes it.") from None
    if not starts:
        raise InputError(f"{path.name} has no loads to start from. Leave out --from.")
    loads: dict[str, list[Load]] = defaultdict(list)
    for start in sorted(starts, key=lambda start: start.unload_start or start.arrive or start.load_start):
        arrive = start.arrive or start.unload_start or start.load_start
        unload_start = max(arrive, start.unload_start or 0)
        load = Load(
            site=start.site,
            number=len(loads[start.site]) + 1,
            truck=start.truck,
            volume=0,
            load_start=start.load_start,
            load_end=start.load_start,
            arrive=arrive,
            unload_end=unload_start,
            wash_end=unload_start,
            back=unload_start,
            waited=0,
            dispatched=False,
            plant=start.plant or "",
            unload_start=unload_start,
            returns_to="",
            transfer_minutes=0,
        )
        loads[start.site].append(load)
    return Plan("earlier", "feasible", tuple(Delivery(site, 0, 0, tuple(own)) for site, own in loads.items()))
