"""Which of the day's orders a ticket is for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.pours import requested_minute
from rmcdp.dayfile.spelling import without_number
from rmcdp.dispatch.tickets.questions import Matches, order_key
from rmcdp.dispatch.tickets.ticket import Ticket, plain
from rmcdp.model.clock import minute

_LEAST_LOAD = 0.25
"""An order that lacks less than this has had its volume."""
_SAME_TURN = 30
"""Of the orders that want a load within so many minutes, the one that is listed first gets it."""
_USUAL_LEAD = 30
"""Minutes from loading to the site, where a ticket does not say."""


class OrderFinder:
    def __init__(self, day: Day, matches: Matches, tickets: Iterable[Ticket]) -> None:
        self.day, self.matches = day, matches
        self.sites = {site.name: site for site in day.sites}
        self.requested = {site.name: requested_minute(day, site) for site in day.sites}
        self._by_number = _index((site.reference, site) for site in day.sites)
        self._by_name = _index((site.name, site) for site in day.sites)
        # An export that says "Mill Lane (2)" means only the first order by "Mill Lane".
        written = {plain(text) for text in {ticket.site for ticket in tickets}}
        places = ((without_number(site.name), site) for site in day.sites)
        self._by_place = _index(
            (name, site) for name, site in places if name == site.name or plain(site.name) not in written
        )
        self._by_customer = _index((site.customer, site) for site in day.sites)
        self._delivered: dict[str, float] = defaultdict(float)
        self._last_arrival: dict[str, int] = {}
        for fact in day.dispatched:
            if fact.is_observed and not fact.rejected:
                self.note(fact.site, fact.volume or 0, minute(fact.arrive or fact.load_start))

    def candidates(self, ticket: Ticket) -> list[Site2]:
        """List the orders that the ticket names. One site or one number may have several."""
        if chosen := self.sites.get(self.matches.orders.get(order_key(ticket), "")):
            place = self._by_place.get(plain(without_number(chosen.name)), [])
            return _of_the_mix(ticket, [site for site in place if chosen.name in (site.name, site.follows)] or [chosen])
        number, name, customer = plain(ticket.order), plain(ticket.site), plain(ticket.customer)
        if found := self._by_number.get(number):
            return _of_the_mix(ticket, [site for site in found if plain(site.name) == name != _place(site)] or found)
        for text in (name, number, customer):
            found = self._by_place.get(text) or self._by_name.get(text)
            # The customer's name alone says too little where the ticket has a site that the day lacks.
            found = found or (self._by_customer.get(text) if not name or text == name else None)
            if found := [site for site in found or () if not (site.reference and number and text != number)]:
                return _of_the_mix(ticket, found)
        return self._by_number.get(name, [])

    def choose(self, ticket: Ticket, candidates: Sequence[Site2]) -> Site2:
        """Of several, take the one whose turn it is at the ticket's time."""
        arrival = arrival_of(ticket)

        def rank(site: Site2) -> tuple[bool, bool, bool, int]:
            waits = site.follows is not None and self._lacks_loads(self.sites[site.follows])
            nearest = self._last_arrival.get(site.name, self._last_arrival.get(site.follows or ""))
            time = self.requested[site.name] if nearest is None else nearest
            return not self._lacks_loads(site), waits, site.on_hold, max(_SAME_TURN, abs(arrival - time))

        return min(candidates, key=rank)

    def note(self, name: str, volume: float, arrival: int) -> None:
        """Count a load towards its order, for the tickets after it."""
        self._delivered[name] += volume
        self._last_arrival[name] = max(arrival, self._last_arrival.get(name, 0))

    def _lacks_loads(self, site: Site2) -> bool:
        return site.demand - self._delivered[site.name] >= _LEAST_LOAD

    def by_likeness(self, ticket: Ticket) -> list[Site2]:
        """List all the orders for a ticket that names none, the likeliest first."""
        texts = [plain(text) for text in (ticket.site, ticket.customer, ticket.order) if text]

        def likeness(site: Site2) -> float:
            names = [plain(text) for text in (site.name, site.customer, site.reference) if text]
            spelling = max((SequenceMatcher(None, one, name).ratio() for one in texts for name in names), default=0)
            hours_apart = abs(arrival_of(ticket) - self.requested[site.name]) / 60
            is_unseen = site.name not in self._last_arrival
            is_the_mix = bool(site.mix) and plain(site.mix or "") == plain(ticket.mix)
            return 4 * max(0, spelling - 0.5) + is_unseen + is_the_mix / 2 + 1 / (1 + hours_apart)

        return sorted(self.day.sites, key=likeness, reverse=True)


def arrival_of(ticket: Ticket) -> int:
    return ticket.stamps.get("on_site", ticket.start + _USUAL_LEAD)


def _place(site: Site2) -> str:
    return plain(without_number(site.name))


def _index(entries: Iterable[tuple[str | None, Site2]]) -> dict[str, list[Site2]]:
    index: dict[str, list[Site2]] = {}
    for text, site in entries:
        if key := plain(text or ""):
            index.setdefault(key, []).append(site)
    return index


def _of_the_mix(ticket: Ticket, sites: list[Site2]) -> list[Site2]:
    """A mix only tells orders apart: the batch computer often has its own codes."""
    return [site for site in sites if site.mix and plain(site.mix) == plain(ticket.mix)] or sites
