"""The binaries "this load is sent, and has begun by this minute", and the counts of trucks that go to work."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Self

from rmcdp.model.problem import NO_LIMIT
from rmcdp.solvers.bounds.trucks import Group, Trucks
from rmcdp.solvers.exact.mip.windows import Arc, Arcs

Term = int | None
"""A variable's number; `ONE`; or None, which is 0."""
ONE = 0


class Sum(defaultdict[int, int]):
    """The coefficient of each term."""

    def __init__(self, plus: Iterable[Term] = (), minus: Iterable[Term] = ()) -> None:
        super().__init__(int)
        self.add((term, 1) for term in plus).add((term, -1) for term in minus)

    def add(self, terms: Iterable[tuple[Term, int]], times: int = 1) -> Self:
        for term, coefficient in terms:
            if term is not None:
                self[term] += times * coefficient
        return self


class TimeVariables(NamedTuple):
    """A time, as a row of terms that steps from 0 to 1 there. The last term says whether there is such a time."""

    minutes: Sequence[int]
    terms: Sequence[int]

    def by(self, minute: int) -> Term:
        place = bisect_right(self.minutes, minute)
        return self.terms[place - 1] if place else None

    def after(self, origin: int) -> Iterator[tuple[int, int]]:
        """Yields the terms of the minutes from `origin` to this time.

        They are those to the last minute, less those already passed.
        """
        steps = zip(self.terms, self.minutes, [*self.minutes[1:], origin], strict=True)
        return ((term, minute - following) for term, minute, following in steps)


class LoadChoice(NamedTuple):
    arc: Arc
    start: TimeVariables
    begin: TimeVariables
    """Of the loading and of the unloading. They share their terms where trucks may not stand."""

    @property
    def is_sent(self) -> int:
        return self.begin.terms[-1]


class Variables:
    def __init__(self, trucks: Trucks, arcs: Arcs, counts_trucks: bool) -> None:
        self.trucks, self.problem = trucks, trucks.problem
        self.most = [1]
        """The upper limit of each term."""
        self.pours = {index: list(self._choices(index, of_order)) for index, of_order in arcs.items()}
        self.choices = [choice for of_order in self.pours.values() for choice in of_order]
        loads_at = {(choice.arc.load.pool, choice.arc.load.plant) for choice in self.choices}
        self.at_work: dict[tuple[Group, int], int] = {
            (group, plant): self._new(len(members))
            for group, members in trucks.groups.items()
            for plant, arrive in enumerate(group.arrivals)
            if counts_trucks and arrive < NO_LIMIT and (group.kind, plant) in loads_at
        }
        """How many trucks of a group begin at a plant."""
        self.counts_trucks = counts_trucks

    def _new(self, most: int = 1) -> int:
        self.most.append(most)
        return len(self.most) - 1

    def _choices(self, index: int, arcs: list[Arc]) -> Iterator[LoadChoice]:
        is_certain = self.problem.orders[index].decline_cost is None and len({arc.source for arc in arcs}) == len(arcs)
        for arc in arcs:
            is_sent = ONE if is_certain else self._new()
            begin = self._moment(arc.begins, is_sent)
            sooner = [minute - arc.load.lead for minute in begin.minutes]
            yield LoadChoice(
                arc, self._moment(arc.starts, is_sent) if arc.load.stand else TimeVariables(sooner, begin.terms), begin
            )

    def _moment(self, bits: int, is_sent: int) -> TimeVariables:
        minutes = [minute for minute, bit in enumerate(reversed(f"{bits:b}")) if bit == "1"]
        return TimeVariables(minutes, [*(self._new() for _ in minutes[1:]), is_sent])
