"""A ticket as an export gives it, before it is matched to a day."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from rmcdp.model.clock import wall_clock


@dataclass(frozen=True)
class Ticket:
    """Its texts are as the export has them, and empty where it has none."""

    number: str = ""
    date: datetime.date | None = None
    order: str = ""
    """The office's order number."""
    site: str = ""
    customer: str = ""
    truck: str = ""
    plant: str = ""
    """Spelt as the day does, if it is one of the day's."""
    mix: str = ""
    volume: float | None = None
    """In the day's units."""
    stamps: Mapping[str, int] = field(default_factory=dict)
    """By the names of `observed.STAMPS` and in their order, in minutes from the midnight that starts `date`."""
    void: bool = False
    rejected: bool = False
    fault: str = ""
    """Why it cannot be taken as it is."""
    is_double: bool = False
    """An earlier row has its number, for another load. That is a fault."""
    row: int = field(default=0, compare=False)

    @property
    def start(self) -> int:
        """Its first stamp."""
        return min(self.stamps.values(), default=0)

    @property
    def key(self) -> str:
        """The same in every export that has the ticket. Each plant may count its own tickets."""
        if self.number and not self.is_double:
            return f"{plain(self.number)}@{plain(self.plant)}"
        return f"{plain(self.truck)}@{plain(self.order or self.site)}@{self.start}"

    @property
    def as_the_original(self) -> Self:
        """A double in the place of the earlier row."""
        return replace(self, is_double=False, fault="")

    @property
    def label(self) -> str:
        """As in "Ticket 4402 (truck 5, 07:20, Hazel Court)"."""
        truck = f"truck {self.truck}" if self.truck.isdecimal() else self.truck
        order = self.site or self.customer or (self.order and f"order {self.order}")
        details = ", ".join(filter(None, (truck, wall_clock(self.start) if self.stamps else "", order)))
        name = f"Ticket {self.number}" if self.number else f"The ticket in row {self.row}"
        return f"{name} ({details})" if details else name

    def shifted(self, minutes: int) -> Self:
        return replace(self, stamps={name: time + minutes for name, time in self.stamps.items()})


@dataclass(frozen=True)
class Export:
    """What one or more files hold."""

    tickets: tuple[Ticket, ...]
    notices: tuple[str, ...] = ()
    is_whole: bool = True
    """False if a file was cut short, so that a missing ticket or stamp proves nothing."""

    def by_date(self) -> dict[datetime.date | None, list[Ticket]]:
        """Give the loads that were really carried on each date, in the order of their loading."""
        days: dict[datetime.date | None, list[Ticket]] = {}
        for ticket in sorted(self.tickets, key=lambda ticket: (ticket.date or datetime.date.min, ticket.start)):
            if ticket.stamps and not ticket.void and not ticket.fault:
                days.setdefault(ticket.date, []).append(ticket)
        return days


def combined(exports: Iterable[Export]) -> Export:
    """Join the files of a folder, the oldest first. A later file corrects a ticket, but cannot undo its voiding."""
    tickets: dict[object, Ticket] = {}
    notices: dict[str, None] = {}
    is_whole = True
    for export in exports:
        for ticket in export.tickets:
            key = ticket.date, ticket.key, ticket.fault
            if earlier := tickets.get(key):
                ticket = replace(ticket, stamps={**earlier.stamps, **ticket.stamps}, void=earlier.void or ticket.void)
            tickets[key] = ticket
        notices |= dict.fromkeys(export.notices)
        is_whole = is_whole and export.is_whole
    return Export(tuple(tickets.values()), tuple(notices), is_whole)


def plain(text: str) -> str:
    """Give the form in which names and numbers are compared: "MX-007" is "mx 7"."""
    # A spreadsheet may have formatted a number.
    if number := re.fullmatch(r"([0-9]{1,3}(?:[.,'\s][0-9]{3})+|[0-9]+)(?:[.,]00?)?", text):
        text = re.sub("[^0-9]", "", number[1])
    letters = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return " ".join(word.lstrip("0") or "0" for word in re.findall(r"[^\W\d_]+|\d+", letters.casefold()))
