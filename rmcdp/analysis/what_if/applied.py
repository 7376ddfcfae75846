"""Which parts of a saved scenario were applied to the day, so that they do not count a second time."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from rmcdp.analysis.fleet.trucks import owned
from rmcdp.analysis.what_if.changes import PLANT_FIELDS, Changes, joined
from rmcdp.analysis.what_if.scenarios import Scenarios
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive.hours import shift_record

_DAY_FIELDS = [
    name for name in Changes.model_fields if name not in (*PLANT_FIELDS, "plant", "size", "others", "truck_minutes")
]
_Place = tuple[int, str]
"""An index into `Changes.parts`, and a field of that part."""


class Applied(BaseModel):
    model_config = ConfigDict(frozen=True)

    scenario: str
    places: tuple[_Place, ...]
    settings: tuple[str, ...]
    """What the day got by it. Once these are edited away again, the scenario counts in full."""


def applied_from_json(data: Any) -> list[Applied]:
    """Reads the records of applied scenarios. A damaged entry is left out."""
    records = []
    for entry in data if isinstance(data, list) else []:
        with suppress(ValidationError):
            records.append(Applied.model_validate(entry))
    return records


def applied_parts(scenarios: Scenarios, changes: Changes, before: Day, after: Day) -> Iterator[Applied]:
    """Yields a record for each scenario that shares a change with those that turned `before` into `after`."""
    made, settings = set(_single_changes(changes).values()), tuple(sorted(_settings(after) - _settings(before)))
    for name, scenario in scenarios.items():
        if places := tuple(place for place, change in _single_changes(scenario).items() if change in made):
            yield Applied(scenario=name, places=places, settings=settings)


def still_to_apply(scenarios: Scenarios, records: Iterable[Applied], day: Day) -> dict[str, Changes]:
    """Returns each scenario without what the day has already.

    Most settings suffice, as orders are edited afterwards.
    """
    settings = _settings(day)
    in_force = [record for record in records if 2 * len(settings.intersection(record.settings)) > len(record.settings)]
    return {
        name: _without(changes, {place for record in in_force if record.scenario == name for place in record.places})
        for name, changes in scenarios.items()
    }


def _without(changes: Changes, places: set[_Place]) -> Changes:
    if not places:
        return changes
    parts = [
        part.model_copy(update={field: None for at, field in places if at == index})
        for index, part in enumerate(changes.parts)
    ]
    fields = {field: getattr(parts[-1], field) for field in _DAY_FIELDS}
    return joined(parts, **fields, truck_minutes=changes.truck_minutes)


def _single_changes(changes: Changes) -> dict[_Place, object]:
    return {
        (index, field): (field, value, part.scope if field in PLANT_FIELDS else None)
        for index, part in enumerate(changes.parts)
        for field in (*PLANT_FIELDS, *_DAY_FIELDS)
        if (value := getattr(part, field)) is not None
    }


def _settings(day: Day) -> set[str]:
    """Each value that a what-if can change, as text. Plants are told by their place, which survives a renaming."""
    day = day.as_format_2()
    places = {plant.name: place for place, plant in enumerate(day.plants)}
    longest_shifts = {shift_record(day, group).max_minutes for group in day.trucks}
    records: dict[str, dict[str, Any]] = {
        "day": day.model_dump(include={"gap_weight", "speed", "setting_minutes", "stand_minutes", "trucks_out"}),
        "pumps": {pump.name: pump.move_minutes for pump in day.pumps},
        "longest shift": {str(minutes): True for minutes in longest_shifts if minutes},
        "trucks": {f"{places[kind.plant]} {kind.size:g}": count for kind, count in owned(day).items()},
    }
    records["trucks"]["in all"] = day.fleet_size
    records |= {f"plant {places[plant.name]}": plant.model_dump() for plant in day.plants}
    records |= {f"order {site.name}": site.model_dump() for site in day.sites}
    return {
        f"{owner}, {field}: {sorted(value.values(), key=str) if isinstance(value, dict) else value}"
        for owner, fields in records.items()
        for field, value in fields.items()
    }
