"""A sheet read for the command line, with what was understood told on standard error."""

import datetime
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rmcdp.cli.import_sheet.options import SheetOptions
from rmcdp.cli.running import tell
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import json_from_bytes, read_bytes
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.faults import Fault, InputError, counted
from rmcdp.model.limits import MAX_ORDERS
from rmcdp.sheets.columns.layout import Layout, best_layout
from rmcdp.sheets.fields import LABELS, OTHER_NAMES
from rmcdp.sheets.orders.all_days import read_all_days
from rmcdp.sheets.orders.checking import with_sites
from rmcdp.sheets.orders.order_row import Choices, KnownSites
from rmcdp.sheets.orders.plants import plant_names
from rmcdp.sheets.orders.reading import Orders, read_orders
from rmcdp.sheets.orders.statuses import ACTIONS, Action, words_of
from rmcdp.sheets.source import open_sheet, other_worksheets_notice, read_sheet_file
from rmcdp.sheets.tickets.columns import is_ticket_export

_NOT_IN_FORMAT_1 = ("customer", "phone", "reference", "mix", "plus", "will_call")
_HOW_TO_OVERRULE = {
    "columns": "To say what a column holds, add --column HEADING=FIELD, or HEADING=ignore. Fields: {fields}.",
    "statuses": "To say what a status does, add --status WORD=send, WORD=will_call, WORD=hold or WORD=skip.",
    "date": "To take another day, add --date YYYY-MM-DD.",
    "all days": "To write a file for each day, run import with --into FOLDER.",
    "in turn": "To pour such mixes one after the other, add --in-turn.",
    "encoding": "If the names look wrong, add --encoding NAME.",
    "travel": "To give one travel time for every row that has none, add --travel MINUTES.",
    "unload": "To give one unload time for every row that has none, add --unload MINUTES.",
}


def day_from_sheet(sheet: Path, plant: Path, options: SheetOptions) -> Day:
    """Reads a sheet of orders into a day. What was understood goes to standard error."""
    layout, settings, choices = _opened(sheet, plant, options)
    orders = read_orders(layout, settings, choices)
    if orders.day is None:
        raise _refusal(orders.faults, layout, orders.topics)
    day, lost = _in_the_plants_format(orders.day, orders, options)
    tell(f"Read {counted(len(day.sites), 'order')} from {sheet.name}: {_columns_used(layout)}{_lost(lost)}")
    for notice in (*orders.notices, *_hints(orders.topics)):
        tell(notice)
    # The --plant day only lends its settings, so its date must not pass for that of another day's orders.
    date = choices.date or (orders.date if settings.date else None)
    if date is None or date.isoformat() == settings.date:
        return day
    tell(f"The day now has the date {date}.")
    return day.model_copy(update={"date": date.isoformat()})


def days_from_sheet(
    sheet: Path, plant: Path, options: SheetOptions, first: datetime.date, last: datetime.date
) -> dict[datetime.date, Day]:
    """Reads each of a sheet's days. A fault on any of the days refuses them all."""
    layout, settings, choices = _opened(sheet, plant, options)
    read = read_all_days(layout, settings, choices, first=first, last=last)
    topics = {topic for orders in read.values() for topic in orders.topics}
    if faults := list(dict.fromkeys(fault.message for orders in read.values() for fault in orders.faults)):
        raise _refusal(list(map(Fault, faults)), layout, topics)
    written = {date: _in_the_plants_format(one.day, one, options) for date, one in read.items() if one.day}
    if not any(day.sites for day, _ in written.values()):
        raise InputError(f"{sheet.name} has no orders to plan on those days.")
    lost = {field for _, fields in written.values() for field in fields}
    tell(f"Read {counted(len(written), 'day')} from {sheet.name}: {_columns_used(layout)}{_lost(lost)}")
    days_told = Counter(notice for orders in read.values() for notice in orders.notices)
    for notice in (notice for notice, count in days_told.items() if count > 1):
        tell(notice)
    for date, orders in read.items():
        for notice in (notice for notice in orders.notices if days_told[notice] == 1):
            tell(f"{date}: {notice}")
    for hint in _hints(topics):
        tell(hint)
    return {date: day for date, (day, _) in written.items()}


def _opened(sheet: Path, plant: Path, options: SheetOptions) -> tuple[Layout, Day, Choices]:
    settings, sites = _settings(plant)
    layouts = open_sheet(read_sheet_file(sheet), sheet.name, options.encoding, plant_names(settings))
    layout = _named_worksheet(layouts, options.worksheet) if options.worksheet else best_layout(layouts)
    if not options.worksheet and (others := other_worksheets_notice(layout, layouts)):
        tell(f"{others} Choose with --worksheet.")
    if is_ticket_export(layout.table):
        tell(f"{sheet.name} lists loads that have left. To take them into a day, run: rmcdp tickets DAY FILE")
    layout = layout.corrected(dict(_correction(layout, text) for text in options.columns or ()))
    choices = Choices(
        options.unload,
        options.travel,
        dict(map(_status, options.statuses or ())),
        options.date.date() if options.date else None,
        [KnownSites(f"the orders of the same name in {plant.name}", sites)],
        options.in_turn,
    )
    return layout, settings, choices


def _in_the_plants_format(day: Day, orders: Orders, options: SheetOptions) -> tuple[Day, set[str]]:
    """A program that gives a format 1 day expects one back. Give the day, and the fields that this costs."""
    lost = {field for order in orders.rows for field in _NOT_IN_FORMAT_1 if field in order.fields}
    if options.details or orders.settings.file_format != 1 or not lost:
        return day, set()
    sites = [
        {name: value for name, value in order.fields.items() if name not in lost} | {"on_hold": order.held}
        for order in orders.rows
    ]
    plain = with_sites(orders.settings, sites)
    return (plain, lost) if plain.file_format == 1 else (day, set())


def _columns_used(layout: Layout) -> str:
    used = ", ".join(f"{column.label} as {LABELS[column.field].lower()}" for column in layout.columns if column.field)
    unused = f" Not used: {', '.join(column.label for column in layout.unused)}." if layout.unused else ""
    return f"{used.rstrip('.')}.{unused}"


def _lost(fields: Collection[str]) -> str:
    if not fields:
        return ""
    names = ", ".join(field for field in _NOT_IN_FORMAT_1 if field in fields)
    held = " Will-call orders are put on hold." if "will_call" in fields else ""
    return f" The --plant day is in format 1, which has no field for {names}; add --details to keep them.{held}"


def _hints(topics: Collection[str]) -> list[str]:
    return [text.format(fields=_field_names()) for topic, text in _HOW_TO_OVERRULE.items() if topic in topics]


def _refusal(faults: Sequence[Fault], layout: Layout, topics: Collection[str]) -> InputError:
    doubts = [f"Column {column.label} {column.doubt}." for column in layout.unused if column.doubt]
    return InputError([*faults, *map(Fault, [*doubts, *_hints(topics)])])


def _settings(plant: Path) -> tuple[Day, list[dict[str, Any]]]:
    """The day without its orders, and those orders in format 2. Wrong ones are passed over."""
    data = json_from_bytes(read_bytes(plant), plant.name)
    if not isinstance(data, dict):
        return parse_day(data), []
    bare = {name: value for name, value in data.items() if name not in ("now", "dispatched", "pins", "transfers")}
    settings, sites = parse_day(bare | {"sites": []}), []
    for site in data["sites"][:MAX_ORDERS] if isinstance(data.get("sites"), list) else ():
        with suppress(ValidationError):
            sites.append(Day.model_validate(bare | {"sites": [site]}).sites[0].to_json())
    return settings, sites


def _status(text: str) -> tuple[str, Action]:
    word, _, wanted = text.rpartition("=")
    for action in ACTIONS:
        if word.strip() and action == wanted.strip().lower():
            return words_of(word), action
    raise InputError(f'--status "{text}": write WORD=ACTION, where the action is one of {", ".join(ACTIONS)}.')


def _named_worksheet(layouts: list[Layout], name: str) -> Layout:
    for layout in layouts:
        if layout.table.name.casefold() == name.casefold():
            return layout
    raise InputError(f'There is no worksheet "{name}". Choose from: {", ".join(one.table.name for one in layouts)}.')


def _correction(layout: Layout, text: str) -> tuple[int, str | None]:
    name, _, field = (part.strip() for part in text.rpartition("="))
    field = OTHER_NAMES.get(field, field)
    if field not in (*LABELS, "ignore"):
        raise InputError(f'--column "{text}": write HEADING=FIELD, where the field is one of {_field_names()}.')
    column = layout.column_called(name)
    if column is None:
        known = ", ".join(column.label for column in layout.columns)
        raise InputError(f'--column "{text}": the sheet has no such column. It has {known}.')
    return column.index, None if field == "ignore" else field


def _field_names() -> str:
    return ", ".join([*LABELS, "ignore"])
