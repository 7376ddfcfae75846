"""From typed text to a day, or to everything that is wrong with it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rmcdp.model.clock import minute
from rmcdp.model.day import Day
from rmcdp.model.faults import Fault, InputError
from rmcdp.model.limits import MAX_ORDERS
from rmcdp.model.validate import parse_day
from rmcdp.sheets.cells import CellError, Setting, read_cell
from rmcdp.store.draft import Cells, Draft, Row, cell_text, row_of, settings_of
from rmcdp.store.fields import ORDER_FIELDS, PLANT_FIELDS, STOP_FIELDS, Field

_FIELDS = PLANT_FIELDS | ORDER_FIELDS
_FILE_WORDS = re.compile(r"\b(" + "|".join(name for name in _FIELDS if "_" in name or name == "demand") + r")\b")
# Nobody asks for concrete this long before the plant opens; they mean the next morning, or the afternoon.
_SUSPICIOUSLY_EARLY_MINUTES = 3 * 60
_LONGEST_QUOTE = 60


@dataclass(frozen=True)
class CellFault:
    text: str
    row: int | None = None
    field: str | None = None


@dataclass(frozen=True)
class Reading:
    day: Day | None
    """None if there are problems."""
    problems: tuple[CellFault, ...]
    notes: tuple[str, ...]
    """Conversions and doubts that the user should know of."""


def read_draft(draft: Draft) -> Reading:
    reader = _Reader(draft)
    day = reader.day()
    problems = sorted(reader.problems, key=lambda problem: -1 if problem.row is None else problem.row)
    return Reading(day, tuple(problems), (*reader.notes, *(_doubts(day) if day else ())))


def sound_part(draft: Draft, reading: Reading, last: Day) -> Day:
    """What a day file can hold of a draft: a row with a problem stands as it did in `last`, or is left out if new."""
    faulty = {problem.row for problem in reading.problems}
    if reading.day is not None or None in faulty:
        return reading.day or last
    earlier = {site.name: site for site in last.sites}

    def as_it_was(row: Row) -> Row:
        first_name = "" if row.origin is None else draft.base.sites[row.origin].name
        site = earlier.get(first_name) or earlier.get(row.cells.get("name", ""))
        return row_of(site, row.origin) if site else Row()

    rows = tuple(as_it_was(row) if index in faulty else row for index, row in enumerate(draft.rows))
    return read_draft(draft.but(rows=rows)).day or last


class _Reader:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.problems: list[CellFault] = []
        self.notes: list[str] = []

    def day(self) -> Day | None:
        frame = self._frame()
        plant_is_whole = not self.problems
        typed = {index: row for index, row in enumerate(self.draft.rows) if row.cells}
        if len(typed) > MAX_ORDERS:
            self._parse(frame, {index: row.cells for index, row in typed.items()})
            return None
        sites = {index: site for index, row in typed.items() if (site := self._site(index, row))}
        return self._parse(frame, sites) if plant_is_whole else None

    def _frame(self) -> dict[str, Any]:
        """The day without its orders."""
        draft, base = self.draft, self.draft.base
        plant = self._values(draft.settings, PLANT_FIELDS, settings_of(base), "Plant")
        gap_weight = plant.pop("gap_weight", None)
        plant["stops"] = [
            self._values(cells, STOP_FIELDS, {}, f"Stop {number}")
            for number, cells in enumerate(draft.stops, 1)
            if cells
        ]
        plant["trucks_out"] = [out.to_json() for out in base.plant.trucks_out]
        labels = {"name": draft.name or None, "date": draft.date, "units": draft.units}
        return base.to_json() | labels | {"gap_weight": gap_weight, "plant": plant, "dispatched": []}

    def _site(self, index: int, row: Row) -> dict[str, Any] | None:
        found = len(self.problems)
        source = {} if row.origin is None else self.draft.base.sites[row.origin].to_json()
        owner = f"Row {index + 1}" + (f", {_short(row.cells['name'])}" if "name" in row.cells else "")
        needed = () if "travel_minutes" in row.cells else ("distance",)
        site = self._values(row.cells, ORDER_FIELDS, source, owner, index, needed)
        return site | {"on_hold": row.on_hold} if len(self.problems) == found else None

    def _values(
        self,
        cells: Cells,
        fields: Mapping[str, Field],
        source: Mapping[str, Any],
        owner: str,
        row: int | None = None,
        needed: tuple[str, ...] = (),
    ) -> dict[str, Any]:
        values, missing = {}, []
        for name, field in fields.items():
            text = cells.get(name, "")
            if name in source and text == cell_text(source[name]):
                # Untouched, so exactly what the file said.
                values[name] = source[name]
                continue
            try:
                reading = read_cell(name, text, Setting(units=self.draft.units))
            except CellError as error:
                self.problems.append(CellFault(f'{owner}: {field.label} "{_short(text)}" {error}', row, name))
                continue
            if reading.note:
                self.notes.append(f'{owner}: "{_short(text)}" {reading.note.rstrip(".")}.')
            if reading.value is not None:
                values[name] = reading.value
            elif field.required or name in needed:
                missing.append(name)
        if missing:
            labels = ", ".join(fields[name].label for name in missing)
            self.problems.append(CellFault(f"{owner}: fill in {labels}.", row, missing[0]))
        return values

    def _parse(self, frame: dict[str, Any], sites: dict[int, Any]) -> Day | None:
        """`parse_day` stops at the first kind of fault, so it is asked again without the rows that it refused."""
        while True:
            rows = list(sites)
            dispatched = [] if self.problems else self._dispatched(sites)
            try:
                day = parse_day(frame | {"sites": list(sites.values()), "dispatched": dispatched})
            except InputError as error:
                faults = error.faults
                self.problems += [_located(fault, rows, sites) for fault in faults]
                refused = {rows[fault.order] for fault in faults if fault.order is not None}
                if any(fault.kind == "limit" or fault.order is None for fault in faults):
                    return None
                sites = {row: site for row, site in sites.items() if row not in refused}
            else:
                return None if self.problems else day

    def _dispatched(self, sites: Mapping[int, Any]) -> list[dict[str, Any]]:
        base = self.draft.base
        origins = ((self.draft.rows[row].origin, site["name"]) for row, site in sites.items())
        names = {base.sites[origin].name: name for origin, name in origins if origin is not None}
        # A name that moved to another row was pasted over, not renamed: its loads stay with the name.
        renamed = {old: new for old, new in names.items() if new not in names and old not in names.values()}
        return [load.to_json() | {"site": renamed.get(load.site, load.site)} for load in base.dispatched]


def _located(fault: Fault, rows: list[int], sites: Mapping[int, Any]) -> CellFault:
    """The fault by its row, in the words of the screen."""
    if fault.order is None:
        return CellFault(fault.message if fault.field == "dispatched" else _reworded(fault.message), None, fault.field)
    row = rows[fault.order]
    name = sites[row].get("name", "")
    name = name if fault.message.startswith(name) else ""
    return CellFault(f"Row {row + 1}, {_short(name)}{_reworded(fault.message[len(name) :])}", row, fault.field)


def _reworded(message: str) -> str:
    return _FILE_WORDS.sub(lambda match: _FIELDS[match[1]].label, message)


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"


def _doubts(day: Day) -> Iterator[str]:
    for site in day.sites:
        if not site.on_hold and minute(day.plant.opens) - minute(site.requested) >= _SUSPICIOUSLY_EARLY_MINUTES:
            yield (
                f"{site.name} is requested at {site.requested}, long before the plant opens at {day.plant.opens}. "
                "For the afternoon write 14:30 or 2:30 PM; after midnight add 24 hours, as in 25:30."
            )
