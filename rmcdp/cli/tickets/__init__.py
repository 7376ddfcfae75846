"""`rmcdp tickets`."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rmcdp.cli.app import DayArgument, app, print_json
from rmcdp.cli.import_sheet.options import DATE_FORMATS, EncodingOption
from rmcdp.cli.running import tell
from rmcdp.dayfile.files import read_day
from rmcdp.model.faults import Fault, InputError, counted

if TYPE_CHECKING:
    from rmcdp.dispatch.tickets.merging import TakenTickets


@app.command()
def tickets(
    day: DayArgument,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="The batch computer's export, or a folder of them.", show_default=False),
    ],
    now: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="Later stamps are left out. By default, the last stamp.")
    ] = None,
    date: Annotated[
        datetime | None,
        typer.Option("--date", formats=DATE_FORMATS, metavar="DATE", help="Whose tickets to take, if not the day's."),
    ] = None,
    columns: Annotated[
        list[str] | None, typer.Option("--column", metavar="HEADING=FIELD", help="Say what a column holds.")
    ] = None,
    matches: Annotated[
        list[str] | None,
        typer.Option("--match", metavar="TEXT=NAME", help="Say which order, truck or plant the export's text means."),
    ] = None,
    encoding: EncodingOption = None,
) -> None:
    """Print the day with an export's tickets among its dispatched loads."""
    from rmcdp.cli.tickets.options import read_matches, read_time, with_columns
    from rmcdp.dispatch.tickets.merging import with_tickets
    from rmcdp.sheets.tickets.sources import read_path
    from rmcdp.sheets.tickets.vocabulary import TICKET_FIELDS

    booked, time = read_day(day), None if now is None else read_time(now)
    if date:
        booked = booked.model_copy(update={"date": date.date().isoformat()})
    try:
        export = read_path(file, booked, lambda layout: with_columns(layout, columns or []), encoding)
    except InputError as error:
        if not any(fault.field == "columns" for fault in error.faults):
            raise
        advice = f"To say what a column holds, add --column HEADING=FIELD. Fields: {', '.join(TICKET_FIELDS)}, ignore."
        raise InputError([*error.faults, Fault(advice)]) from None
    taken = with_tickets(booked, export, time, read_matches(booked, matches or []))
    _report(taken, file.name)
    print_json(taken.day.to_json())


def _report(taken: "TakenTickets", name: str) -> None:
    others = f" Left out: {counted(taken.other_days, 'ticket')} of other days." if taken.other_days else ""
    tell(f"Read {counted(taken.count, 'ticket')} from {name}: {taken.changes or 'nothing new'}.{others}")
    for notice in taken.notices:
        tell(notice)
    for question in taken.questions:
        listed = ", ".join(ticket.number or f"row {ticket.row}" for ticket in question.tickets)
        tell(f"{question.text} Not taken: {listed}." if listed else question.text)
    if any(question.kind in ("order", "truck", "plant") for question in taken.questions):
        tell("To say which order, truck or plant is meant, add --match TEXT=NAME.")
