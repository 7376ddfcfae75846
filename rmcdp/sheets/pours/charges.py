"""An order may have a line for each thing that is charged. Only those for concrete are sent."""

from collections.abc import Iterator, Sequence
from functools import cache

from rmcdp.sheets.cells.parser import is_blank
from rmcdp.sheets.cells.products import is_charge, is_concrete
from rmcdp.sheets.cells.units import find_unit
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.column_values import value_of
from rmcdp.sheets.columns.headings import has_word
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.remarks import Remarks, orders_named, quoted
from rmcdp.sheets.values import as_text, fold

# Of one delivery. A site with hundreds of tickets is not compared line with line.
_MOST_LINES = 12
_NOT_THE_PRODUCT = "driver chauffeur fahrer conductor motorista placement placing method access"


def without_charges(orders: Sequence[OrderRow], layout: Layout, remarks: Remarks) -> list[OrderRow]:
    """Drop the lines that charge for something beside their order's concrete, and say so."""
    lines = _Lines(layout)
    charges: dict[Column, list[OrderRow]] = {}
    for order, beside in lines.with_their_neighbours(orders) if lines.describing or layout.holding("unit") else ():
        if column := lines.shows_a_charge(order, beside):
            charges.setdefault(column, []).append(order)
            remarks.forget(order.row)
        else:
            lines.tell_doubts(order, beside, remarks)
    for column, dropped in charges.items():
        which = orders_named([order.row for order in dropped], column)
        remarks.notice(f"Left out, as column {column.label} shows that they are charges and not concrete: {which}.")
    left_out = {order for dropped in charges.values() for order in dropped}
    return [order for order in orders if order not in left_out]


class _Lines:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        others = [column for column in layout.unused if not has_word(column.heading, _NOT_THE_PRODUCT)]
        self.describing = [*layout.holding("mix"), *others]
        self._text, self._volume = cache(self._read_text), cache(self._read_volume)
        self._names_concrete = cache(self._has_a_mix)

    def with_their_neighbours(self, orders: Sequence[OrderRow]) -> Iterator[tuple[OrderRow, list[OrderRow]]]:
        """Give each line with the others of its order that are near it, or of the same delivery.

        A line with no number and no name goes on with the order above it.
        """
        groups: dict[str, list[OrderRow]] = {}
        key = ""
        for order in orders:
            key = self._text(order, "reference") or self._text(order, "name") or key
            groups.setdefault(key, []).append(order)
        for group in groups.values():
            deliveries: dict[object, list[OrderRow]] = {}
            for order in group:
                deliveries.setdefault(self._delivery(order), []).append(order)
            for place, order in enumerate(group):
                near = group[max(0, place - _MOST_LINES) : place + _MOST_LINES]
                beside = dict.fromkeys([*deliveries[self._delivery(order)][:_MOST_LINES], *near])
                yield order, [one for one in beside if one is not order]

    def shows_a_charge(self, order: OrderRow, others: Sequence[OrderRow]) -> Column | None:
        """Give the column that shows the line to be a charge, beside another line that is none."""
        if not self._is_a_volume(order) and not self._names_concrete(order) and any(map(self._is_a_volume, others)):
            return next(iter(self.layout.holding("mix")), self.layout.holding("unit")[0])
        for column in self.describing:
            text = as_text(order.row.cell(column.index))
            # Beside a mix, another column may well say "Pump" of the concrete itself.
            is_telling = column.field == "mix" or not self._names_concrete(order)
            if is_telling and is_charge(text) and any(self._is_its_concrete(order, one, column) for one in others):
                return column
        # Whatever it is called, a line that repeats the volume of a mix and is none itself is charged by volume.
        if not self._names_concrete(order):
            for twin in self._twins(order, others):
                for column in self.describing:
                    if is_concrete(as_text(twin.row.cell(column.index))) and order.row.cell(column.index) != "":
                        return column
        return None

    def tell_doubts(self, order: OrderRow, others: Sequence[OrderRow], remarks: Remarks) -> None:
        for column in self.layout.holding("mix"):
            if self._may_be_a_charge(order, others, column):
                remarks.cell_notice(order.row, column, "planned as concrete, but may be a charge", by_value=True)
                return
        if self._names_concrete(order):
            return
        for twin in (one for one in self._twins(order, others) if one.row.number < order.row.number):
            for column in self._differing(order, twin):
                remarks.row_notice(
                    order.row,
                    f"Row {order.row.number} repeats the volume of row {twin.row.number}, with "
                    f"{quoted(order.row.cell(column.index))} in column {column.label}. It is planned as more "
                    "concrete; take it out if it is a charge.",
                    "may be a charge",
                )
                return

    def _may_be_a_charge(self, order: OrderRow, others: Sequence[OrderRow], column: Column) -> bool:
        """Beside a mix with a strength, a line without one is in doubt if it is no concrete or has the same volume."""
        text = as_text(order.row.cell(column.index))
        if is_charge(text):
            return True
        if not text or is_concrete(text, by_strength=True):
            return False
        beside = self._twins(order, others) if is_concrete(text) else others
        mixes = (as_text(one.row.cell(column.index)) for one in beside if self._same_delivery(order, one))
        return any(is_concrete(mix, by_strength=True) for mix in mixes)

    def _is_its_concrete(self, order: OrderRow, other: OrderRow, column: Column) -> bool:
        """Outside the column of mixes, a word such as "Pump" counts only on a line of the same delivery."""
        if is_charge(as_text(other.row.cell(column.index))) or not self._is_a_volume(other):
            return False
        return column.field == "mix" or (self._same_delivery(order, other) and other.row.cell(column.index) != "")

    def _twins(self, order: OrderRow, others: Sequence[OrderRow]) -> Iterator[OrderRow]:
        volume = self._volume(order)
        return (one for one in others if self._volume(one) == volume and self._same_delivery(order, one))

    def _differing(self, order: OrderRow, twin: OrderRow) -> Iterator[Column]:
        for column in self.describing:
            cell = order.row.cell(column.index)
            is_about_the_load = has_word(column.heading, f"{vocabulary.OF_A_TRIP} line pos position")
            if cell != twin.row.cell(column.index) and not is_blank(cell) and not is_about_the_load:
                yield column

    def _delivery(self, order: OrderRow) -> tuple[str, str]:
        return self._text(order, "requested"), self._text(order, "ticket")

    def _same_delivery(self, order: OrderRow, other: OrderRow) -> bool:
        return all(own in ("", its) for own, its in zip(self._delivery(order), self._delivery(other), strict=True))

    def _has_a_mix(self, order: OrderRow) -> bool:
        """The mix decides. Only where it says nothing either way does a description beside it count."""
        for column in self.describing:
            text = as_text(order.row.cell(column.index))
            if is_concrete(text) or (column.field == "mix" and is_charge(text)):
                return not is_charge(text)
        return False

    def _is_a_volume(self, order: OrderRow) -> bool:
        unit = self._text(order, "unit")
        return is_blank(unit) or find_unit(unit, "volume") is not None

    def _read_volume(self, order: OrderRow) -> object:
        return value_of(order.row.cell(self.layout.holding("demand")[0].index), "demand")

    def _read_text(self, order: OrderRow, field: str) -> str:
        return fold(" ".join(as_text(order.row.cell(column.index)) for column in self.layout.holding(field)))
