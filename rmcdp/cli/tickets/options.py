"""Reading the options of `rmcdp tickets`. Each function raises `InputError`."""

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.tickets.questions import Matches
from rmcdp.dispatch.tickets.ticket import plain
from rmcdp.model.clock import END_OF_TIME, minute
from rmcdp.model.faults import InputError
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.tickets.columns import corrected
from rmcdp.sheets.tickets.vocabulary import TICKET_FIELDS


def read_time(text: str) -> int:
    try:
        if (time := minute(text.strip())) < END_OF_TIME:
            return time
    except ValueError:
        pass
    raise InputError(f'--now "{text}" is not a time such as 07:30. Hours 24 to 47 are the next day.')


def with_columns(layout: Layout, corrections: list[str]) -> Layout:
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


def read_matches(day: Day, texts: list[str]) -> Matches:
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
