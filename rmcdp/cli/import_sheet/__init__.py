"""`rmcdp import`."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from rmcdp.cli.app import app, print_json
from rmcdp.cli.import_sheet.options import (
    DATE_FORMATS,
    PLANT_HELP,
    ColumnOption,
    DateOption,
    DetailsOption,
    EncodingOption,
    InTurnOption,
    SheetOptions,
    StatusOption,
    TravelOption,
    UnloadOption,
    WorksheetOption,
)
from rmcdp.cli.running import tell
from rmcdp.model.faults import InputError, counted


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
    in_turn: InTurnOption = False,
    details: DetailsOption = False,
    into: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Write a file for each of the sheet's days, and print none.")
    ] = None,
    first: Annotated[
        datetime | None, typer.Option("--from", formats=DATE_FORMATS, metavar="DATE", help="The first day for --into.")
    ] = None,
    last: Annotated[
        datetime | None, typer.Option("--until", formats=DATE_FORMATS, metavar="DATE", help="The last day for --into.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Let --into replace files that differ.")] = False,
) -> None:
    """Print a day file with a day's settings and a sheet's orders."""
    # The readers of sheets are loaded only by the commands that need them.
    from rmcdp.cli.import_sheet.folder import write_days
    from rmcdp.cli.import_sheet.reading import day_from_sheet, days_from_sheet

    options = SheetOptions(columns, worksheet, encoding, unload, travel, statuses, date, in_turn, details)
    if into is None:
        if first or last or overwrite:
            raise InputError("--from, --until and --overwrite go with --into FOLDER.")
        print_json(day_from_sheet(sheet, plant, options).to_json())
        return
    first, last = first or date or datetime.min, last or date or datetime.max
    days = days_from_sheet(sheet, plant, options, first.date(), last.date())
    for path, day in zip(write_days(days, into, overwrite), days.values(), strict=True):
        tell(f"Wrote {path}: {counted(len(day.sites), 'order')}.")
