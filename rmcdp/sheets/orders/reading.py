"""From a sheet's layout to checked orders."""

import datetime
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.spelling import free_name
from rmcdp.model.faults import Fault
from rmcdp.model.limits import MAX_ORDERS
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.fields import LABELS
from rmcdp.sheets.files.decoding import guess_notice
from rmcdp.sheets.orders import days
from rmcdp.sheets.orders.checking import check_orders, with_sites
from rmcdp.sheets.orders.filling import Filler
from rmcdp.sheets.orders.holds import StatusWord, status_words, with_holds
from rmcdp.sheets.orders.order_row import Choices, OrderRow
from rmcdp.sheets.orders.order_rows import order_rows
from rmcdp.sheets.orders.plants import plant_names, with_plants
from rmcdp.sheets.orders.rows import RowReader, order_number
from rmcdp.sheets.orders.tickets import gathered
from rmcdp.sheets.orders.time_column import read_times
from rmcdp.sheets.remarks import Remarks, Topic, quoted
from rmcdp.sheets.table import MAX_ROWS
from rmcdp.sheets.values import as_text


@dataclass
class Orders:
    settings: Day
    """The day that was given, with any plants that the sheet added."""
    rows: Sequence[OrderRow] = ()
    """Sound or not. Empty if a fault of the whole sheet stopped the reading."""
    day: Day | None = None
    """The settings with the orders, if there is no fault."""
    notices: tuple[str, ...] = ()
    fills: Sequence[str] = ()
    """Those of the notices that only say where a figure came from."""
    faults: tuple[Fault, ...] = ()
    topics: set[Topic] = field(default_factory=set)
    statuses: Sequence[StatusWord] = ()
    dates: Sequence[datetime.date] = ()
    date: datetime.date | None = None
    """The one of `dates` that was taken."""
    other_date: str | None = None
    """The one of the notices that says that the sheet is, or may be, for another day."""
    stopped: list[OrderRow] = field(default_factory=list)
    """The orders that are left out as finished, or as held and unfinished. Only their names are sure to be there."""

    @property
    def unload_is_spacing(self) -> bool:
        """Whether some order's spacing stands in for its unload time."""
        columns = (order.sources.get("unload_minutes") for order in self.rows)
        return any(column and column.field == "spacing_minutes" for column in columns)

    @property
    def sites(self) -> Sequence[Site2]:
        return self.day.sites if self.day else ()


def read_orders(layout: Layout, day: Day, choices: Choices | None = None, taken_names: Collection[str] = ()) -> Orders:
    """Read the sheet's orders for this day's plants and units, with names unlike each other and `taken_names`."""
    remarks, choices = Remarks(), choices or Choices()
    result = Orders(day)
    _check_columns(layout, remarks)
    if not remarks.faults and (rows := _rows_of_the_day(layout, choices, result, remarks)):
        result.rows = _read(rows, layout, choices, taken_names, result, remarks)
    if not result.rows and not remarks.faults:
        remarks.fault(" ".join(["The sheet holds no orders to plan under its headings.", *remarks.notices[:5]]))
    _tell_choices(layout, remarks)
    if not remarks.faults:
        result.day = with_sites(result.settings, [order.fields for order in result.rows])
    # A column that is wrong in most rows was probably taken for the wrong field.
    if any(
        2 * faults > len(result.rows) for faults in Counter(one.field for one in remarks.faults if one.field).values()
    ):
        remarks.topics.add("columns")
    return replace(result, notices=remarks.notices, faults=remarks.faults, topics=remarks.topics)


def _check_columns(layout: Layout, remarks: Remarks) -> None:
    if not layout.body:
        remarks.fault("The sheet holds no orders. It needs a row of headings, then a row for each order.")
        return
    if layout.missing:
        unused = ", ".join(column.label for column in layout.columns[:30] if not column.field)
        where = f"Row {layout.header[0].number} has no heading" if layout.header else "The sheet has no headings"
        choices = f" Columns not understood: {unused}." if unused and layout.header else ""
        remarks.fault(f"{where} for {'; '.join(layout.missing)}.{choices}", field="columns")
    for rivals in layout.rivals:
        names, label = " and ".join(column.label for column in rivals), LABELS[rivals[0].field or ""]
        remarks.fault(f"Columns {names} could each be the {label.lower()}. Choose one.", field="columns")


def _rows_of_the_day(layout: Layout, choices: Choices, result: Orders, remarks: Remarks) -> list[OrderRow]:
    """With their times, and without those that are hidden, finished or for another day."""
    day = result.settings
    opens = days.first_opening(day)
    found = list(order_rows(layout, plant_names(day), remarks))
    result.statuses = status_words(found, layout, choices)
    shown = [order for order in found if not order.row.hidden]
    moments = read_times(shown, layout, opens, remarks)
    today = datetime.date.fromisoformat(day.date) if day.date else datetime.date.today()
    dates = days.order_dates(shown, moments, layout, today, remarks)
    result.dates = sorted(set(dates.values()))
    result.date = first = days.day_to_plan(dates, day, choices.date, remarks)
    if remarks.faults_of(None):
        return []
    result.other_date = days.other_date_notice(first, layout, day, choices.date)
    if result.other_date:
        remarks.notice(result.other_date)
    offsets = {order: (date - first).days for order, date in dates.items()} if first else {}
    placed = set(days.place_times(shown, moments, offsets, layout, opens, remarks))
    days.tell_other_days([order for order in shown if order not in placed], dates, layout, remarks)
    kept = with_holds([order for order in found if order in placed or order.row.hidden], layout, choices, remarks)
    for order in sorted(placed.difference(kept), key=lambda order: order.row.number):
        remarks.forget(order.row)
        order.sheet_name = as_text(order.row.cell(layout.holding("name")[0].index))
        order.number = order_number(order.row, layout)
        result.stopped.append(order)
    return kept


def _read(
    rows: list[OrderRow], layout: Layout, choices: Choices, taken: Collection[str], result: Orders, remarks: Remarks
) -> list[OrderRow]:
    reader = RowReader(layout, result.settings, remarks)
    for order in rows:
        reader.read(order)
    reader.tell_assumed_units()
    result.settings = day = with_plants(rows, layout, result.settings, remarks)
    rows = gathered(rows, layout, day, remarks)
    if len(rows) > MAX_ORDERS:
        problem = f"is order {MAX_ORDERS + 1}; a day can have at most {MAX_ORDERS} orders. Split the sheet."
        remarks.cell_fault(rows[MAX_ORDERS].row, layout.holding("name")[0], problem)
        return []
    if len(layout.table.rows) >= MAX_ROWS:
        remarks.fault(f"The sheet has {MAX_ROWS:,} rows or more. Copy the day's orders to a new sheet.")
    if remarks.faults_of(None):
        return []
    _make_names_distinct(rows, taken, remarks)
    filler = Filler(layout, day, choices, remarks)
    for order in rows:
        filler.fill(order)
    check_orders(rows, {order for order in rows if filler.lacks_any(order)}, day, remarks)
    for order in [order for order in rows if order.held]:
        faults, need = remarks.faults_of(order.row), filler.lacks_any(order)
        # An order that is not to be sent must not stop the others.
        if faults or need:
            rows.remove(order)
            result.stopped.append(order)
            remarks.forget(order.row)
            why = faults[0].message if faults else f"Row {order.row.number} has no {need}."
            remarks.notice(f"{quoted(order.sheet_name)} is on hold and unfinished, so it is left out. {why}")
    result.fills = filler.tell(rows)
    for message in filler.lacking_everywhere(rows):
        remarks.fault(message)
    return rows


def _make_names_distinct(orders: Sequence[OrderRow], taken_names: Collection[str], remarks: Remarks) -> None:
    named = [order for order in orders if "name" in order.fields]
    used = set(taken_names)
    reserved = used | {order.fields["name"] for order in named}
    # An order that is to be sent keeps its name before one that is not.
    for order in sorted(named, key=lambda order: order.held):
        if (name := order.fields["name"]) in used:
            order.fields["name"] = new = free_name(name, reserved)
            reserved.add(new)
            text = f"Row {order.row.number}: the name {quoted(name)} is repeated, so it is now {quoted(new)}."
            remarks.row_notice(order.row, text, "renamed")
        used.add(order.fields["name"])


def _tell_choices(layout: Layout, remarks: Remarks) -> None:
    for column in layout.columns:
        if column.field and not column.sure:
            remarks.notice(f"Column {column.label} is taken as: {LABELS[column.field].lower()}.", "columns")
        elif column.doubt and not column.field:
            remarks.notice(f"Column {column.label} {column.doubt}.", "columns")
    if not layout.table.formatting_read:
        remarks.notice(
            "Hidden and struck-through rows cannot be told in this file, so all are read. Save it again as XLSX."
        )
    if layout.table.guessed_encoding:
        remarks.notice(guess_notice(layout.table.guessed_encoding), "encoding")
