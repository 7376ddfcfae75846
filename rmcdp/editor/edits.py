"""Changes to a draft that reach further than the cell that was typed."""

from collections.abc import Collection, Sequence
from itertools import count

from rmcdp.dayfile.fields import ORDER_FIELDS, split_key
from rmcdp.dayfile.values import Json
from rmcdp.editor.draft import PRESETS, STATE, USUAL_DELAYS, Draft, Objective, Row, filled, new_id
from rmcdp.editor.equipment import Equipment
from rmcdp.editor.orders.following import with_leaders_kept
from rmcdp.editor.orders.names import with_own_names
from rmcdp.editor.renaming import with_plants
from rmcdp.editor.row_reader import DraftRowReader
from rmcdp.editor.sample_parts import after_sample, is_sample_order, sample_texts, with_new_defaults
from rmcdp.model.limits import MAX_TRUCKS

_OF_ONE_DAY = tuple(name for name, field in ORDER_FIELDS.items() if field.of_one_day)


def with_orders(draft: Draft, rows: Sequence[Row], *, replace: bool) -> Draft:
    """Give the draft with imported orders. A sample's orders never stay beside them."""
    staying = () if replace else tuple(row for row in draft.rows if not is_sample_order(draft, row))
    changed = after_sample(draft, draft.but(rows=staying)).but(rows=(*staying, *rows))
    return changed.but(name="Imported orders") if changed.name != draft.name else changed


def with_typed_orders(draft: Draft, rows: Sequence[Row], shown: Collection[str]) -> tuple[Draft, list[str]]:
    """Give the draft with the table's orders, and the names of those that lost their hidden cells.

    shown: the table's columns. An order that is pasted over another must not inherit what the table hides.
    """
    by_id, by_name = {row.id: row for row in draft.rows}, {row.name: row for row in draft.rows if row.name}
    rows = with_own_names(rows, draft.rows)
    shown = {*shown, *(("will_call", "on_hold") if STATE in shown else ())}
    names = {row.name for row in rows}
    result, cleared = [], []
    for row in rows:
        was = by_id.get(row.id, Row())
        moved = by_name.get(row.name) if row.name != was.name else None
        # The name has left its old row, so the order has moved and is no second one.
        moved = moved if moved and all(other.name != row.name for other in rows if other.id == moved.id) else None
        if moved is None and not _is_another_order(draft, was, row):
            result.append(row)
            continue
        source = moved or Row()
        cells = {key: text for key, text in source.cells.items() if key not in shown}
        cells |= {key: text for key, text in row.cells.items() if key in shown}
        if not moved:
            cells = {key: text for key, text in cells.items() if (key, text) not in sample_texts()}
        if was.name not in names and row.cells.keys() - cells.keys():
            cleared.append(was.name)
        origin = moved.origin if moved else None if was.name in names else row.origin
        result.append(row.but(cells=cells, kept=source.kept, origin=origin))
    return after_sample(draft, draft.but(rows=with_leaders_kept(result, draft.rows))), cleared


def _is_another_order(draft: Draft, was: Row, row: Row) -> bool:
    if not was.name or row.name == was.name:
        return False
    figures = (key for key in was.cells if key != "name" and row.cells.get(key) != was.cells[key])
    return is_sample_order(draft, was) or any(figures)


def with_another_plant(draft: Draft) -> Draft:
    """It starts as a copy of the first, so that the day stays whole while the user types over it."""
    plants = filled(draft.plants)
    taken = {row.name for row in plants}
    name = next(name for number in count(len(plants) + 1) if (name := f"Plant {number}") not in taken)
    copied = {key: plants[0].cells.get(key, "") if plants else "" for key in ("opens", "closes", "output_per_hour")}
    return with_plants(draft, [*plants, Row().with_cells({"name": name} | copied)])


def with_truck_table(draft: Draft) -> Draft:
    """Make the plain fleet the first row of a table, to which other sizes can be added."""
    (fleet,) = draft.trucks
    return draft.but(trucks=(fleet.with_cells({"number": "1", "count": "unlimited"} | fleet.cells),))


def with_trucks(draft: Draft, rows: Sequence[Row]) -> Draft:
    """Numbers that were left out are written in, so that they stay put when another row's count changes."""
    changed = draft.but(trucks=tuple(rows))
    groups = Equipment(DraftRowReader(changed)).trucks
    if changed.has_plain_fleet or any(group["count"] == "unlimited" for group in groups.values()):
        return changed
    numbers = {index: {"number": str(group["number"])} for index, group in groups.items() if "capacity" in group}
    return changed.but(trucks=tuple(row.with_cells(numbers.get(at, {}) | row.cells) for at, row in enumerate(rows)))


def with_row_for_each_truck(draft: Draft) -> Draft:
    """Split each row of several trucks, so that one of them can have its own driver and hours."""
    draft = with_truck_table(draft) if draft.has_plain_fleet else draft
    groups = Equipment(DraftRowReader(draft)).trucks
    rows: list[Row] = []
    for index, row in enumerate(draft.trucks):
        if not _can_be_split(groups.get(index, {})):
            rows.append(row)
            continue
        numbers = range(groups[index]["number"], groups[index]["number"] + groups[index]["count"])
        rows += [row.with_cells({"number": str(number), "count": "1"}).but(id=new_id()) for number in numbers]
    return draft.but(trucks=tuple(rows))


def has_rows_of_several_trucks(draft: Draft) -> bool:
    """Whether `with_row_for_each_truck` has anything to split."""
    return any(map(_can_be_split, Equipment(DraftRowReader(draft)).trucks.values()))


def _can_be_split(group: Json) -> bool:
    return "capacity" in group and group["count"] != "unlimited" and 1 < group["count"] <= MAX_TRUCKS


def with_objective(draft: Draft, objective: Objective) -> Draft:
    """Own weights start from the preset that was in use, and are kept while a preset is."""
    if objective == "own" and draft.objective != "own":
        preset = {name: str(value) for name, value in PRESETS[draft.objective] if name != "declined"}
        draft = draft.but(settings=draft.settings.with_cells(preset | draft.settings.cells))
    return draft.but(objective=objective)


def with_delays(draft: Draft, allowed: bool) -> Draft:
    cells = USUAL_DELAYS | draft.settings.cells if allowed else dict.fromkeys(USUAL_DELAYS, "")
    return draft.but(settings=draft.settings.with_cells(cells))


def without_pins(draft: Draft) -> Draft:
    return draft.but(rest={name: value for name, value in draft.rest.items() if name != "pins"})


def without_events(draft: Draft) -> Draft:
    """Give the same orders for a day on which nothing has happened yet."""

    def fresh(row: Row) -> Row:
        kept = {key: value for key, value in row.kept.items() if split_key(key)[0] in ORDER_FIELDS}
        return row.with_cells(dict.fromkeys(_OF_ONE_DAY, "")).but(kept=kept)

    under_way = "now" in draft.rest or "dispatched" in draft.rest
    return draft.but(
        rows=tuple(map(fresh, draft.rows)),
        stops=_daily(draft.stops) if under_way else draft.stops,
        rest={name: value for name, value in draft.rest.items() if name == "pins" and not under_way},
        under_way=None,
        imported="",
    )


def next_day(draft: Draft) -> Draft:
    """Give the same set-up, with only the daily stops and no orders."""
    settings = with_new_defaults(draft.settings)
    return draft.but(rows=(), stops=_daily(draft.stops), rest={}, under_way=None, imported="", settings=settings)


def _daily(stops: Sequence[Row]) -> tuple[Row, ...]:
    return tuple(stop for stop in stops if "daily" in stop.cells)
