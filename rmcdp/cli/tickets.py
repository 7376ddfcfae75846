"""`rmcdp tickets`."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rmcdp.cli.app import DayArgument, app, print_json
from rmcdp.cli.import_sheet.options import DATE_FORMATS, EncodingOption
from rmcdp.cli.running import tell
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import read_day
from rmcdp.model.clock import END_OF_TIME, minute
from rmcdp.model.faults import Fault, InputError, counted

if TYPE_CHECKING:
    from rmcdp.dispatch.tickets.merging import TakenTickets
    from rmcdp.dispatch.tickets.questions import Matches
    from rmcdp.sheets.columns.layout import Layout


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
    from rmcdp.dispatch.tickets.merging import with_tickets
    from rmcdp.sheets.tickets.sources import read_path
    from rmcdp.sheets.tickets.vocabulary import TICKET_FIELDS

    booked, time = read_day(day), None if now is None else _time(now)
    if date:
        booked = booked.model_copy(update={"date": date.date().isoformat()})
    try:
        export = read_path(file, booked, lambda layout: _corrected(layout, columns or []), encoding)
    except InputError as error:
        if not any(fault.field == "columns" for fault in error.faults):
            raise
        advice = f"To say what a column holds, add --column HEADING=FIELD. Fields: {', '.join(TICKET_FIELDS)}, ignore."
        raise InputError([*error.faults, Fault(advice)]) from None
    taken = with_tickets(booked, export, time, _matches(booked, matches or []))
    _report(taken, file.name)
    print_json(taken.day.to_json())


def _time(text: str) -> int:
    try:
        if (time := minute(text.strip())) < END_OF_TIME:
            return time
    except ValueError:
        pass
    raise InputError(f'--now "{text}" is not a time such as 07:30. Hours 24 to 47 are the next day.')


def _corrected(layout: "Layout", corrections: list[str]) -> "Layout":
    from rmcdp.sheets.tickets.columns import corrected
    from rmcdp.sheets.tickets.vocabulary import TICKET_FIELDS

    fields = {}
    for text in corrections:
        name, _, field = (part.strip() for part in text.rpartition("="))
        if field not in (*TICKET_FIELDS, "ignore"):
            known = ", ".join([*TICKET_FIELDS, "ignore"])
            raise InputError(f'--column "{text}": write HEADING=FIELD, where the field is one of {known}.')
        if (column := layout.column_called(name)) is None:
            known = ", ".join(column.label for column in layout.columns)
            raise InputError(f'--column "{text}": the export has no such column. It has {known}.')
        fields[column.index] = None if field == "ignore" else field
    return corrected(layout, fields)


def _matches(day: Day, texts: list[str]) -> "Matches":
    from rmcdp.dispatch.tickets.questions import Matches
    from rmcdp.dispatch.tickets.ticket import plain

    matches = Matches()
    for text in texts:
        written, _, name = (part.strip() for part in text.partition("="))
        key = plain(written)
        if key and any(site.name == name for site in day.sites):
            match = Matches(orders={key: name})
        elif key and any(plant.name == name for plant in day.plants):
            match = Matches(plants={key: name})
        elif key and name.isdecimal() and len(name) < 10 and day.group_of(int(name)):
            match = Matches(trucks={key: int(name)})
        else:
            raise InputError(f'--match "{text}": write TEXT=NAME, with an order, a plant or a truck number of the day.')
        matches = matches.joined(match)
    return matches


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
