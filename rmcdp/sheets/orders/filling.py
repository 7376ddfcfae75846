"""Travel and unload times for the rows that have none."""

import math
from collections.abc import Iterator, Sequence

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.fields import BY_PLANT
from rmcdp.dayfile.format_1 import ONLY_PLANT
from rmcdp.dayfile.values import Json
from rmcdp.model.amounts import exact
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.column_values import is_likely, sample
from rmcdp.sheets.columns.headings import has_word, understand
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.fields import FILLABLE, PACE
from rmcdp.sheets.orders.order_row import Choices, OrderRow
from rmcdp.sheets.orders.plants import find_plant, plant_names
from rmcdp.sheets.orders.rows import empty_problem
from rmcdp.sheets.remarks import FEW_ORDERS, Remarks, orders_named, quoted
from rmcdp.sheets.table import TableRow

_TRAVEL, _UNLOAD = FILLABLE


def name_key(name: str) -> str:
    return name.strip().casefold()


class Filler:
    def __init__(self, layout: Layout, day: Day, choices: Choices, remarks: Remarks) -> None:
        self.layout, self.day, self.choices, self.remarks = layout, day, choices, remarks
        self.plants = plant_names(day)
        self.known = [
            (known.source, {name_key(site["name"]): site for site in reversed(known.sites)}) for known in choices.known
        ]
        self.trucks_set_pace = all(group.unload_minutes for group in day.trucks)
        self.on_a_map = any(plant.position for plant in day.plants)
        self.filled: dict[str, list[TableRow]] = {}
        self.lacking: dict[str, list[OrderRow]] = {}
        self.from_anywhere: list[TableRow] = []

    def fill(self, order: OrderRow) -> None:
        self._by_plant(order)
        order.is_known = any(self._same_name(order))
        if not order.sources.keys() & BY_PLANT:
            self._fill_travel(order)
        if "unload_minutes" not in order.sources:
            self._fill_unload(order)
        self._settle_pace(order)
        for need, fields in ((_TRAVEL, BY_PLANT), (_UNLOAD, (*PACE, "spacing_minutes"))):
            if not {*order.sources, *order.filled} & {*fields} and not (need == _UNLOAD and self.trucks_set_pace):
                self._lacks(order, need)

    def tell(self, orders: Sequence[OrderRow]) -> None:
        """Say what was filled from where, for the orders that stay in the day."""
        staying, names = {order.row for order in orders}, self.layout.holding("name")[0]
        filled = {what: [row for row in rows if row in staying] for what, rows in self.filled.items()}
        for what, rows in filled.items():
            if rows:
                self.remarks.notice(f"{what}: {orders_named(rows, names)}.", routine=True)
        if rows := [row for row in self.from_anywhere if row in staying]:
            text = "No plant is named, so the one distance or travel time counts from every plant"
            self.remarks.notice(f"{text}: {orders_named(rows, names)}.")
        unknown = [one for one in self.layout.unused if not one.doubt and not understand(one.heading)]
        if self.filled and not all(self.layout.holding(*fields) for fields in FILLABLE.values()):
            for column in unknown:
                explained = has_word(column.heading, vocabulary.OTHER_MATTERS + vocabulary.OTHER_FIGURES)
                if not explained and is_likely(sample(self.layout, column), "unload_minutes"):
                    self.remarks.notice(
                        f"Column {column.label} may hold minutes or distances, but is not used.", "columns"
                    )

    def lacking_everywhere(self, orders: Sequence[OrderRow]) -> Iterator[str]:
        """Give one message for each need that no column meets, with every order that still lacks it."""
        unused = ", ".join(column.label for column in self.layout.unused[:30])
        for need, lacking in self.lacking.items():
            if names := [f"{quoted(one.sheet_name)} (row {one.row.number})" for one in lacking if one in orders]:
                self.remarks.topics.update(["travel" if need == _TRAVEL else "unload"], ["columns"] if unused else [])
                if len(names) > FEW_ORDERS:
                    names = [*names[:3], f"and {len(names) - 3} more orders"]
                text = f"{', '.join(names)} {'has' if len(names) == 1 else 'have'} no {need}."
                yield f"{text} Columns not understood: {unused}." if unused else text

    def lacks_any(self, order: OrderRow) -> str | None:
        return next((need for need, lacking in self.lacking.items() if order in lacking), None)

    def _by_plant(self, order: OrderRow) -> None:
        """A figure whose column names no plant is from the order's own plants, or else from all."""
        for field in order.fields.keys() & BY_PLANT:
            figures, table = order.fields.pop(field), {}
            if None in figures:
                table = dict.fromkeys(order.plants or self.plants, figures.pop(None))
                if len(table) > 1 and not order.plants:
                    self.from_anywhere.append(order.row)
            for name, figure in figures.items():
                if plant := find_plant(name, self.plants) if len(self.plants) > 1 else self.plants[0]:
                    table[plant] = figure
            order.fields[field] = table
        if order.plants:
            order.fields["plants"] = order.plants

    def _same_name(self, order: OrderRow) -> Iterator[tuple[str, Json]]:
        for source, sites in self.known:
            if site := sites.get(name_key(order.fields.get("name", ""))) or sites.get(name_key(order.sheet_name)):
                yield source, site

    def _take(self, order: OrderRow, fields: Json, what: str) -> None:
        fields = {name: value for name, value in fields.items() if value and name not in order.sources}
        order.fields |= fields
        order.filled.update(fields)
        self.filled.setdefault(what, []).append(order.row)

    def _fill_travel(self, order: OrderRow) -> None:
        for source, site in self._same_name(order):
            tables = {field: self._of_this_day(site.get(field, {}), order) for field in BY_PLANT}
            if any(plant in table for table in tables.values() for plant in order.plants or self.plants):
                beside = {"speed": site.get("speed"), "position": site.get("position") if self.on_a_map else None}
                beside["estimated"] = [one for one in site.get("estimated", ()) if one in tables["travel_minutes"]]
                return self._take(order, tables | beside, f"Travel filled from {source}")
        if (minutes := self.choices.travel) is not None:
            table = dict.fromkeys(order.plants or self.plants, minutes)
            self._take(order, {"travel_minutes": table}, f"Travel filled with the {minutes} min you gave")
        return None

    def _of_this_day(self, table: Json, order: OrderRow) -> Json:
        if table.keys() == {ONLY_PLANT} and ONLY_PLANT not in self.plants and len(order.plants or self.plants) == 1:
            # The figure is from before the plants had names.
            return dict.fromkeys(order.plants or self.plants, table[ONLY_PLANT])
        return {plant: figure for plant, figure in table.items() if plant in self.plants}

    def _fill_unload(self, order: OrderRow) -> None:
        has_rate = "pour_rate" in order.sources
        for source, site in () if has_rate else self._same_name(order):
            if pace := {field: site[field] for field in PACE if site.get(field)}:
                return self._take(order, pace, f"Unload time filled from {source}")
        if (minutes := self.choices.unload) and (not has_rate or self.day.file_format == 1):
            self._take(order, {"unload_minutes": minutes}, f"Unload time filled with the {minutes} min you gave")
        return None

    def _settle_pace(self, order: OrderRow) -> None:
        """With no unload time, one truck unloads until the next is due."""
        fields, sources = order.fields, order.sources
        if "pour_rate" in fields and "pour_rate" in sources and self.day.file_format == 1:
            self._rate_as_minutes(order, self.day.trucks[0].capacity)
        if not {*fields, *sources} & {*PACE} and "spacing_minutes" in fields and not self.trucks_set_pace:
            fields["unload_minutes"], sources["unload_minutes"] = fields["spacing_minutes"], sources["spacing_minutes"]
            note = f"used as the unload time too, {fields['spacing_minutes']} min"
            self.remarks.cell_notice(order.row, sources["spacing_minutes"], note)

    def _rate_as_minutes(self, order: OrderRow, capacity: float) -> None:
        """Format 1 has no pour rate, and a program that gives a format 1 day expects one back."""
        fields, column = order.fields, order.sources["pour_rate"]
        load = min(capacity, fields.get("load_size", capacity))
        minutes = max(1, math.ceil(round(60 * exact(load) / exact(fields.pop("pour_rate")), 2)))
        target = next(
            (one for one in ("unload_minutes", "spacing_minutes") if one not in {*fields, *order.sources}), None
        )
        note = "not used, as the row has an unload time and a spacing"
        if target:
            fields[target], order.sources[target] = minutes, column
            what = "unload time" if target == "unload_minutes" else "spacing"
            note = f"a pour rate, which makes the {what} {minutes} min a truck"
        self.remarks.cell_notice(order.row, column, note)

    def _lacks(self, order: OrderRow, need: str) -> None:
        if columns := self.layout.holding(*FILLABLE[need]):
            self.remarks.topics.add("travel" if need == _TRAVEL else "unload")
            whose = f" of {quoted(order.sheet_name)}" if order.sheet_name else ""
            self.remarks.cell_fault(order.row, columns[0], empty_problem(order.row, columns[0], f"the {need}{whose}"))
        else:
            self.lacking.setdefault(need, []).append(order)
