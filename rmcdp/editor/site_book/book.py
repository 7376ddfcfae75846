"""What is remembered of each site, as text like a draft's. It is copied into orders, and no day refers to it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Final, Literal, Self

from pydantic import Field

from rmcdp.dayfile.fields import BY_PLANT, OF_THE_SITE, ORDER_FIELDS, by_plant, split_key
from rmcdp.dayfile.spelling import without_number
from rmcdp.editor.cells import cell_text, is_estimate, read, value_of
from rmcdp.editor.change_times import SITE_FIGURES
from rmcdp.editor.draft import Cells, Draft, FrozenModel, Row
from rmcdp.editor.orders.following import leaders_in
from rmcdp.editor.row_reader import short
from rmcdp.model.limits import MAX_TEXT
from rmcdp.sheets.cells.parser import CellError, Setting, read_cell
from rmcdp.sheets.cells.units import day_unit
from rmcdp.sheets.fields import PACE, QUANTITIES
from rmcdp.sheets.values import fold

MAX_SITES = 2500
BOOK_FORMAT: Final = 2
ORDER_NOTE = "order_note"
"""The key of a note that came from an order, and so may be about that pour alone. No order gets it."""
BOOK_FIELDS = {name: ORDER_FIELDS[name] for name in ("name", *SITE_FIGURES)} | {
    "note": replace(ORDER_FIELDS["note"], label="Site note", help="Such as the gate. Each new order here gets it."),
    ORDER_NOTE: replace(
        ORDER_FIELDS["note"],
        label="An earlier order's note",
        help="No order gets it. If it is about the site, copy it to Site note.",
    ),
}


class Site(Row):
    as_of: str = ""
    """The date of the latest day that it learned from."""
    chosen: tuple[str, ...] = ()
    """The cells that were typed, emptied or imported here. No day changes them."""
    entered: dict[str, tuple[float, str]] = Field(default_factory=dict)
    """When each learned figure was entered, and the key of the day that has it, where that is known."""


class SiteBook(FrozenModel):
    format: Literal[1, 2]
    units: Literal["metric", "us"] = "metric"
    sites: tuple[Site, ...] = Field(default=(), max_length=4 * MAX_SITES, fail_fast=True)
    """With room for empty rows."""
    removed: dict[str, str] = Field(default_factory=dict)
    """When each deleted site went, by `book_key`. Only a later day brings it back."""
    days_read: dict[str, int] = Field(default_factory=dict)
    """When each saved day's file had been written, as it was last learned from."""

    def but(self, **changes: Any) -> Self:
        # A copy would keep `by_name`.
        return self.model_construct(**{name: getattr(self, name) for name in SiteBook.model_fields} | changes)

    def upgraded(self) -> Self:
        """Format 1 took notes from orders. Only one that was put into the book itself is known to be the site's."""

        def sorted_out(site: Site) -> Site:
            if "note" in site.chosen or "note" not in site.cells:
                return site
            return site.with_cells({"note": "", ORDER_NOTE: site.cells["note"]})

        return self.but(format=BOOK_FORMAT, sites=tuple(map(sorted_out, self.sites))) if self.format == 1 else self

    @cached_property
    def by_name(self) -> dict[str, Site]:
        return {book_key(site.name): site for site in reversed(self.sites) if site.name}

    def find(self, name: str) -> Site | None:
        """Whatever the capitals and accents. "Mill Lane (2)" is a second order at Mill Lane."""
        key = book_key(name)
        return self.by_name.get(key) or self.by_name.get(without_number(key))

    def in_units(self, units: str) -> Self:
        if units == self.units:
            return self
        sites = tuple(site.but(cells=converted(site.cells, self.units, units), kept={}) for site in self.sites)
        return self.but(units=units, sites=sites)

    def problems(self) -> Iterator[str]:
        for site in self.sites:
            if site.filled and not site.name:
                yield "A row has no name."
            elif site.name and self.by_name[book_key(site.name)] is not site:
                yield f"{short(site.name)} is in the book twice. The first is used."
            for key, text in site.cells.items():
                if fault := cell_fault(site, key, self.units):
                    yield f'{short(site.name)}: {BOOK_FIELDS[split_key(key)[0]].label} "{short(text)}" {fault}'

    def sound_cells(self, site: Site) -> Cells:
        return {key: text for key, text in site.cells.items() if not cell_fault(site, key, self.units)}

    def for_orders(self, site: Site) -> Cells:
        """Give the cells that a new order at the site may get."""
        return {key: text for key, text in self.sound_cells(site).items() if key != ORDER_NOTE}

    def as_json(self) -> list[dict[str, Any]]:
        """Give the book as the sites of a format 2 day file."""
        records = []
        for site in self.by_name.values():
            record: dict[str, Any] = {}
            for key, text in self.for_orders(site).items():
                (field, plant), value = split_key(key), value_of(site, key, self.units)
                if value is not None:
                    record[field] = record.get(field, {}) | {plant: value} if plant else value
                if plant and is_estimate(text):
                    record.setdefault("estimated", []).append(plant)
            records += [record] if "name" in record else []
        return records


def book_key(name: str) -> str:
    """Unlike an import, the book ignores accents as well as capitals."""
    return fold(name)


def cell_fault(site: Row, key: str, units: str) -> str | None:
    """Give what follows the cell's text in a sentence, if no order could have it."""
    try:
        value: Any = site.cells.get(key) if key == ORDER_NOTE else read(site, key, units).value
    except CellError as error:
        return str(error)
    if isinstance(value, str) and len(value) > MAX_TEXT:
        return f"is longer than the limit of {MAX_TEXT:,} characters."
    if key in PACE and value == 0:
        return "must be above 0."
    field = split_key(key)[0]
    too_long = QUANTITIES.get(field) == "duration" and (value or 0) > ORDER_FIELDS[field].limits.most
    return "is more than a day." if too_long else None


def converted(cells: Cells, units: str, wanted: str) -> Cells:
    def text(key: str, typed: str) -> str:
        field = split_key(key)[0]
        if QUANTITIES.get(field, "duration") == "duration":
            return typed
        try:
            value = read_cell(field, typed, Setting(wanted, day_unit(QUANTITIES[field], units))).value
        except CellError:
            return typed
        return typed if value is None else cell_text(value)

    return {key: text(key, typed) for key, typed in cells.items()}


def with_known_sites(draft: Draft, before: Draft, book: SiteBook) -> tuple[Draft, Mapping[str, Cells]]:
    """Fill the empty cells of each order that has a new name since `before`. Also gives what it filled, by order.

    An order that newly follows another is at that one's site, whatever its name.
    """
    book, earlier = book.in_units(draft.units), {row.id: row for row in before.rows}
    rows = list(draft.rows)
    staying = {row.id for row in rows if row.name == earlier.get(row.id, Row()).name}
    first_at = {_place(book, row.name): row for row in reversed(before.rows) if row.name and row.id in staying}
    leaders = leaders_in(rows)
    places = {row.id: index for index, row in enumerate(rows)}
    filled: dict[str, Cells] = {}
    for index, row in enumerate(rows):
        old = earlier.get(row.id, Row())
        leader = leaders.get(row.id) if row.cells.get("follows") != old.cells.get("follows") else None
        if row.name == old.name and leader is None:
            continue
        site = book.find(row.name) if row.name != old.name else None
        if site and (other := book.find(old.name)) and other is not site:
            row = _without_the_old_site(row, old, other)
        known = book.for_orders(site) if site else {}
        # The book has not learned from this day yet, so an order that it already has for the site is newer.
        if row.name != old.name and (first := first_at.get(_place(book, row.name))):
            known = _with_figures_of(first, known, draft.units)
        if leader:
            known = _with_figures_of(rows[places[leader.id]], known, draft.units)
        cells = {key: text for key, text in known.items() if _is_open(draft, row, key)}
        rows[index] = row.with_cells(cells)
        if row.name:
            first_at.setdefault(_place(book, row.name), rows[index])
        filled |= {row.name: cells} if cells else {}
    return draft.but(rows=tuple(rows)), filled


def _place(book: SiteBook, name: str) -> str:
    """The same for all orders at one site, whether or not the book has it."""
    site = book.find(name)
    return book_key(site.name if site else without_number(name))


def rivals_of(key: str) -> tuple[str, ...]:
    """Give the cells that override each other, and so change together."""
    if plant := split_key(key)[1]:
        return tuple(by_plant(field, plant) for field in BY_PLANT)
    return PACE if key in PACE else (key,)


def figures_of(order: Row, units: str) -> Cells:
    """Give those of an order's cells that the book could hold for its site."""
    cells = {key: text for key, text in order.cells.items() if split_key(key)[0] in SITE_FIGURES}
    return {key: text for key, text in cells.items() if not cell_fault(Row(cells=cells), key, units)}


def _with_figures_of(order: Row, known: Cells, units: str) -> Cells:
    figures = figures_of(order, units)
    return {key: text for key, text in known.items() if figures.keys().isdisjoint(rivals_of(key))} | figures


def _without_the_old_site(row: Row, old: Row, site: Site) -> Row:
    """What held for one site must not pass for another's. Cells that came with the new name stay."""
    keys = [key for key in old.cells if split_key(key)[0] in OF_THE_SITE]
    if old.cells.get("note") == site.cells.get("note"):
        keys.append("note")
    return row.with_cells({key: "" for key in keys if row.cells.get(key) == old.cells.get(key)})


def _is_open(draft: Draft, row: Row, key: str) -> bool:
    """A travel time would override a typed distance, and a pour rate a typed unload time."""
    field, plant = split_key(key)
    if plant and plant not in draft.plant_names:
        return False
    if field == "position" and not any("position" in plant.cells for plant in draft.plants):
        return False
    return row.cells.keys().isdisjoint(rivals_of(key))
