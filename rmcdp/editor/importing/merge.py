"""A sheet's orders put into a draft: added, in place of its own, or as changes to what was imported before."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from rmcdp.dayfile.fields import BY_PLANT, OF_THE_SITE, split_key
from rmcdp.dayfile.spelling import free_name, without_number
from rmcdp.editor.draft import YES, Cells, Draft, Row, filled, new_id
from rmcdp.editor.edits import with_orders
from rmcdp.editor.importing.matching import is_respelling, matched
from rmcdp.editor.importing.rows import SheetRow, last_imported, with_imported
from rmcdp.editor.sample_parts import is_sample_order
from rmcdp.editor.site_book.book import book_key
from rmcdp.sheets.fields import PACE

Way = Literal["update", "replace", "add"]
ChangeKind = Literal["new", "changed", "gone", "under way", "deleted here"]
"""`under way`: gone from the sheet, but loads have left. `deleted here`: the dispatcher took it out."""

_IRRELEVANT_TO_PINS = {"name", "note", "priority", "position", "customer", "phone", "reference", "plus"}


@dataclass(frozen=True)
class ImportChange:
    kind: ChangeKind
    row: Row
    cells: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The text before and after, by key."""
    overwritten: Collection[str] = ()
    """The keys of those that the dispatcher had edited too."""
    pins_lifted: int = 0
    takes_loads_along: bool = False
    """Whether it goes to another site, although loads have left for the old one."""
    comes_back: bool = False
    """Whether the dispatcher had deleted it, or moved it to another day."""


@dataclass(frozen=True)
class Import:
    draft: Draft
    changes: Sequence[ImportChange]
    recognised: int
    """How many of the sheet's orders the draft knew."""
    namesakes: Sequence[tuple[Row, Row]] = ()
    """Each order that stays though no row is it, with a row for the same site that may be meant for it."""

    @property
    def knows_the_sheet(self) -> bool:
        return bool(self.recognised) or any(change.kind != "new" for change in self.changes)


def imported(
    draft: Draft, sheet: Sequence[SheetRow], way: Way, stopped: Sequence[SheetRow] = (), sheets: Collection[str] = ()
) -> Import:
    """Merge a sheet's orders into the draft. `stopped` are the rows that it marks as finished or not to be sent.

    sheets: values of `SheetRow.sheet` that stand for this sheet, even if none of its orders is on this day any more.
    """
    merge = _Merge(draft, way)
    earlier = [] if way == "add" else merge.earlier()
    rows = [*sheet, *stopped]
    pairs = matched(rows, earlier, draft.units, merge.begun())
    live = {old for new, old in pairs.items() if new < len(sheet)}
    ended = set(pairs.values()) - live
    tags = {earlier[index].sheet for index in pairs.values()} - {""} | set(sheets)
    tag = min(tags, default=new_id())
    for index, old in enumerate(earlier):
        if index not in live and (way == "replace" or old.sheet in tags):
            merge.remove(old.but(sheet=tag), index in ended)
        elif index in ended:
            merge.hold(old.row)
    old_ids = {index: earlier[old].row.id for index, old in pairs.items()}
    sheet = merge.following_by_the_drafts_names(sheet, old_ids)
    for index, new in enumerate(sheet):
        if index in pairs:
            merge.update(earlier[pairs[index]], new.but(sheet=tag))
    recognised = {earlier[index].row.id for index in pairs.values()}
    unknown_rows = [new.row for index, new in enumerate(rows) if index not in pairs]
    namesakes = _namesakes([row for row in merge.rows.values() if row.id not in recognised], unknown_rows)
    # Last, so that the orders which stay keep their names.
    unknown = (new for index, new in enumerate(sheet) if index not in pairs)
    for new in sorted(unknown, key=lambda one: "on_hold" in one.row.cells):
        merge.add(new.but(sheet=tag))
    merge.relink(sheet, old_ids)
    order = {new.row.id: index for index, new in enumerate(sheet)}
    return Import(merge.result(order), merge.changes, len(live), namesakes)


def _namesakes(staying: Sequence[Row], unknown: Sequence[Row]) -> list[tuple[Row, Row]]:
    by_site = {_site_of(row): row for row in reversed(unknown) if row.name}
    return [(row, by_site[_site_of(row)]) for row in staying if _site_of(row) in by_site]


def _site_of(row: Row) -> str:
    return book_key(without_number(row.name))


class _Merge:
    def __init__(self, draft: Draft, way: Way) -> None:
        self.draft, self.way = draft, way
        self.under_way = {load["site"] for load in draft.rest.get("dispatched", ())}
        users_rows = (
            row for row in filled(draft.rows) if row.known_as in self.under_way or not is_sample_order(draft, row)
        )
        self.rows = {row.id: row for row in users_rows}
        self.pins = list(draft.rest.get("pins", ()))
        self.changes: list[ImportChange] = []
        self.leaders: dict[int, str] = {}
        """What the sheet calls the order that a row follows, by the row's place in the sheet."""
        # A draft that was made anew from its day file has each order's name as its id.
        self.records = {
            key: one.but(row=one.row.but(id=key))
            for one in last_imported(draft)
            for key in [one.row.id if one.row.id in self.rows or one.row.name not in self.rows else one.row.name]
        }

    def earlier(self) -> list[SheetRow]:
        """Give the last import's rows, then the typed ones, which the sheet may have caught up with."""
        return [
            *self.records.values(),
            *(SheetRow(row=row) for key, row in self.rows.items() if key not in self.records),
        ]

    def begun(self) -> set[str]:
        return {key for key, row in self.rows.items() if row.known_as in self.under_way}

    def following_by_the_drafts_names(self, sheet: Sequence[SheetRow], old_ids: Mapping[int, str]) -> list[SheetRow]:
        """Give the rows with each "Follows" as the draft calls that order, so that a name alone is no change."""
        names = {new.called: row.name for new, row in zip(sheet, self._rows_of(sheet, old_ids), strict=True) if row}
        self.leaders = {
            index: new.row.cells["follows"] for index, new in enumerate(sheet) if "follows" in new.row.cells
        }
        renamed = list(sheet)
        for index, leader in self.leaders.items():
            renamed[index] = sheet[index].but(row=sheet[index].row.with_cells({"follows": names.get(leader, leader)}))
        return renamed

    def relink(self, sheet: Sequence[SheetRow], old_ids: Mapping[int, str]) -> None:
        """Let each follower name its order as it is called now. One whose order was deleted here stands alone."""
        rows = self._rows_of(sheet, old_ids)
        names = {new.called: row.name if row else "" for new, row in zip(sheet, rows, strict=True)}
        for index, leader in self.leaders.items():
            row = rows[index]
            if row and leader in names and row.cells.get("follows") == sheet[index].row.cells["follows"]:
                self.rows[row.id] = row.with_cells({"follows": names[leader]})

    def _rows_of(self, sheet: Sequence[SheetRow], old_ids: Mapping[int, str]) -> list[Row | None]:
        return [self.rows.get(old_ids.get(index, "")) or self.rows.get(new.row.id) for index, new in enumerate(sheet)]

    def add(self, new: SheetRow, *, comes_back: bool = False) -> None:
        row = self._with_free_name(new.row)
        self.rows[row.id], self.records[row.id] = row, new
        self._lift_pins(row)
        self.changes.append(ImportChange("new", row, comes_back=comes_back))

    def hold(self, typed: Row) -> None:
        if "on_hold" not in typed.cells:
            self.rows[typed.id] = typed.with_cells({"on_hold": YES})
            self.changes.append(ImportChange("changed", typed, {"on_hold": ("", YES)}))

    def remove(self, old: SheetRow, stopped: bool) -> None:
        key = old.row.id
        self.records.pop(key, None)
        if (row := self.rows.get(key)) is None:
            return
        if row.known_as in self.under_way:
            held = stopped and "on_hold" not in row.cells
            self.rows[key], self.records[key] = row.with_cells({"on_hold": YES} if held else {}), old
            self.changes.append(ImportChange("under way", row, {"on_hold": ("", YES)} if held else {}))
        else:
            del self.rows[key]
            self.changes.append(ImportChange("gone", row, pins_lifted=self._lift_pins(row)))

    def update(self, old: SheetRow, new: SheetRow) -> None:
        key, was, now = old.row.id, old.own_cells, new.own_cells
        if (row := self.rows.get(key)) is None:
            if was == now and self.way == "update":
                self.changes.append(ImportChange("deleted here", old.row))
            else:
                del self.records[key]
                self.add(new, comes_back=True)
            return
        elsewhere = _goes_elsewhere(row, old, new)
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
            if not old.sheet and without_number(row.name) == new.row.name:
                wanted.pop("name", None)
            if elsewhere:
                wanted |= _for_another_site(row, new)
            wanted |= _fills(row.with_cells(wanted), new, wanted.keys())
        cells = {
            name: (row.cells.get(name, ""), text) for name, text in wanted.items() if row.cells.get(name, "") != text
        }
        self.records[key] = new.but(row=new.row.but(id=key))
        if cells:
            changed = row.with_cells(wanted).but(kept=row.kept | new.row.kept, origin=row.known_as)
            self.rows[key] = changed = self._with_free_name(changed)
            edited = [name for name in cells if old.sheet and row.cells.get(name) != old.row.cells.get(name)]
            lifted = self._lift_pins(row) if _matters_to_pins(cells) else 0
            overwritten = [name for name in edited if name != "name"]
            takes_loads = elsewhere and row.known_as in self.under_way
            # Numbers that only count the rows shift as rows come and go.
            if cells.keys() != {"reference"} or not old.sheet:
                self.changes.append(ImportChange("changed", changed, cells, overwritten, lifted, takes_loads))

    def result(self, order: dict[str, int]) -> Draft:
        """Give the merged rows. `order` is the place of each new row in the sheet."""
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


def _matters_to_pins(cells: Mapping[str, tuple[str, str]]) -> bool:
    """Neither a mix that is named for the first time nor a "+" after the volume changes a load."""
    return any(
        key not in _IRRELEVANT_TO_PINS and (key != "mix" or before) and before.rstrip("+") != after.rstrip("+")
        for key, (before, after) in cells.items()
    )


def _other_measures(was: Cells, now: Cells) -> Cells:
    """A travel time that was typed would overrule the sheet's distance unseen."""
    plants = {plant for field, plant in map(split_key, now) if field == "distance"}
    return {key: "" for key in was if split_key(key)[0] == "travel_minutes" and split_key(key)[1] in plants}


def _goes_elsewhere(row: Row, old: SheetRow, new: SheetRow) -> bool:
    """Tell whether the sheet now names another site, and has not just mended a spelling."""
    if not old.row.name or not new.row.name or _site_of(new.row) in (_site_of(old.row), _site_of(row)):
        return False
    return new.is_known or not is_respelling(new.row.name, old.row.name)


def _for_another_site(row: Row, new: SheetRow) -> Cells:
    """Nothing that held for the old site stays, whoever gave it. A note may be about its gate or its foreman."""
    keys = (
        key for key in row.cells | new.row.cells if split_key(key)[0] in (*OF_THE_SITE, "note", "customer", "phone")
    )
    return {key: new.row.cells.get(key, "") for key in keys}


def _fills(row: Row, new: SheetRow, changed: Collection[str]) -> Cells:
    """What came from elsewhere than the sheet goes only where the row has nothing of the kind."""
    has = {split_key(key)[0] for key in row.cells}
    wanted = {field for group in (BY_PLANT, PACE) if has.isdisjoint(group) for field in group}
    fills = {key: text for key, text in new.row.cells.items() if split_key(key)[0] in new.filled_in}
    # An order that has gone to another plant needs the way from there.
    reached = {split_key(key)[1] for key in row.cells} | {""}
    ways = {key for key in fills if "plants" in changed and split_key(key)[1] not in reached}
    return {key: text for key, text in fills.items() if split_key(key)[0] in wanted or key in ways}
