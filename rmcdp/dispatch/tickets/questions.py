"""What only the dispatcher can say about a ticket, and what was said."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from rmcdp.dispatch.tickets.ticket import Ticket, plain


class Matches(BaseModel):
    """The dispatcher's answers. They hold for every later reading."""

    model_config = ConfigDict(frozen=True)

    orders: Mapping[str, str] = {}
    """An order's name, by `order_key`."""
    trucks: Mapping[str, int] = {}
    """A truck's number, by the export's name for it in `plain` form. So too for plants."""
    plants: Mapping[str, str] = {}
    ticket_trucks: Mapping[str, int] = {}
    """The truck of one ticket that names a wrong one, by the ticket's key."""
    left_out: tuple[str, ...] = ()
    """Keys of tickets, or `order_key` for all of an order's."""
    from_the_start: bool | None = None
    """Whether every load of the day has a ticket, or only those from the first ticket on."""

    @classmethod
    def of(cls, saved: Any) -> Self:
        with suppress(ValidationError):
            return cls.model_validate(saved)
        return cls()

    def joined(self, later: "Matches") -> Self:
        tables = ("orders", "trucks", "plants", "ticket_trucks")
        fields: dict[str, Any] = {name: {**getattr(self, name), **getattr(later, name)} for name in tables}
        fields["left_out"] = tuple(dict.fromkeys((*self.left_out, *later.left_out)))
        fields["from_the_start"] = self.from_the_start if later.from_the_start is None else later.from_the_start
        return self.model_copy(update=fields)

    def leaves_out(self, ticket: Ticket) -> bool:
        return ticket.key in self.left_out or order_key(ticket) in self.left_out


def order_key(ticket: Ticket) -> str:
    """The same for the tickets of one order. One that names no order stands alone."""
    return plain(ticket.order or ticket.site or ticket.customer) or ticket.key


class Reply(NamedTuple):
    label: str
    matches: Matches
    new_truck: int | None = None
    """A truck to add to the fleet."""


@dataclass(frozen=True)
class OpenQuestion:
    kind: Literal["order", "truck", "plant", "contradiction", "unreadable", "assumed"]
    text: str
    tickets: tuple[Ticket, ...]
    replies: tuple[Reply, ...]
    """The likely ones, the likeliest first."""
    other_replies: tuple[Reply, ...] = ()


def leaving_out(*keys: str) -> Reply:
    return Reply("Leave out", Matches(left_out=keys))
