"""`rmcdp import`, and the sheet options that `rmcdp solve` shares."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rmcdp.cli.app import app, print_json
from rmcdp.cli.running import tell
from rmcdp.model.clock import DAY_MINUTES
from rmcdp.model.day import Day
from rmcdp.model.faults import Fault, InputError, counted
from rmcdp.model.validate import parse_day
from rmcdp.store.dayfile import json_from_bytes, read_bytes

if TYPE_CHECKING:
    from rmcdp.sheets.layout import Layout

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


@app.command("import")
def import_sheet(
    sheet: Annotated[Path, typer.Argument(metavar="SHEET", help="A CSV, TSV, XLSX, XLS or ODS file of orders.")],
    plant: Annotated[Path, typer.Option(metavar="DAY", help=PLANT_HELP)],
    columns: ColumnOption = None,
    worksheet: WorksheetOption = None,
    encoding: EncodingOption = None,
    unload: UnloadOption = None,
) -> None:
    """Print a day file with a day's settings and a sheet's orders."""
    print_json(day_from_sheet(sheet, plant, columns, worksheet, encoding, unload).to_json())


def day_from_sheet(
    sheet: Path, plant: Path, columns: list[str] | None, worksheet: str | None, encoding: str | None, unload: int | None
) -> Day:
    """What was understood goes to standard error."""
    from rmcdp.sheets.fields import LABELS
    from rmcdp.sheets.layout import best_layout
    from rmcdp.sheets.orders import read_orders, with_sites
    from rmcdp.sheets.source import open_sheet, other_worksheets_notice

    settings = _settings(plant)
    layouts = open_sheet(read_bytes(sheet), sheet.name, encoding)
    layout = _named_worksheet(layouts, worksheet) if worksheet else best_layout(layouts)
    if not worksheet and (others := other_worksheets_notice(layout, layouts)):
        tell(f"{others} Choose with --worksheet.")
    layout = layout.corrected(dict(_correction(layout, text) for text in columns or ()), unload)
    orders = read_orders(layout, settings)
    if orders.faults:
        faults = list(orders.faults)
        if any(fault.field == "columns" for fault in faults):
            faults.append(Fault(f"Change the heading, or add --column HEADING=FIELD. Fields: {_field_names()}."))
        raise InputError(faults)
    used = (f"{column.label} as {LABELS[column.field].lower()}" for column in layout.columns if column.field)
    tell(f"Read {counted(len(orders.sites), 'order')} from {sheet.name}: {', '.join(used)}.")
    for notice in orders.notices:
        tell(notice)
    return with_sites(settings, (site.to_json() for site in orders.sites))


def _settings(plant: Path) -> Day:
    """The file's own orders are not used, so it need not have any."""
    data = json_from_bytes(read_bytes(plant), plant.name)
    return parse_day(data | {"sites": [], "now": None, "dispatched": None} if isinstance(data, dict) else data)


def _named_worksheet(layouts: "list[Layout]", name: str) -> "Layout":
    for layout in layouts:
        if layout.table.name.casefold() == name.casefold():
            return layout
    raise InputError(f'There is no worksheet "{name}". Choose from: {", ".join(one.table.name for one in layouts)}.')


def _correction(layout: "Layout", text: str) -> tuple[int, str | None]:
    from rmcdp.sheets.fields import LABELS

    name, _, field = (part.strip() for part in text.rpartition("="))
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
