"""From a sheet's layout to checked orders."""

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.spelling import free_name
from rmcdp.model.faults import Fault
from rmcdp.model.limits import MAX_ORDERS
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.dating.dated_sheet import DatedSheet
from rmcdp.sheets.fields import LABELS
from rmcdp.sheets.files.decoding import guess_notice
from rmcdp.sheets.orders import days
from rmcdp.sheets.orders.checking import check_orders, with_sites
from rmcdp.sheets.orders.filling import Filler
from rmcdp.sheets.orders.holds import StatusWord, status_words, with_holds
from rmcdp.sheets.orders.order_row import Choices, OrderRow
from rmcdp.sheets.orders.plants import with_plants
from rmcdp.sheets.orders.rows import RowReader, order_number
from rmcdp.sheets.pours.charges import without_charges
from rmcdp.sheets.pours.pumps import move_pumps_to_first_orders, set_pumps
from rmcdp.sheets.pours.repeats import without_old_versions, without_repeats
from rmcdp.sheets.pours.tickets import gathered
from rmcdp.sheets.pours.turns import link_followers, mixes_at_once, pour_in_turn
from rmcdp.sheets.remarks import Remarks, Topic, quoted
from rmcdp.sheets.table import MAX_ROWS
from rmcdp.sheets.values import as_text

_MOST_ROWS_A_DAY = 6000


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
    """The last of the notices, which leave no doubt: where a figure came from, or what is for other days."""
    faults: tuple[Fault, ...] = ()
    topics: set[Topic] = field(default_factory=set)
    statuses: Sequence[StatusWord] = ()
    dates: Sequence[datetime.date] = ()
    date: datetime.date | None = None
    """The one of `dates` that was taken."""
    other_date: str | None = None
    """The one of the notices that says that the sheet is, or may be, for another day."""
    mixes_at_once: int = 0
    """How many pours `Choices.in_turn` decides on."""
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


def read_orders(layout: Layout, day: Day, choices: Choices | None = None) -> Orders:
    """Read one day's orders from the sheet, for this day's plants and units."""
    choices = choices or Choices()
    if faults := sheet_faults(layout):
        return _finished(Orders(day), layout, faults)
    return pick_day(DatedSheet(layout, day, choices.date, for_one_day=True), day, choices)


def pick_day(sheet: DatedSheet, day: Day, choices: Choices) -> Orders:
    """Read the orders of the chosen date, or else of the day's own, or else of the sheet's first."""
    remarks, layout = Remarks(), sheet.layout
    date = days.day_to_plan(sheet.dates, day, choices.date, remarks)
    if remarks.faults:
        return _finished(Orders(day, dates=sheet.dates, date=date), layout, remarks)
    rows = list(sheet.dated(None))
    if date:
        rows += sheet.dated(date)
        rows += days.night_orders(rows, sheet.dated(date + datetime.timedelta(1)), days.first_opening(day))
    result = read_day(sheet, rows, date, day, choices)
    taken = set(rows)
    if other_days := days.other_days_notice([order for order in sheet.orders if order not in taken], layout):
        result.notices += (other_days,)
        result.fills = [*result.fills, other_days]
        result.topics.add("date")
    if not result.rows and not result.faults:
        fault = Fault(" ".join(["The sheet holds no orders to plan under its headings.", *result.notices[:5]]))
        return replace(result, day=None, faults=(fault,))
    return result


def read_day(
    sheet: DatedSheet, rows: Sequence[OrderRow], date: datetime.date | None, day: Day, choices: Choices
) -> Orders:
    """Read these rows of the sheet as the orders of one date."""
    layout = sheet.layout
    orders, remarks = sheet.take(rows[:_MOST_ROWS_A_DAY])
    result = Orders(day, dates=sheet.dates, date=date)
    result.other_date = days.other_date_notice(date, layout, day, choices.date)
    if result.other_date:
        remarks.notice(result.other_date)
    days.place_times(orders, date, len(sheet.dates) > 1, days.first_opening(day), remarks)
    orders = without_charges(without_old_versions(orders, layout, remarks), layout, remarks)
    result.statuses = status_words(orders, layout, choices)
    if orders := _without_finished(orders, layout, choices, result, remarks):
        result.rows = _read(orders, layout, choices, result, remarks)
    if len(rows) > _MOST_ROWS_A_DAY and (result.rows or not remarks.faults):
        result.rows = ()
        remarks.fault(f"The sheet has {len(rows):,} rows for one day; the limit is {_MOST_ROWS_A_DAY:,}. Split it.")
    return _finished(result, layout, remarks)


def _finished(result: Orders, layout: Layout, remarks: Remarks) -> Orders:
    _tell_choices(layout, remarks)
    if not remarks.faults:
        result.day = with_sites(result.settings, [order.fields for order in result.rows])
    # A column that is wrong in most rows was probably taken for the wrong field.
    if any(
        2 * faults > len(result.rows) for faults in Counter(one.field for one in remarks.faults if one.field).values()
    ):
        remarks.topics.add("columns")
    notices = remarks.notices
    fills = [notice for notice in notices if notice in remarks.routine]
    return replace(result, notices=notices, fills=fills, faults=remarks.faults, topics=remarks.topics)


def sheet_faults(layout: Layout) -> Remarks | None:
    """Give what keeps the sheet from being read at all, if anything does."""
    remarks = Remarks()
    if not layout.body:
        remarks.fault("The sheet holds no orders. It needs a row of headings, then a row for each order.")
        return remarks
    if len(layout.table.rows) > MAX_ROWS:
        remarks.fault(f"The sheet has more than {MAX_ROWS:,} rows. Export fewer days, or copy some to a new sheet.")
    if layout.missing:
        unused = ", ".join(column.label for column in layout.columns[:30] if not column.field)
        where = f"Row {layout.header[0].number} has no heading" if layout.header else "The sheet has no headings"
        choices = f" Columns not understood: {unused}." if unused and layout.header else ""
        remarks.fault(f"{where} for {'; '.join(layout.missing)}.{choices}", field="columns")
    for rivals in layout.rivals:
        names, label = " and ".join(column.label for column in rivals), LABELS[rivals[0].field or ""]
        remarks.fault(f"Columns {names} could each be the {label.lower()}. Choose one.", field="columns")
    return remarks if remarks.faults else None


def _without_finished(
    orders: list[OrderRow], layout: Layout, choices: Choices, result: Orders, remarks: Remarks
) -> list[OrderRow]:
    kept = with_holds(orders, layout, choices, remarks)
    for order in sorted(set(orders).difference(kept), key=lambda order: order.row.number):
        remarks.forget(order.row)
        order.sheet_name = as_text(order.row.cell(layout.holding("name")[0].index))
        order.number = order_number(order.row, layout)
        result.stopped.append(order)
    return kept


def _read(rows: list[OrderRow], layout: Layout, choices: Choices, result: Orders, remarks: Remarks) -> list[OrderRow]:
    days.pencil_in_will_calls(rows, days.first_opening(result.settings), remarks)
    reader = RowReader(layout, result.settings, remarks)
    for order in rows:
        reader.read(order)
    reader.tell_assumed_units()
    result.settings = day = with_plants(rows, layout, result.settings, remarks)
    rows = gathered(without_repeats(rows, layout, day, remarks), layout, day, remarks)
    if len(rows) > MAX_ORDERS:
        problem = f"is order {MAX_ORDERS + 1}; a day can have at most {MAX_ORDERS} orders. Split the sheet."
        remarks.cell_fault(rows[MAX_ORDERS].row, layout.holding("name")[0], problem)
        return []
    if remarks.faults_of(None):
        return []
    _make_names_distinct(rows, remarks)
    set_pumps(rows, layout, day, remarks)
    link_followers(rows, remarks)
    pours = mixes_at_once(rows)
    result.mixes_at_once = len(pours)
    pour_in_turn(pours, choices.in_turn, remarks)
    move_pumps_to_first_orders(rows, remarks)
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
            state = "on hold" if order.fields.get("on_hold") else "will-call"
            remarks.notice(f"{quoted(order.sheet_name)} is {state} and unfinished, so it is left out. {why}")
    filler.tell(rows)
    for message in filler.lacking_everywhere(rows):
        remarks.fault(message)
    return rows


def _make_names_distinct(orders: Sequence[OrderRow], remarks: Remarks) -> None:
    named = [order for order in orders if "name" in order.fields]
    used: set[str] = set()
    first_of: dict[object, OrderRow] = {}
    reserved = {order.fields["name"] for order in named}
    # An order that is to be sent keeps its name before one that is not.
    for order in sorted(named, key=lambda order: order.held):
        if (name := order.fields["name"]) in used:
            order.fields["name"] = new = free_name(name, reserved)
            reserved.add(new)
        used.add(order.fields["name"])
        # A site may well have several orders, but hardly two of one mix at one time.
        fields = order.fields
        pour = (name, fields.get("requested"), fields.get("mix"), fields.get("follows"), order.held)
        if (first := first_of.setdefault(pour, order)) is not order and first.row.cells != order.row.cells:
            text = (
                f"Row {order.row.number}: {quoted(name)} has the time of row {first.row.number} too. Both are planned."
            )
            remarks.row_notice(order.row, text, "at the same time")


def _tell_choices(layout: Layout, remarks: Remarks) -> None:
    for column in layout.columns:
        if column.field and not column.sure:
            hidden = " is hidden in the sheet, but" if column.index in layout.table.hidden_columns else ""
            remarks.notice(f"Column {column.label}{hidden} is taken as: {LABELS[column.field].lower()}.", "columns")
        elif column.doubt and not column.field:
            remarks.notice(f"Column {column.label} {column.doubt}.", "columns")
    if layout.table.hidden:
        remarks.notice(f"The worksheet {quoted(layout.table.name)} is hidden in the workbook, but is read.")
    if not layout.table.formatting_read:
        remarks.notice(
            "Hidden, struck-through and merged rows cannot be told in this file, so all are read. "
            "Save it again as XLSX."
        )
    if layout.table.guessed_encoding:
        remarks.notice(guess_notice(layout.table.guessed_encoding), "encoding")
