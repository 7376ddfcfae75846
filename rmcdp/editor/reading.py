"""From typed text to a day, or to everything that is wrong with it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import makes_mix
from rmcdp.dayfile.fields import DAY_FIELDS, WEIGHT_FIELDS, by_plant, cell_keys
from rmcdp.dayfile.pours import requested_minute, unsent_orders
from rmcdp.dayfile.spelling import without_number
from rmcdp.dayfile.validate import parse_day, parse_edit
from rmcdp.editor.cells import value_of
from rmcdp.editor.draft import PRESETS, TABLES, Draft, Row, TableName, further_lists, renamings
from rmcdp.editor.drafting import order_row
from rmcdp.editor.equipment import Equipment
from rmcdp.editor.orders.following import leaders_in
from rmcdp.editor.orders.states import WILL_CALL_TIME, time_says_will_call
from rmcdp.editor.renaming import with_names_changed
from rmcdp.editor.row_reader import CellFault, DraftRowReader
from rmcdp.model.clock import DAY_MINUTES, NOON, clock, minute
from rmcdp.model.faults import Fault, InputError
from rmcdp.model.limits import MAX_ORDERS
from rmcdp.sheets.cells.plus import has_plus

# Nobody asks for concrete this long before the plant opens; they mean the next morning, or the afternoon.
_SUSPICIOUSLY_EARLY_MINUTES = 90
_NO_EXPECTED_TIME = f'A will-call with no time is expected at {WILL_CALL_TIME}. For another, type "Will call 9:30".'


@dataclass(frozen=True)
class DraftReading:
    day: Day | None
    """None if there are problems. It has the lowest format that can hold it."""
    problems: tuple[CellFault, ...]
    notes: tuple[str, ...]
    """Conversions and doubts that the user should know of."""


def read_draft(draft: Draft) -> DraftReading:
    reader = _DayReader(draft)
    day = reader.day()
    order = [None, *TABLES[1:], *further_lists(), "rows"]
    problems = sorted(
        dict.fromkeys(reader.problems), key=lambda problem: (order.index(problem.table), problem.row or 0)
    )
    return DraftReading(day, tuple(problems), (*dict.fromkeys(reader.notes), *(_doubts(day) if day else ())))


def cells_to_mend(draft: Draft, reading: DraftReading, table: TableName = "rows") -> dict[str, set[str]]:
    """Give the keys of a table's cells that have a problem, by the id of the row."""
    marked: dict[str, set[str]] = {}
    for problem in reading.problems:
        if problem.table == table and problem.row is not None:
            row, keys = draft.table(table)[problem.row], cell_keys(problem.fields, draft.plant_names)
            typed = [key for key in keys if key in row.cells]
            unread = [key for key in typed if value_of(row, key, draft.units) is None]
            marked.setdefault(row.id, set()).update(unread or typed or keys)
    return marked


def sound_part(draft: Draft, reading: DraftReading, last: Day) -> Day:
    """Give what a day file can hold of a draft.

    A row with a problem stands as it did in `last`, or is left out if it is new.
    """
    if reading.day is not None or any(problem.table != "rows" for problem in reading.problems):
        return reading.day or last
    faulty = {problem.row for problem in reading.problems}
    earlier = {site.name: site for site in last.sites}

    def as_it_was(row: Row) -> Row:
        site = earlier.get(row.origin or "") or earlier.get(row.name)
        return order_row(site.to_json(), draft.units).but(origin=row.origin) if site else Row()

    rows = tuple(as_it_was(row) if index in faulty else row for index, row in enumerate(draft.rows))
    return read_draft(draft.but(rows=rows)).day or last


class _DayReader(DraftRowReader):
    def day(self) -> Day | None:
        frame = self._settings() | {name: self._records(name) for name in further_lists()}
        self.equipment = Equipment(self)
        self.leaders = leaders_in(self.draft.rows)
        frame_is_whole = not self.problems
        typed = {index: row for index, row in enumerate(self.draft.rows) if row.filled}
        if len(typed) > MAX_ORDERS:
            self._parse(frame, {index: row.cells for index, row in typed.items()})
            return None
        sites = {index: site for index, row in typed.items() if (site := self._site(index, row))}
        return self._parse(frame, sites) if frame_is_whole else None

    def _settings(self) -> dict[str, Any]:
        draft = self.draft
        preset = PRESETS.get(draft.objective)
        needed = ["declined"] if any("may_decline" in row.cells and row.filled for row in draft.rows) else []
        typed_weights = self.values(
            None, None, needed, {"declined": WEIGHT_FIELDS["declined"]} if preset else WEIGHT_FIELDS
        )
        weights = (preset.to_json() if preset else {"declined": 0}) | typed_weights
        labels = {"format": 2, "name": draft.name or None, "date": draft.date, "units": draft.units}
        return labels | self.values(None, None, fields=DAY_FIELDS) | {"weights": weights}

    def _records(self, table: TableName) -> list[dict[str, Any]]:
        return [self.values(table, index) for index, row in enumerate(self.draft.table(table)) if row.filled]

    def _site(self, index: int, row: Row) -> dict[str, Any] | None:
        found, needed = len(self.problems), []
        if not any(by_plant("travel_minutes", plant) in row.cells for plant in self.plants):
            has_distance = any(by_plant("distance", plant) in row.cells for plant in self.plants)
            needed += ["distance"] if has_distance or len(self.plants) == 1 else ["travel_minutes"]
        if "pour_rate" not in row.cells and not self.equipment.trucks_time_unloading:
            needed.append("unload_minutes")
        site = self.values("rows", index, needed if self.plants else ())
        return site | self._implied(row, site) if len(self.problems) == found else None

    def _implied(self, row: Row, site: Mapping[str, Any]) -> dict[str, Any]:
        """What the cells say beside their figures: "30+", "Will call", and which order Follows means."""
        implied: dict[str, Any] = {}
        if has_plus(row.cells.get("demand", "")):
            implied["plus"] = True
        if row.id in self.leaders:
            implied["follows"] = self.leaders[row.id].name
        if time_says_will_call(row):
            implied["will_call"] = True
            if "requested" not in site and "follows" not in site:
                implied["requested"] = WILL_CALL_TIME
                self.notes.append(_NO_EXPECTED_TIME)
        return implied

    def _without_stranded_followers(self, sites: dict[int, Any]) -> dict[int, Any]:
        """An order that follows a row with a problem waits for that row, and has no problem of its own."""
        while True:
            present = {self.draft.rows[index].id for index in sites}
            leaders = {index: self.leaders.get(self.draft.rows[index].id) for index in sites}
            stranded = {index for index, leader in leaders.items() if leader and leader.id not in present}
            if not stranded:
                return sites
            sites = {index: site for index, site in sites.items() if index not in stranded}

    def _parse(self, frame: dict[str, Any], sites: dict[int, Any]) -> Day | None:
        """`parse_day` stops at the first kind of fault, so it is asked again without the rows that it refused."""
        while True:
            sites = self._without_stranded_followers(sites)
            rows = list(sites)
            data = ({} if self.problems else self._rest(sites)) | frame | {"sites": list(sites.values())}
            try:
                whole, before = self.equipment.added_to(data), self.draft.under_way
                day = parse_day(whole) if before is None else parse_edit(before, whole)
            except InputError as error:
                faults = error.faults
                for fault in faults:
                    self.take(fault, *self._place(fault, rows))
                if any(fault.kind == "limit" or fault.order is None for fault in faults):
                    return None
                refused = {rows[fault.order] for fault in faults if fault.order is not None}
                sites = {row: site for row, site in sites.items() if row not in refused}
            else:
                return None if self.problems else day

    def _place(self, fault: Fault, rows: list[int]) -> tuple[TableName | None, int | None]:
        if fault.order is not None:
            return "rows", rows[fault.order]
        if fault.entry is not None:
            table, position = fault.entry
            return table, [index for index, row in enumerate(self.draft.table(table)) if row.filled][position]
        return self.equipment.place_of(fault)

    def _rest(self, sites: Mapping[int, Any]) -> dict[str, Any]:
        """Pins and the like. Those of an order or a truck that is gone stay in the draft, in case it comes back."""
        names = renamings((self.draft.rows[row].origin, site.get("name")) for row, site in sites.items())
        rest = with_names_changed(self.draft.rest, ["site"], names)
        orders, has_truck = {site.get("name") for site in sites.values()}, self.equipment.has_truck
        pins = [pin for pin in rest.get("pins", ()) if pin["site"] in orders]
        self.notes += [
            f"The pin of {pin['site']} on truck {pin['truck']} is lifted: that truck is not in the fleet."
            for pin in pins
            if not has_truck(pin.get("truck"))
        ]
        rest["pins"] = pins
        of_trucks = ("pins", "trucks_out", "transfers")
        rest |= {
            name: [record for record in rest.get(name, ()) if has_truck(record.get("truck"))] for name in of_trucks
        }
        return rest


def _doubts(day: Day) -> list[str]:
    return [*_early_orders(day), *_repeated_orders(day), *_mixes_not_made(day)]


def _mixes_not_made(day: Day) -> Iterator[str]:
    """For an order that waits this is no problem yet, but it would be when the customer rings."""
    unsent = unsent_orders(day)
    for site in day.sites:
        if site.name in unsent and not any(makes_mix(plant, site) for plant in day.plants):
            yield f'{site.name} cannot be released as it is: no plant makes the mix "{site.mix}".'


def _early_orders(day: Day) -> Iterator[str]:
    plants = day.plants
    opens = min((plant.opens for plant in plants), key=minute)
    which = "the plant" if len(plants) == 1 else "the first plant"
    for site in day.sites:
        if site.on_hold or site.follows:
            continue
        requested = requested_minute(day, site)
        if minute(opens) - requested >= _SUSPICIOUSLY_EARLY_MINUTES:
            yield (
                f"{site.name} is requested at {site.requested}, long before {which} opens at {opens}. "
                f"{_other_times(requested)}"
            )


def _other_times(requested: int) -> str:
    night = f"{clock(requested + DAY_MINUTES)} for the night after"
    return f"Write {clock(requested + NOON)} for the afternoon, or {night}." if requested < NOON else f"Write {night}."


def _repeated_orders(day: Day) -> Iterator[str]:
    first_of_its_kind: dict[object, str] = {}
    for site in day.sites:
        kind = without_number(site.name), site.demand, site.requested, site.mix, site.follows, site.reference
        if (first := first_of_its_kind.setdefault(kind, site.name)) != site.name:
            yield f"{site.name} has the same volume and time as {first}. If it is one order entered twice, delete one."
