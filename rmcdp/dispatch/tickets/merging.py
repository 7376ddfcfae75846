"""Taking an export's tickets into a day."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

from rmcdp.dayfile.day import Day, Dispatched2
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.extras import truck_name
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.day_changes import release_order
from rmcdp.dispatch.observed import STAMPS, stamps_of, with_observed
from rmcdp.dispatch.tickets.assumed import Assumed, Unresolved, covered_spans, sorted_out
from rmcdp.dispatch.tickets.dates import date_for, of_the_day
from rmcdp.dispatch.tickets.equipment import fleet_numbers, plant_returned_to, plants_in_reach
from rmcdp.dispatch.tickets.matching import Matcher, TicketedLoad
from rmcdp.dispatch.tickets.orders import OrderFinder
from rmcdp.dispatch.tickets.questions import Matches, OpenQuestion, Reply, leaving_out
from rmcdp.dispatch.tickets.records import clashes, completed, paired, start_of
from rmcdp.dispatch.tickets.remarks import remarks_on
from rmcdp.dispatch.tickets.ticket import Export, Ticket
from rmcdp.model.clock import END_OF_TIME, clock, wall_clock
from rmcdp.model.faults import InputError, counted

_FRESH_MINUTES = 5
"""An export this old still shows which stamps have not been made."""
_GONE_HOME_MINUTES = 120


@dataclass(frozen=True)
class TakenTickets:
    day: Day
    count: int = 0
    """The export's tickets that are in the day now."""
    added: int = 0
    updated: int = 0
    voided: int = 0
    taken_back: int = 0
    """Loads that were assumed to have left, and have no ticket."""
    other_days: int = 0
    latest: int | None = None
    """The day's last stamp, which may be after its time."""
    questions: tuple[OpenQuestion, ...] = ()
    notices: tuple[str, ...] = ()

    @property
    def changes(self) -> str:
        """As in "3 new tickets, 1 updated"; empty if there are none."""
        parts = (
            (self.added, counted(self.added, "new ticket")),
            (self.updated, f"{counted(self.updated, 'ticket')} updated"),
            (self.voided, f"{counted(self.voided, 'ticket')} taken back"),
            (self.taken_back, f"{counted(self.taken_back, 'load')} with no ticket no longer counted as left"),
        )
        return ", ".join(text for count, text in parts if count)


def with_tickets(
    day: Day,
    export: Export,
    now: int | None = None,
    matches: Matches | None = None,
    *,
    age: int | None = 0,
) -> TakenTickets:
    """Give the day at `now` with the export's tickets among its dispatched loads. Raises `InputError`.

    now: later stamps are left for later. With None it is the last stamp, or the day's time if that is later.
    age: how many minutes before a `now` that is given the export was made. With None it ends at its last stamp.
    """
    matches = matches or Matches()
    finder = OrderFinder(day, matches, export.tickets)
    chosen = date_for(day, export.tickets, finder)
    tickets = sorted(of_the_day(export.tickets, chosen, finder), key=lambda ticket: ticket.start)
    stamps = (time for ticket in tickets if not ticket.void and not ticket.fault for time in ticket.stamps.values())
    latest = max((min(time, END_OF_TIME - 1) for time in stamps), default=None)
    other_days, present = len(export.tickets) - len(tickets), present_minute(day)
    notices = [*export.notices]
    if other_days and not day.date:
        notices.append(f"The day has no date, so the tickets of {chosen} are taken.")
    until = max((time for time in (present, latest) if time is not None), default=None) if now is None else now
    if until is None:
        return TakenTickets(day, other_days=other_days, notices=tuple(notices))
    if any(start_of(fact) > until for fact in day.dispatched):
        raise InputError(
            f"The day is at {wall_clock(present or 0)} already, and loads have left since {wall_clock(until)}."
        )
    merger = _Merger(day, tickets, until, matches)
    made_at = None if now is None or age is None else now - age
    is_fresh = export.is_whole and until - max(made_at or 0, latest or 0) <= _FRESH_MINUTES
    ticketed = [fact for fact in merger.loads if fact.ticket or fact in merger.tickets]
    spans = covered_spans(day, ticketed, made_at) if export.is_whole and merger.tickets else {}
    assumed = sorted_out(merger.day, merger.loads, spans, list(merger.unresolved()), matches)
    taken = merger.taken(assumed, is_fresh=is_fresh)
    notices += taken.notices
    after = _with_drives_home(day, taken.day, until)
    return replace(taken, day=after, other_days=other_days, latest=latest, notices=tuple(notices))


def _with_drives_home(before: Day, day: Day, now: int) -> Day:
    """Tickets that are read late may leave a truck at another plant for hours. Its shift has not gone on since."""
    known, drives = {(fact.truck, fact.observed) for fact in before.dispatched}, {}
    for truck, last in {fact.truck: fact for fact in sorted(day.dispatched, key=start_of)}.items():
        back, group = stamps_of(last).get("back", now), day.group_of(truck)
        is_away = group and (last.returns_to or group.home) != group.home
        if group and is_away and back <= now - _GONE_HOME_MINUTES and (truck, last.observed) not in known:
            drives[truck] = {"truck": truck, "plant": group.home, "leaves": clock(back)}
    others = [transfer.to_json() for transfer in day.transfers if transfer.truck not in drives]
    return edited(day, transfers=[*others, *drives.values()]) if drives else day


def _until(ticket: Ticket, now: int) -> Ticket:
    return replace(
        ticket, stamps={name: ticket.stamps[name] for name in STAMPS if ticket.stamps.get(name, now + 1) <= now}
    )


class _Merger:
    def __init__(self, day: Day, tickets: Sequence[Ticket], now: int, matches: Matches) -> None:
        self.before, self.now = day, now
        doubles = [one.as_the_original for one in tickets if one.is_double and not matches.leaves_out(one)]
        chosen = {ticket.key: ticket for ticket in doubles if ticket.key in matches.left_out}
        tickets = [one for one in tickets if one.as_the_original.key not in chosen]
        withdrawn = [one for one in tickets if one.void or (matches.leaves_out(one) and not one.fault)]
        others = [one for one in tickets if not one.void and not matches.leaves_out(one)]
        others = sorted([*others, *chosen.values()], key=lambda ticket: ticket.start)
        begun = [early for ticket in others if not ticket.fault and (early := _until(ticket, now)).stamps]
        self.stamps_kept = {name for ticket in others for name in ticket.stamps}
        self.matcher = Matcher(day, matches, begun, OrderFinder(day, matches, tickets))
        self.day = self.matcher.day
        self.questions = [*self.matcher.questions()]
        self.questions += (_faulty(ticket) for ticket in others if ticket.fault and ticket.start <= now)
        self.voided = {fact for ticket in withdrawn if (fact := self.matcher.record_of(ticket))}
        self.pairs = paired(self.matcher, self.voided)
        replaced = {*self.voided, *self.pairs.values()}
        self.loads = [fact for fact in self.day.dispatched if fact not in replaced]
        """All that has left."""
        self.tickets: dict[Dispatched2, Ticket] = {}
        self.added, self.updated = list[Dispatched2](), list[Dispatched2]()
        self._accept_all()

    def unresolved(self) -> Iterator[Unresolved]:
        orders = self.matcher.orders
        for question in self.questions:
            likeliest = [orders.sites[name] for reply in question.replies[:1] for name in reply.matches.orders.values()]
            for ticket in question.tickets:
                sites = likeliest or orders.candidates(ticket)
                yield Unresolved(ticket.start, self.matcher.trucks.number(ticket), sites[0].name if sites else None)

    def _accept_all(self) -> None:
        """Of two tickets that contradict each other, the one that was read first stands."""
        seen: dict[int, list[Dispatched2]] = defaultdict(list)
        for fact in self.loads:
            seen[fact.truck] += [fact] if fact.is_observed else []
        entries = [(load, self.pairs.get(place)) for place, load in enumerate(self.matcher.loads)]
        for load, old in sorted(entries, key=lambda entry: _standing(*entry)):
            fact = completed(load.fact, old, self.now)
            if rival := next((other for other in seen[fact.truck] if clashes(fact, other)), None):
                self.questions.append(self._contradiction(load, rival, seen))
                if not old or not old.is_observed or any(clashes(old, other) for other in seen[old.truck]):
                    continue
                fact = old
            seen[fact.truck].append(fact)
            self.loads.append(fact)
            self.tickets[fact] = load.ticket
            if fact != old:
                is_known = old is not None and old.is_observed and old.ticket == fact.ticket
                (self.updated if is_known else self.added).append(fact)

    def _contradiction(
        self, load: TicketedLoad, rival: Dispatched2, seen: dict[int, list[Dispatched2]]
    ) -> OpenQuestion:
        ticket, other = load.ticket, self.tickets.get(rival) or Ticket(rival.ticket or "", plant=load.ticket.plant)
        name = f"ticket {rival.ticket}" if rival.ticket else "another load"
        text = f"{ticket.label}: the truck is on {name} then, loaded at {wall_clock(start_of(rival))} for {rival.site}."
        replies = [leaving_out(ticket.key)]
        if other.number or other.stamps:
            replies.append(Reply(f"Take it in place of {name}", Matches(left_out=(other.key,))))
        trucks = (
            Reply(f"It went on {truck_name(self.day, number)}", Matches(ticket_trucks={ticket.key: number}))
            for number in fleet_numbers(self.day)
            if not any(clashes(load.fact.model_copy(update={"truck": number}), one) for one in seen.get(number, ()))
        )
        return OpenQuestion("contradiction", text, (ticket,), tuple(replies), tuple(trucks))

    def taken(self, assumed: Assumed, *, is_fresh: bool) -> TakenTickets:
        loads = [fact for fact in self.loads if fact not in assumed.taken_back]
        news, emptied = {*self.added, *self.updated}, {fact.site for fact in self.voided}
        awaited = dict(self._awaited(loads)) if is_fresh else {}
        changed = {
            fact: routed
            for fact, routed in self._with_returns(loads)
            if routed != fact or fact in news or fact in awaited or (fact.site in emptied and fact in self.tickets)
        }
        changed |= assumed.moved
        day = self.before
        if changed or self.voided or assumed.taken_back or self.now != present_minute(day) or day.now is None:
            kept = [fact for fact in loads if fact not in changed]
            due = {changed[fact]: stamp for fact, stamp in awaited.items()}
            day = with_observed(self.day, kept, changed.values(), self.now, due)
        day, released = _with_will_calls_released(day, {fact.site for fact in self.added})
        counts = len(self.tickets), len(self.added), len(self.updated), len(self.voided), len(assumed.taken_back)
        questions = (*self.questions, *assumed.questions)
        return TakenTickets(
            day, *counts, questions=questions, notices=(*self.matcher.notices, *released, *remarks_on(day))
        )

    def _awaited(self, loads: Sequence[Dispatched2]) -> Iterator[tuple[Dispatched2, str]]:
        """Yield each truck's last load with the stamp that it lacks next, if the export has such stamps.

        A return is not awaited: the truck may be on its way to another plant, and no load is planned before `now`.
        """
        last = {fact.truck: fact for fact in sorted(loads, key=start_of) if fact.is_observed}
        for fact in last.values():
            if fact in self.tickets and not fact.rejected:
                later = STAMPS[max(map(STAMPS.index, stamps_of(fact))) + 1 : -1]
                if stamp := next((name for name in later if name in self.stamps_kept), None):
                    yield fact, stamp

    def _with_returns(self, loads: Sequence[Dispatched2]) -> Iterator[tuple[Dispatched2, Dispatched2]]:
        """Yield each load, and the same with the plant that its truck went on to. No ticket names that."""
        in_turn = sorted(loads, key=lambda fact: (fact.truck, start_of(fact)))
        for fact, later in pairwise([*in_turn, None]):
            assert fact is not None
            plant, site, stamps = fact.returns_to, self.matcher.orders.sites[fact.site], stamps_of(fact)
            if len(self.day.plants) > 1 and fact in self.tickets and fact.plant:
                is_seen_again = later and later.truck == fact.truck and later.is_observed
                if later and is_seen_again and later.plant in plants_in_reach(self.day, site):
                    plant = later.plant
                elif not plant and {"unloaded", "back"} <= stamps.keys():
                    plant = plant_returned_to(self.day, site, fact.plant, stamps)
                    group = self.day.group_of(fact.truck)
                    plant = fact.plant if group and group.stays_home else plant
            yield fact, fact.model_copy(update={"returns_to": plant})


def _standing(load: TicketedLoad, old: Dispatched2 | None) -> int:
    """Tickets that are recorded on their truck come first, then those that change trucks, then the new."""
    if old is None or not old.is_observed:
        return 2
    return int((old.truck, old.load_start) != (load.fact.truck, load.fact.load_start))


def _faulty(ticket: Ticket) -> OpenQuestion:
    text, replies = f"{ticket.label}: {ticket.fault}", [leaving_out(ticket.key)]
    if ticket.is_double:
        replies.append(Reply("Take it in place of that row", Matches(left_out=(ticket.as_the_original.key,))))
    return OpenQuestion("contradiction" if ticket.is_double else "unreadable", text, (ticket,), tuple(replies))


def _with_will_calls_released(day: Day, served: set[str]) -> tuple[Day, list[str]]:
    """A ticket shows that the customer has rung. An order on hold may have been stopped since, and stays so."""
    notices = []
    for site in day.sites:
        if site.name in served and site.will_call and not site.on_hold:
            with suppress(InputError):
                day = release_order(day, site.name)
                notices.append(f"{site.name} was on will-call. It has a ticket, so the rest of it is planned.")
    return day, notices
