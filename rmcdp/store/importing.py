"""A sheet's orders put into a draft: added, in place of its own, or as changes to what was imported before."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Literal

from rmcdp.model.spelling import free_name
from rmcdp.sheets.fields import PACE
from rmcdp.sheets.filling import name_key
from rmcdp.store.draft import YES, Cells, Draft, Row, filled, new_id
from rmcdp.store.edits import with_orders
from rmcdp.store.fields import BY_PLANT, split_key
from rmcdp.store.leftovers import is_sample_order
from rmcdp.store.sheet_matching import matched
from rmcdp.store.sheet_rows import SheetRow, last_imported, with_imported

Way = Literal["update", "replace", "add"]
Kind = Literal["new", "changed", "gone", "under way", "deleted here"]
"""`under way`: gone from the sheet, but loads have left. `deleted here`: the dispatcher took it out."""

_IRRELEVANT_TO_PINS = {"name", "note", "priority", "position"}


@dataclass(frozen=True)
class Change:
    kind: Kind
    row: Row
    cells: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The text before and after, by key."""
    overwritten: Collection[str] = ()
    """The keys of those that the dispatcher had edited too."""
    pins_lifted: int = 0


@dataclass(frozen=True)
class Import:
    draft: Draft
    changes: Sequence[Change]
    recognised: int
    """How many of the sheet's orders the draft knew."""


def imported(draft: Draft, sheet: Sequence[SheetRow], way: Way, stopped: Collection[str] = ()) -> Import:
    """stopped: the names of orders that the sheet marks as finished or not to be sent, and so does not give."""
    merge = _Merge(draft, way)
    earlier = [] if way == "add" else merge.earlier()
    pairs = matched(sheet, earlier)
    tags = {earlier[index].sheet for index in pairs.values()} - {""}
    tag = min(tags, default=new_id())
    for index, old in enumerate(earlier):
        is_stopped = name_key(old.row.name) in map(name_key, stopped)
        if index not in pairs.values() and (way == "replace" or old.sheet in tags):
            merge.remove(old.but(sheet=tag), is_stopped)
        elif index not in pairs.values() and is_stopped and not old.sheet:
            merge.hold(old.row)
    for index, new in enumerate(sheet):
        if index in pairs:
            merge.update(earlier[pairs[index]], new.but(sheet=tag))
    # Last, so that the orders which stay keep their names.
    unknown = (new for index, new in enumerate(sheet) if index not in pairs)
    for new in sorted(unknown, key=lambda one: "on_hold" in one.row.cells):
        merge.add(new.but(sheet=tag))
    order = {new.row.id: index for index, new in enumerate(sheet)}
    return Import(merge.result(order), merge.changes, len(pairs))


class _Merge:
    def __init__(self, draft: Draft, way: Way) -> None:
        self.draft, self.way = draft, way
        self.under_way = {load["site"] for load in draft.rest.get("dispatched", ())}
        own = (row for row in filled(draft.rows) if row.known_as in self.under_way or not is_sample_order(draft, row))
        self.rows = {row.id: row for row in own}
        self.pins = list(draft.rest.get("pins", ()))
        self.changes: list[Change] = []
        # A draft that was made anew from its day file has each order's name as its id.
        self.records = {
            key: one.but(row=one.row.but(id=key))
            for one in last_imported(draft)
            for key in [one.row.id if one.row.id in self.rows or one.row.name not in self.rows else one.row.name]
        }

    def earlier(self) -> list[SheetRow]:
        """The last import's rows, then the typed ones, which the sheet may have caught up with."""
        return [
            *self.records.values(),
            *(SheetRow(row=row) for key, row in self.rows.items() if key not in self.records),
        ]

    def add(self, new: SheetRow) -> None:
        row = self._with_free_name(new.row)
        self.rows[row.id], self.records[row.id] = row, new
        self._lift_pins(row)
        self.changes.append(Change("new", row))

    def hold(self, typed: Row) -> None:
        if "on_hold" not in typed.cells:
            self.rows[typed.id] = typed.with_cells({"on_hold": YES})
            self.changes.append(Change("changed", typed, {"on_hold": ("", YES)}))

    def remove(self, old: SheetRow, stopped: bool) -> None:
        key = old.row.id
        self.records.pop(key, None)
        if (row := self.rows.get(key)) is None:
            return
        if row.known_as in self.under_way:
            held = stopped and "on_hold" not in row.cells
            self.rows[key], self.records[key] = row.with_cells({"on_hold": YES} if held else {}), old
            self.changes.append(Change("under way", row, {"on_hold": ("", YES)} if held else {}))
        else:
            del self.rows[key]
            self.changes.append(Change("gone", row, pins_lifted=self._lift_pins(row)))

    def update(self, old: SheetRow, new: SheetRow) -> None:
        key, was, now = old.row.id, old.own_cells, new.own_cells
        if (row := self.rows.get(key)) is None:
            if was == now and self.way == "update":
                self.changes.append(Change("deleted here", old.row))
            else:
                del self.records[key]
                self.add(new)
            return
        if self.way == "replace":
            wanted = (
                dict.fromkeys(row.cells, "")
                | new.row.cells
                | ({"name": row.name} if was.get("name") == new.row.name else {})
            )
        else:
            # Of a typed order, the sheet takes over only the cells that it has.
            gone = dict.fromkeys(was, "") if old.sheet else _other_measures(was, now)
            wanted = {name: text for name, text in (gone | now).items() if was.get(name, "") != text}
            wanted |= _fills(row.with_cells(wanted), new)
        cells = {
            name: (row.cells.get(name, ""), text) for name, text in wanted.items() if row.cells.get(name, "") != text
        }
        self.records[key] = new.but(row=new.row.but(id=key))
        if cells:
            changed = row.with_cells(wanted).but(kept=row.kept | new.row.kept, origin=row.known_as)
            self.rows[key] = changed = self._with_free_name(changed)
            edited = [name for name in cells if old.sheet and row.cells.get(name) != old.row.cells.get(name)]
            lifted = self._lift_pins(row) if cells.keys() - _IRRELEVANT_TO_PINS else 0
            self.changes.append(Change("changed", changed, cells, [name for name in edited if name != "name"], lifted))

    def result(self, order: dict[str, int]) -> Draft:
        """order: the place of each new row in the sheet."""
        rows = sorted(self.rows.values(), key=lambda row: order.get(row.id, -1))
        had_own = any(row.id in self.rows for row in self.draft.rows)
        draft = with_orders(self.draft, rows, replace=True)
        rest = {name: value for name, value in (draft.rest | {"pins": self.pins}).items() if value != []}
        draft = draft.but(rest=rest, name=self.draft.name if had_own else draft.name)
        return with_imported(draft, list(self.records.values()))

    def _with_free_name(self, row: Row) -> Row:
        others = [one for one in self.rows.values() if one.id != row.id]
        taken = {name for one in others for name in (one.name, one.origin)}
        return row.with_cells({"name": free_name(row.name, taken)}) if row.name else row

    def _lift_pins(self, row: Row) -> int:
        before, self.pins = self.pins, [pin for pin in self.pins if pin["site"] != row.known_as]
        return len(before) - len(self.pins)


def _other_measures(was: Cells, now: Cells) -> Cells:
    """A travel time that was typed would overrule the sheet's distance unseen."""
    plants = {plant for field, plant in map(split_key, now) if field == "distance"}
    return {key: "" for key in was if split_key(key)[0] == "travel_minutes" and split_key(key)[1] in plants}


def _fills(row: Row, new: SheetRow) -> Cells:
    """What came from elsewhere than the sheet goes only where the row has nothing of the kind."""
    has = {split_key(key)[0] for key in row.cells}
    wanted = {field for group in (BY_PLANT, PACE) if has.isdisjoint(group) for field in group}
    return {key: text for key, text in new.row.cells.items() if split_key(key)[0] in wanted & new.filled_in}
