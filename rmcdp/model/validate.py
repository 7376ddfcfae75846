"""The one gate through which data becomes a `Day`."""

import difflib
import json
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import ValidationError

from rmcdp.model.clock import DAY_MINUTES, minute, wall_clock
from rmcdp.model.day import FORMAT, MAX_LOADS, MAX_ORDERS, Day, Dispatched, Plant, Site
from rmcdp.model.facts import contradictions, trips_made, volume_left
from rmcdp.model.faults import Fault, InputError
from rmcdp.model.timing import exact, haul_minutes, load_count, site_timing

_EXPECTED = {
    "string_type": "must be text",
    "string_unicode": "must be whole Unicode text",
    "bool_type": "must be true or false",
    "tuple_type": "must be a list in [ ]",
    "model_type": "must be a group of fields in { }",
}
_FIELDS = {"plant": Plant.model_fields, "sites": Site.model_fields, "dispatched": Dispatched.model_fields}


def parse_day(data: Any) -> Day:
    """Check a day file's parsed JSON. Raises `InputError` with every fault found."""
    _check_envelope(data)
    try:
        day = Day.model_validate(data)
    except ValidationError as error:
        raise InputError(_field_fault(data, detail) for detail in error.errors()) from None
    # Each later check relies on the ones before it.
    for check in (_load_limit_faults, _completeness_faults, _timing_faults, contradictions):
        if faults := list(check(day)):
            raise InputError(faults)
    return day


def _check_envelope(data: Any) -> None:
    if not isinstance(data, dict):
        raise InputError('This is not a day file: it must be one group in { } with "format", "plant" and "sites".')
    version = data.get("format")
    if type(version) is int and version > FORMAT:
        raise InputError(f"This day file is format {version}; this rmcdp reads format {FORMAT}. Update rmcdp.")
    if version != FORMAT or isinstance(version, bool):
        raise InputError(f'A day file must say "format": {FORMAT}.')
    sites = data.get("sites")
    if isinstance(sites, list | tuple) and len(sites) > MAX_ORDERS:
        message = (
            f"{_site_label(data, MAX_ORDERS)} is order {MAX_ORDERS + 1} of {len(sites):,}; "
            f"a day can have at most {MAX_ORDERS} orders. Split the day."
        )
        raise InputError([Fault(message, MAX_ORDERS, kind="limit")])
    dispatched = data.get("dispatched")
    if isinstance(dispatched, list | tuple) and len(dispatched) > MAX_LOADS:
        raise InputError(f"{len(dispatched):,} loads are dispatched; a day can have at most {MAX_LOADS:,} loads.")


def _site_label(data: dict[str, Any], index: int) -> str:
    site = data["sites"][index]
    name = site.get("name") if isinstance(site, dict) else None
    return name.encode(errors="replace").decode() if isinstance(name, str) and name.strip() else f"Order {index + 1}"


def _field_fault(data: dict[str, Any], detail: Mapping[str, Any]) -> Fault:
    path = detail["loc"]
    order = path[1] if path[0] == "sites" and len(path) > 1 else None
    if order is not None:
        owner, inner = _site_label(data, order), path[2:]
    elif path[0] == "plant" and len(path) > 1:
        owner, inner = "Plant", path[1:]
    else:
        owner, inner = "Day", path
    field = " ".join(f"no. {part + 1}," if isinstance(part, int) else part for part in inner).rstrip(",")
    if detail["type"] == "missing":
        problem = f"{field} is missing. Fill it in."
    elif detail["type"] == "extra_forbidden":
        known = _FIELDS.get(path[0], {}) if len(path) > 1 else Day.model_fields
        near = difflib.get_close_matches(str(path[-1]), list(known), n=1)
        problem = f'"{field}" is not a known field. ' + (f'Did you mean "{near[0]}"?' if near else "Remove it.")
    else:
        problem = f"{field or 'the order'} {_expectation(detail)}, not {_shown(detail['input'])}."
    return Fault(f"{owner}: {problem}", order, str(inner[0]) if inner else None)


def _expectation(detail: Mapping[str, Any]) -> str:
    if detail["type"] == "value_error":
        return str(detail["ctx"]["error"])
    if detail["type"] == "literal_error":
        return f"must be {detail['ctx']['expected']}"
    return _EXPECTED.get(detail["type"], "must be of another kind")


def _shown(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, default=str).encode(errors="replace").decode()
    return text if len(text) <= 40 else text[:40] + "…"


def _load_limit_faults(day: Day) -> Iterator[Fault]:
    total = 0
    for index, site in enumerate(day.sites):
        loads = 0 if site.on_hold else load_count(day.plant, exact(site.demand))
        total += loads
        if total > MAX_LOADS:
            shown = f"{loads:,}" if loads < 10**12 else "countless"
            yield Fault(
                f"{site.name}: a demand of {site.demand:g} is {shown} loads, which takes the day past the limit "
                f"of {MAX_LOADS:,} loads. Check the demand and the truck size, or split the day.",
                index,
                "demand",
                "limit",
            )
            return


def _completeness_faults(day: Day) -> Iterator[Fault]:
    plant = day.plant
    if minute(plant.closes) <= minute(plant.opens):
        yield Fault(
            f"Plant: closes ({plant.closes}) must be after opens ({plant.opens}). "
            "For a time after midnight add 24 hours: 02:00 is 26:00.",
            field="closes",
        )
    for stop in plant.stops:
        if minute(stop.end) <= minute(stop.start):
            start = wall_clock(minute(stop.start))
            yield Fault(f"Plant: the stop from {start} must end after it starts, not at {stop.end}.", field="stops")
    seen = set()
    for index, site in enumerate(day.sites):
        if site.name in seen:
            yield Fault(f"{site.name}: two orders have this name. Give each its own.", index, "name")
        seen.add(site.name)
        if site.travel_minutes is not None:
            continue
        if site.distance is None:
            yield Fault(f"{site.name}: distance is missing. Give it, or travel_minutes.", index, "distance")
        elif site.speed is None and plant.speed is None:
            message = f"{site.name}: a distance needs a speed. Give the plant or the site one, or give travel_minutes."
            yield Fault(message, index, "speed")
        elif haul_minutes(plant, site) > DAY_MINUTES:
            message = f"{site.name} is out of reach: the drive takes more than a day. Check the distance and the speed."
            yield Fault(message, index, "distance")


def _timing_faults(day: Day) -> Iterator[Fault]:
    for index, site in enumerate(day.sites):
        made = trips_made(day, site)
        loads_left = load_count(day.plant, volume_left(site, made))
        if not loads_left:
            continue
        timing = site_timing(day.plant, site)
        age = timing.lead + timing.unload
        if age > timing.setting:
            yield Fault(
                f"{site.name} is out of reach: {timing.loading} + {timing.haul} + {timing.unload} = {age} min, "
                f"concrete sets in {timing.setting} (loading + travel + unloading). Check the distance and the "
                "unload time, allow a longer setting time, or put the order on hold.",
                index,
                "distance" if site.travel_minutes is None else "travel_minutes",
            )
        elif len(made) + loads_left > 1 and timing.spacing > timing.max_gap:
            field = "spacing_minutes" if site.spacing_minutes else "unload_minutes"
            yield Fault(
                f"{site.name}: trucks must come {timing.spacing} min apart ({field}), but the longest gap allowed is "
                f"{timing.max_gap} min (max_gap_minutes or the setting time). Shorten the one or raise the other.",
                index,
                field,
            )
