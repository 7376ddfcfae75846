"""Whom to call after a re-plan: the sites and the drivers whose times have changed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from rmcdp.model.clock import wall_clock
from rmcdp.model.plan import Plan
from rmcdp.model.starts.trucks import announced_trucks


class Announcement(NamedTuple):
    """What a site and a driver were told about one load."""

    site: str
    number: int
    truck: int
    load_start: int
    arrive: int


class Move(NamedTuple):
    """`old` is None for an added load, `new` for one that is off."""

    old: Announcement | None
    new: Announcement | None


@dataclass(frozen=True)
class Call:
    who: str | int
    """A site's name or a truck's number."""
    due: int
    """The first moment at which the old or the new time comes."""
    moves: tuple[Move, ...]

    @property
    def is_driver(self) -> bool:
        return isinstance(self.who, int)

    def lines(self) -> list[tuple[str, str, str]]:
        """For each move, as plain text: what it is, the old time and the new."""
        return [(self._subject(move), self._told(move.old), self._told(move.new)) for move in self.moves]

    def _subject(self, move: Move) -> str:
        load = move.new or move.old
        if self.is_driver or load is None:
            return "Load"
        return "First truck" if load.number == 1 else f"Load {load.number}"

    def _told(self, load: Announcement | None) -> str:
        if load is None:
            return ""
        return f"{wall_clock(load.load_start)} {load.site}" if self.is_driver else wall_clock(load.arrive)


def announcements(plan: Plan) -> list[Announcement]:
    return [Announcement(load.site, load.number, load.truck, load.load_start, load.arrive) for load in plan.loads]


def site_calls(told: Sequence[Announcement], plan: Plan, now: int) -> list[Call]:
    """Sites with a truck still to come at another time than they were told, the most pressing first."""
    old = {(load.site, load.number): load for load in told}
    new = {(load.site, load.number): load for load in announcements(plan)}
    moves = defaultdict(list)
    for key in sorted(old.keys() | new.keys()):
        move = Move(old.get(key), new.get(key))
        same = move.old and move.new and move.old.arrive == move.new.arrive
        if not same and (move.new is None or move.new.arrive >= now):
            moves[key[0]].append(move)
    calls = (Call(site, min(load.arrive for load in _loads(own)), tuple(own)) for site, own in moves.items())
    return sorted(calls, key=lambda call: call.due)


def driver_calls(told: Sequence[Announcement], plan: Plan, now: int) -> list[Call]:
    """Drivers whose trips still to come are not the ones that they were told, the most pressing first."""
    loads = announcements(plan)
    gone = {announcement for announcement, load in zip(loads, plan.loads, strict=True) if load.dispatched}
    took = announced_trucks(gone)
    gone_starts = {(load.site, load.load_start) for load in gone}

    def still_expected(load: Announcement) -> bool:
        taken_by = took.get((load.site, load.number))
        overtaken = taken_by is not None and (taken_by == load.truck or load.load_start < now)
        return not overtaken and (load.site, load.load_start) not in gone_starts

    old = [load for load in told if still_expected(load)]
    new = [load for load in loads if load not in gone]
    calls = []
    for truck in sorted({load.truck for load in (*old, *new)}):
        was, will_be = _trips(old, truck), _trips(new, truck)
        dropped = [load for trip, load in was.items() if trip not in will_be]
        added = [load for trip, load in will_be.items() if trip not in was]
        if moves := tuple(Move(*pair) for pair in zip_longest(dropped, added)):
            calls.append(Call(truck, min(load.load_start for load in _loads(moves)), moves))
    return sorted(calls, key=lambda call: call.due)


def _trips(loads: Sequence[Announcement], truck: int) -> dict[tuple[int, str], Announcement]:
    return {(load.load_start, load.site): load for load in loads if load.truck == truck}


def _loads(moves: Sequence[Move]) -> Iterator[Announcement]:
    return (load for move in moves for load in move if load is not None)
