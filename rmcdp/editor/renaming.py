"""The new name of a plant, a pump or an order, written into everything that refers to it."""

from collections.abc import Mapping, Sequence
from typing import Any

from rmcdp.dayfile.fields import by_plant, names_of_kind, split_key
from rmcdp.dayfile.values import ValueKind
from rmcdp.editor.cells import cell_text, name_meant, names_meant
from rmcdp.editor.draft import Draft, Row, filled, renamings

_NAMING_A_PLANT = names_of_kind(ValueKind.PLANT)
_LISTING_PLANTS = names_of_kind(ValueKind.PLANTS)


def with_plants(draft: Draft, rows: Sequence[Row]) -> Draft:
    """Give the draft with these plants in place of its own."""
    plants = _with_origins(rows, draft.plants)
    if len(draft.plant_names) == 1 and len(filled(plants)) > 1:
        draft = _with_only_name_meant(draft)
    changed = draft.but(plants=plants)
    changed = renamed(changed, plant_renamings(draft, changed), draft.plant_names)
    return _with_only_plant_implied(changed) if changed.has_one_plant and not draft.has_one_plant else changed


def with_pumps(draft: Draft, rows: Sequence[Row]) -> Draft:
    """Give the draft with these pumps in place of its own."""
    changed = draft.with_table("pumps", _with_origins(rows, draft.table("pumps")))
    return with_pumps_renamed(changed, pump_renamings(draft, changed), draft.pump_names)


def _with_origins(rows: Sequence[Row], old_rows: Sequence[Row]) -> tuple[Row, ...]:
    """Each row is known by its name, or by its old name while the new one is blank or clashes."""
    names = [row.name for row in filled(rows)]
    before = {row.id: row.known_as or None for row in old_rows}
    waiting = {before.get(row.id) for row in filled(rows) if not row.name or names.count(row.name) > 1}

    def known_as(row: Row) -> str | None:
        free = row.name and names.count(row.name) == 1 and row.name not in waiting
        return row.name if free else before.get(row.id)

    return tuple(row.but(origin=known_as(row)) for row in rows)


def plant_renamings(start: Draft, later: Draft) -> dict[str, str]:
    return _new_origins(start.plants, later.plants)


def pump_renamings(start: Draft, later: Draft) -> dict[str, str]:
    return _new_origins(start.table("pumps"), later.table("pumps"))


def _new_origins(start: Sequence[Row], later: Sequence[Row]) -> dict[str, str]:
    before = {row.id: row.known_as or None for row in start}
    return renamings((before.get(row.id), row.origin) for row in filled(later) if row.origin)


def with_pumps_renamed(draft: Draft, names: Mapping[str, str], known: Sequence[str]) -> Draft:
    """Change the pumps of the orders and of the loads that have left. `known` are all the pumps, by their old names."""

    def with_new_names(row: Row) -> Row:
        meant = names_meant(row.cells.get("pumps", ""), known)
        if names.keys().isdisjoint(meant):
            return row
        return row.with_cells({"pumps": cell_text([names.get(name, name) for name in meant])})

    if not names:
        return draft
    return draft.but(rows=tuple(map(with_new_names, draft.rows)), rest=with_names_changed(draft.rest, ["pump"], names))


def order_renamings(start: Draft, later: Draft) -> dict[str, str]:
    before = {row.id: row.name or None for row in start.rows}
    return renamings((before.get(row.id), row.name) for row in later.rows if row.name)


def _with_only_plant_implied(draft: Draft) -> Draft:
    def without(field: str, rows: Sequence[Row]) -> tuple[Row, ...]:
        names = draft.plant_names
        return tuple(
            row.with_cells({field: ""}) if name_meant(row.cells.get(field, ""), names) in names else row for row in rows
        )

    trucks = tuple(row.with_cells({"count": "1"} | row.cells) for row in without("home", filled(draft.trucks)))
    return draft.but(trucks=trucks, stops=without("plant", draft.stops))


def _with_only_name_meant(draft: Draft) -> Draft:
    """Writes in the name and the count that were implied while there was one plant."""
    (name,) = draft.plant_names
    count = {"count": "unlimited"} if draft.has_plain_fleet else {}
    loads = [{"plant": name} | load for load in draft.rest.get("dispatched", ())]
    return draft.but(
        trucks=tuple(row.with_cells({"home": name} | count | row.cells) for row in filled(draft.trucks) or [Row()]),
        stops=tuple(row.with_cells({"plant": name} | row.cells) for row in filled(draft.stops)),
        rest=draft.rest | ({"dispatched": loads} if loads else {}),
    )


def renamed(draft: Draft, names: Mapping[str, str], known: Sequence[str]) -> Draft:
    """Change every reference to a plant as `names` says. `known` are all the plants, by their old names."""
    if not names:
        return draft

    def rekeyed(values: Mapping[str, Any]) -> dict[str, Any]:
        parts = ((key, *split_key(key)) for key in values)
        # Cells under a new name are those of a plant that was deleted.
        return {
            by_plant(field, names[plant]) if plant in names else key: values[key]
            for key, field, plant in parts
            if plant not in names.values()
        }

    def text(key: str, typed: str) -> str:
        if key not in (*_NAMING_A_PLANT, *_LISTING_PLANTS):
            return typed
        meant = names_meant(typed, known) if key in _LISTING_PLANTS else [name_meant(typed, known)]
        return cell_text([names.get(name, name) for name in meant]) if names.keys() & meant else typed

    def rows(table: Sequence[Row]) -> tuple[Row, ...]:
        return tuple(
            row.but(cells={key: text(key, cell) for key, cell in rekeyed(row.cells).items()}, kept=rekeyed(row.kept))
            for row in table
        )

    return draft.but(
        plants=rows(draft.plants),
        trucks=rows(draft.trucks),
        stops=rows(draft.stops),
        rows=rows(draft.rows),
        lists={name: rows(table) for name, table in draft.lists.items()},
        rest=with_names_changed(draft.rest, _NAMING_A_PLANT, names),
    )


def plan_with_names(
    plan: dict[str, Any],
    sites: Mapping[str, str],
    plants: Mapping[str, str] | None = None,
    pumps: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Change the names in a plan's JSON. Raises `AttributeError` or `TypeError` if it is damaged."""
    lists: dict[str, Any] = {name: plan[name] for name in ("sites", "loads", "rejected") if name in plan}
    lists = with_names_changed(with_names_changed(lists, ["site"], sites), ["plant", "returns_to"], plants or {})
    lists = with_names_changed(lists, ["pump"], pumps or {})
    return plan | lists | {"declined": [sites.get(name, name) for name in plan.get("declined", ())]}


def with_names_changed(rest: Mapping[str, Any], fields: Sequence[str], names: Mapping[str, str]) -> dict[str, Any]:
    """Change the names in these fields of the pins, the loads that have left and every other list."""

    def entry(values: dict[str, Any]) -> dict[str, Any]:
        return values | {field: names[values[field]] for field in fields if values.get(field) in names}

    return {name: list(map(entry, value)) if isinstance(value, list) else value for name, value in rest.items()}
