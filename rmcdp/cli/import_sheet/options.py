"""The sheet options that `rmcdp import` and `rmcdp solve` share."""

from datetime import datetime
from typing import Annotated, NamedTuple

import typer

from rmcdp.model.clock import DAY_MINUTES

SHEET_PANEL = "Order sheets"
DATE_FORMATS = ["%Y-%m-%d"]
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
        help="Say what a status does: send, will_call, hold or skip. Repeat as needed.",
        rich_help_panel=SHEET_PANEL,
    ),
]
DateOption = Annotated[
    datetime | None,
    typer.Option(
        formats=DATE_FORMATS,
        metavar="DATE",
        help="The day's date. Of a sheet of several days, take this one.",
        rich_help_panel=SHEET_PANEL,
    ),
]
InTurnOption = Annotated[
    bool,
    typer.Option(
        "--in-turn",
        help="Make one pour of rows with one site and time but different mixes.",
        rich_help_panel=SHEET_PANEL,
    ),
]
DetailsOption = Annotated[
    bool,
    typer.Option(
        "--details",
        help="With a format 1 --plant, go to format 2 to keep customers, phones, order numbers, mixes and will-calls.",
        rich_help_panel=SHEET_PANEL,
    ),
]


class SheetOptions(NamedTuple):
    columns: list[str] | None
    worksheet: str | None
    encoding: str | None
    unload: int | None
    travel: int | None
    statuses: list[str] | None
    date: datetime | None
    in_turn: bool = False
    details: bool = False
