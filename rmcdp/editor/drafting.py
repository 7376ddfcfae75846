"""From a day to its draft. `reading` goes the other way."""

from collections.abc import Mapping, Sequence
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.fields import (
    BY_PLANT,
    DAY_FIELDS,
    ORDER_FIELDS,
    PLANT_FIELDS,
    STOP_FIELDS,
    TRUCK_FIELDS,
    WEIGHT_FIELDS,
    flattened,
    nested,
)
from rmcdp.dayfile.format_1 import ONLY_PLANT, full_loading_minutes
from rmcdp.dayfile.samples import sample_stops
from rmcdp.editor.cells import row_of
from rmcdp.editor.draft import PRESETS, YES, Draft, Row, further_lists, new_id
from rmcdp.editor.orders.states import time_says_will_call
from rmcdp.sheets.values import fold

_TYPED = {"format", "name", "date", "units", "weights", "plants", "trucks", "sites"}


def draft_of(day: Day) -> Draft:
    data, units = day.as_format_2().to_json() | day.stated_fleet(), day.units
    weights = data["weights"]
    like = day.weights.model_copy(update={"declined": 0})
    objective: Any = next((name for name, preset in PRESETS.items() if preset == like), "own")
    rest = flattened({name: value for name, value in data.items() if name not in _TYPED and value != []})
    settings = {name: rest.pop(name) for name in DAY_FIELDS if name in rest} | (weights if objective == "own" else {})
    settings.pop("declined", None)
    if weights["declined"] or any(site.may_decline for site in day.sites):
        settings["declined"] = weights["declined"]
    lists = {name: _list_rows(name, rest.pop(name), units) for name in further_lists() if name in rest}
    draft = Draft(
        name=day.name or "",
        date=day.date,
        units=units,
        objective=objective,
        settings=row_of(settings, DAY_FIELDS | WEIGHT_FIELDS, units, "settings"),
        plants=tuple(_plant_row(day, plant) for plant in data["plants"]),
        trucks=_truck_rows(day, data["trucks"]),
        stops=_stop_rows(day),
        rows=tuple(order_row(site, units).but(id=site["name"], origin=site["name"]) for site in data["sites"]),
        lists=lists,
        rest=nested(rest),
        under_way=day if day.dispatched else None,
    )
    return _with_exact_mixes(draft, day)


def _with_exact_mixes(draft: Draft, day: Day) -> Draft:
    """Typed mixes that differ only in their capitals are one mix. In a day file they are two, and stay so."""
    mixes = {site.mix for site in day.sites if site.mix} | {mix for plant in day.plants for mix in plant.mixes or ()}
    if len(set(map(fold, mixes))) == len(mixes):
        return draft
    plants = zip(draft.plants, day.plants, strict=True)
    orders = zip(draft.rows, day.sites, strict=True)
    return draft.but(
        plants=tuple(row.but(kept=row.kept | {"mixes": list(one.mixes)}) if one.mixes else row for row, one in plants),
        rows=tuple(row.but(kept=row.kept | {"mix": site.mix}) if site.mix else row for row, site in orders),
    )


def order_row(site: Mapping[str, Any], units: str, plant: str = ONLY_PLANT) -> Row:
    """Make a row from an order of either format. A distance or travel time of format 1 counts from `plant`."""
    single = {name: {plant: site[name]} for name in BY_PLANT if isinstance(site.get(name), int | float)}
    return row_of({**site, **single}, ORDER_FIELDS, units)


def _list_rows(name: str, records: list[dict[str, Any]], units: str) -> tuple[Row, ...]:
    fields = further_lists()[name]
    return tuple(
        row_of(record, fields, units, f"{name} {index}").but(origin=record.get("name"))
        for index, record in enumerate(records)
    )


def _plant_row(day: Day, plant: dict[str, Any]) -> Row:
    values = {"min_loading_minutes": 0} | {name: value for name, value in plant.items() if name != "stops"}
    output, smallest = plant.get("output_per_hour"), min(group.capacity for group in day.trucks)
    if output and values["min_loading_minutes"] == full_loading_minutes(smallest, output):
        del values["min_loading_minutes"]
    return row_of(values, PLANT_FIELDS, day.units, plant["name"]).but(origin=plant["name"])


def _truck_rows(day: Day, groups: list[dict[str, Any]]) -> tuple[Row, ...]:
    implied = ["home"] if len(day.plants) == 1 else []
    groups = [{"count": 1} | {name: value for name, value in group.items() if name not in implied} for group in groups]
    first = groups[0]
    if implied and len(groups) == 1 and first.keys() == {"number", "count", "capacity"} and first["number"] == 1:
        groups = [{name: first[name] for name in ("count", "capacity") if first[name] != "unlimited"}]
    return tuple(row_of(group, TRUCK_FIELDS, day.units, str(group.get("number", 1))) for group in groups)


def _stop_rows(day: Day) -> tuple[Row, ...]:
    rows: list[Row] = []
    for plant in day.plants:
        for stop in plant.stops:
            # On a day under way a stop may as well be a breakdown.
            daily = day.now is None and (plant.opens, stop) not in sample_stops()
            values = stop.to_json() | ({"plant": plant.name} if len(day.plants) > 1 else {})
            row = row_of(values, STOP_FIELDS, day.units, f"stop {len(rows)}")
            rows.append(row.with_cells({"daily": YES if daily else ""}))
    return tuple(rows)


def redrafted(typed: Draft, before: Day, after: Day) -> Draft:
    """Give the draft of `after`. Whatever it shares with `before`, which `typed` reads as, stays as it was typed."""
    old, new = draft_of(before), draft_of(after)
    return new.but(
        objective=typed.objective if old.objective == new.objective else new.objective,
        settings=_changed(typed.settings, old.settings, new.settings),
        plants=_changed_by_name(typed.plants, old.plants, new.plants),
        trucks=typed.trucks if old.trucks == new.trucks else new.trucks,
        stops=_changed_stops(typed.stops, old.stops, new.stops),
        rows=_changed_by_name(_without_released_will_calls(typed.rows, old.rows, new.rows), old.rows, new.rows),
        lists={name: typed.table(name) if old.table(name) == rows else rows for name, rows in new.lists.items()},
        imported=typed.imported,
    )


def _without_released_will_calls(typed: Sequence[Row], old: Sequence[Row], new: Sequence[Row]) -> list[Row]:
    """A time that says "Will call" gives way to the day file's, once the order has been released."""
    times = {row.name: row.cells.get("requested", "") for row in old}
    released = {row.name for row in new if "will_call" not in row.cells} & times.keys()
    return [
        row.with_cells({"requested": times[row.name]}) if row.name in released and time_says_will_call(row) else row
        for row in typed
    ]


def _changed(typed: Row, old: Row, new: Row) -> Row:
    keys = (key for key in old.cells | new.cells if old.cells.get(key) != new.cells.get(key))
    changes = {key: new.cells.get(key, "") for key in keys}
    return typed.with_cells(changes).but(kept=new.kept, origin=new.origin)


def _changed_by_name(typed: Sequence[Row], old: Sequence[Row], new: Sequence[Row]) -> tuple[Row, ...]:
    was_typed, was = ({row.name: row for row in rows} for rows in (typed, old))
    known = was_typed.keys() & was.keys()
    return tuple(
        _changed(was_typed[row.name], was[row.name], row) if row.name in known else row.but(id=new_id()) for row in new
    )


def _changed_stops(typed: Sequence[Row], old: Sequence[Row], new: Sequence[Row]) -> tuple[Row, ...]:
    def spell(row: Row) -> tuple[str | None, ...]:
        return tuple(row.cells.get(name) for name in ("plant", "from", "to"))

    if list(map(spell, old)) == list(map(spell, new)):
        return tuple(typed)
    daily = {spell(row) for row in typed if "daily" in row.cells}
    return tuple(row.with_cells({"daily": YES if spell(row) in daily else ""}) for row in new)
