"""What is remembered of each site, as text like a draft's. It is copied into orders, and no day refers to it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, Self

from pydantic import Field

from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.limits import MAX_TEXT
from rmcdp.model.spelling import without_number
from rmcdp.sheets.cells import KINDS, CellError, Setting, read_cell
from rmcdp.sheets.fields import PACE
from rmcdp.sheets.units import day_unit
from rmcdp.sheets.values import fold
from rmcdp.store.cells import cell_text, is_estimate, read, value_of
from rmcdp.store.draft import Cells, Draft, Record, Row
from rmcdp.store.fields import BY_PLANT, ORDER_FIELDS, by_plant, split_key
from rmcdp.store.row_reader import short

MAX_SITES = 2500
BOOK_FIELDS = {
    name: ORDER_FIELDS[name]
    for name in ("name", "travel_minutes", "distance", "unload_minutes", "pour_rate", "position", "note")
}


class Site(Row):
    as_of: str = ""
    """The date of the latest day that it learned from."""
    chosen: tuple[str, ...] = ()
    """The cells that were typed, emptied or imported here. No day changes them."""


class SiteBook(Record):
    format: Literal[1]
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

    def as_json(self) -> list[dict[str, Any]]:
        """As the sites of a format 2 day file."""
        records = []
        for site in self.by_name.values():
            record: dict[str, Any] = {}
            for key, text in self.sound_cells(site).items():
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
    """What follows the cell's text in a sentence, if no order could have it."""
    try:
        value = read(site, key, units).value
    except CellError as error:
        return str(error)
    if isinstance(value, str) and len(value) > MAX_TEXT:
        return f"is longer than the limit of {MAX_TEXT:,} characters."
    if key in PACE and value == 0:
        return "must be above 0."
    too_long = KINDS.get(split_key(key)[0]) == "duration" and (value or 0) > DAY_MINUTES
    return "is more than a day." if too_long else None


def converted(cells: Cells, units: str, wanted: str) -> Cells:
    def text(key: str, typed: str) -> str:
        field = split_key(key)[0]
        if field not in ("distance", "pour_rate"):
            return typed
        try:
            value = read_cell(field, typed, Setting(wanted, day_unit(KINDS[field], units))).value
        except CellError:
            return typed
        return typed if value is None else cell_text(value)

    return {key: text(key, typed) for key, typed in cells.items()}


def with_known_sites(draft: Draft, before: Draft, book: SiteBook) -> tuple[Draft, Mapping[str, Cells]]:
    """Fills the empty cells of each order that has a new name since `before`. Also gives what it filled, by order."""
    book, earlier = book.in_units(draft.units), {row.id: row.name for row in before.rows}
    rows = list(draft.rows)
    filled: dict[str, Cells] = {}
    for index, row in enumerate(rows):
        old_name = earlier.get(row.id, "")
        if row.name == old_name or (site := book.find(row.name)) is None:
            continue
        if (other := book.find(old_name)) and other is not site:
            # What the book gave for one site must not pass for another's.
            row = row.with_cells({key: "" for key, text in other.cells.items() if row.cells.get(key) == text})
        cells = {key: text for key, text in book.sound_cells(site).items() if _is_open(draft, row, key)}
        rows[index] = row.with_cells(cells)
        filled |= {row.name: cells} if cells else {}
    return draft.but(rows=tuple(rows)), filled


def _is_open(draft: Draft, row: Row, key: str) -> bool:
    """A travel time would override a typed distance, and a pour rate a typed unload time."""
    field, plant = split_key(key)
    if plant and plant not in draft.plant_names:
        return False
    if field == "position" and not any("position" in own.cells for own in draft.plants):
        return False
    alike: Sequence[str] = [by_plant(own, plant) for own in BY_PLANT] if plant else PACE if key in PACE else [key]
    return not any(own in row.cells for own in alike)
