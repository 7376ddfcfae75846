"""`rmcdp import`, and the sheet options that `rmcdp solve` shares."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer
from pydantic import ValidationError

from rmcdp.cli.app import app, print_json
from rmcdp.cli.running import tell
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import json_from_bytes, read_bytes
from rmcdp.dayfile.validate import parse_day
from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.faults import Fault, InputError, counted
from rmcdp.model.limits import MAX_ORDERS

if TYPE_CHECKING:
    from rmcdp.sheets.columns.layout import Layout
    from rmcdp.sheets.orders.statuses import Action

SHEET_PANEL = "Order sheets"
PLANT_HELP = "A day file whose settings go with the sheet's orders."
ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADING=FIELD",
        help="Say what a column holds, by heading or letter: Haul=distance, F=note, G=ignore. Repeat as needed.",
        rich_help_panel=SHEET_PANEL,
    ),
]
WorksheetOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Read this worksheet.", rich_help_panel=SHEET_PANEL)
]
EncodingOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="A text file's code page, as cp1250.", rich_help_panel=SHEET_PANEL)
]
UnloadOption = Annotated[
    int | None,
    typer.Option(
        min=1, max=DAY_MINUTES, metavar="MINUTES", help="Unload time for rows with none.", rich_help_panel=SHEET_PANEL
    ),
]
TravelOption = Annotated[
    int | None,
    typer.Option(
        min=0, max=DAY_MINUTES, metavar="MINUTES", help="Travel time for rows with none.", rich_help_panel=SHEET_PANEL
    ),
]
StatusOption = Annotated[
    list[str] | None,
    typer.Option(
        "--status",
        metavar="WORD=ACTION",
        help="Say what a status does: send, hold or skip. Repeat as needed.",
        rich_help_panel=SHEET_PANEL,
    ),
]
DateOption = Annotated[
    datetime | None,
    typer.Option(
        formats=["%Y-%m-%d"],
        metavar="DATE",
        help="The day's date. Of a sheet of several days, take this one.",
        rich_help_panel=SHEET_PANEL,
    ),
]
_HOW_TO_OVERRULE = {
    "columns": "To say what a column holds, add --column HEADING=FIELD, or HEADING=ignore. Fields: {fields}.",
    "statuses": "To say what a status does, add --status WORD=send, WORD=hold or WORD=skip.",
    "date": "To take another day, add --date YYYY-MM-DD.",
    "encoding": "If the names look wrong, add --encoding NAME.",
    "travel": "To give one travel time for every row that has none, add --travel MINUTES.",
    "unload": "To give one unload time for every row that has none, add --unload MINUTES.",
}


class SheetOptions(NamedTuple):
    columns: list[str] | None
    worksheet: str | None
    encoding: str | None
    unload: int | None
    travel: int | None
    statuses: list[str] | None
    date: datetime | None


@app.command("import")
def import_sheet(
    sheet: Annotated[Path, typer.Argument(metavar="SHEET", help="A CSV, TSV, XLSX, XLS or ODS file of orders.")],
    plant: Annotated[Path, typer.Option(metavar="DAY", help=PLANT_HELP)],
    columns: ColumnOption = None,
    worksheet: WorksheetOption = None,
    encoding: EncodingOption = None,
    unload: UnloadOption = None,
    travel: TravelOption = None,
    statuses: StatusOption = None,
    date: DateOption = None,
) -> None:
    """Print a day file with a day's settings and a sheet's orders."""
    options = SheetOptions(columns, worksheet, encoding, unload, travel, statuses, date)
    print_json(day_from_sheet(sheet, plant, options).to_json())


def day_from_sheet(sheet: Path, plant: Path, options: SheetOptions) -> Day:
    """Reads a sheet of orders into a day. What was understood goes to standard error."""
    from rmcdp.sheets.columns.layout import best_layout
    from rmcdp.sheets.fields import LABELS
    from rmcdp.sheets.orders.order_row import Choices, KnownSites
    from rmcdp.sheets.orders.plants import plant_names
    from rmcdp.sheets.orders.reading import read_orders
    from rmcdp.sheets.source import open_sheet, other_worksheets_notice

    settings, sites = _settings(plant)
    layouts = open_sheet(read_bytes(sheet), sheet.name, options.encoding, plant_names(settings))
    layout = _named_worksheet(layouts, options.worksheet) if options.worksheet else best_layout(layouts)
    if not options.worksheet and (others := other_worksheets_notice(layout, layouts)):
        tell(f"{others} Choose with --worksheet.")
    layout = layout.corrected(dict(_correction(layout, text) for text in options.columns or ()))
    choices = Choices(
        options.unload,
        options.travel,
        dict(map(_status, options.statuses or ())),
        options.date.date() if options.date else None,
        [KnownSites(f"the orders of the same name in {plant.name}", sites)],
    )
    orders = read_orders(layout, settings, choices)
    hints = [text.format(fields=_field_names()) for topic, text in _HOW_TO_OVERRULE.items() if topic in orders.topics]
    if orders.day is None:
        doubts = [f"Column {column.label} {column.doubt}." for column in layout.unused if column.doubt]
        raise InputError([*orders.faults, *map(Fault, [*doubts, *hints])])
    used = ", ".join(f"{column.label} as {LABELS[column.field].lower()}" for column in layout.columns if column.field)
    unused = f" Not used: {', '.join(column.label for column in layout.unused)}." if layout.unused else ""
    tell(f"Read {counted(len(orders.sites), 'order')} from {sheet.name}: {used}.{unused}")
    for notice in (*orders.notices, *hints):
        tell(notice)
    # The --plant day only lends its settings, so its date must not pass for that of another day's orders.
    date = choices.date or (orders.date if settings.date else None)
    if date is None or date.isoformat() == settings.date:
        return orders.day
    tell(f"The day now has the date {date}.")
    return orders.day.model_copy(update={"date": date.isoformat()})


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


def _status(text: str) -> "tuple[str, Action]":
    from rmcdp.sheets.orders.statuses import ACTIONS, words_of

    word, _, wanted = text.rpartition("=")
    for action in ACTIONS:
        if word.strip() and action == wanted.strip().lower():
            return words_of(word), action
    raise InputError(f'--status "{text}": write WORD=ACTION, where the action is one of {", ".join(ACTIONS)}.')


def _named_worksheet(layouts: "list[Layout]", name: str) -> "Layout":
    for layout in layouts:
        if layout.table.name.casefold() == name.casefold():
            return layout
    raise InputError(f'There is no worksheet "{name}". Choose from: {", ".join(one.table.name for one in layouts)}.')


def _correction(layout: "Layout", text: str) -> tuple[int, str | None]:
    from rmcdp.sheets.fields import LABELS, OTHER_NAMES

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
    from rmcdp.sheets.fields import LABELS

    return ", ".join([*LABELS, "ignore"])
