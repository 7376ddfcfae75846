"""Adding, selling and moving trucks."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count, groupby, islice
from typing import Any

from rmcdp.analysis.fleet.trucks import (
    PlantAndSize,
    TruckKind,
    TruckMinutes,
    kind_of,
    named_trucks,
    trucks_are_alike,
    usual_size,
)
from rmcdp.dayfile.day import Day, TruckGroup
from rmcdp.model.faults import InputError, counted
from rmcdp.model.problem import NO_LIMIT, Problem
from rmcdp.solvers.api import prepare
from rmcdp.solvers.obstacles import find_obstacle


class FleetEditor:
    """A day's trucks while they are being changed. Those that work least go first, and the busiest kind grows first."""

    def __init__(self, day: Day, work: TruckMinutes = ()) -> None:
        self.day, self.work = day, dict(work)
        self.out = [entry.to_json() for entry in day.trucks_out]
        self.allowed = {site.name: set(site.trucks) for site in day.sites if site.trucks}
        self.gone_out = {fact.truck for fact in day.dispatched} | {transfer.truck for transfer in day.transfers}
        self.named = named_trucks(day)
        self.unlimited = next((group for group in day.trucks if group.count == "unlimited"), None)
        self.trucks = {
            number: group
            for group in day.trucks
            if group.count != "unlimited"
            for number in range(group.number, group.number + group.count)
        }
        self.retired: dict[int, TruckGroup] = {}
        """Sold, but still listed because the day names them."""
        self.highest = max(self.trucks, default=0)

    def resize(self, total: int, scope: PlantAndSize) -> None:
        """Sells or adds trucks until the scope has this many. New ones go to the kinds that work hardest."""
        if self.unlimited and scope.has(self.unlimited):
            self._limit(self.unlimited, total - len(self._within(scope)))
        members = self._within(scope)
        if total <= len(members):
            self.sell(len(members) - total, scope)
            return
        counts = Counter(kind_of(self.trucks[number]) for number in members)
        minutes: Counter[TruckKind] = Counter()
        for number in members:
            minutes[kind_of(self.trucks[number])] += self.work.get(number, 0) + 1
        counts = counts or Counter({TruckKind(scope.plant or self.day.plants[0].name, usual_size(self.day, scope)): 0})
        models = {kind: self._model(kind) for kind in counts}
        for _ in range(total - len(members)):
            kind = max(counts, key=lambda kind: minutes[kind] / (counts[kind] + 0.5))
            counts[kind] += 1
            self._add_one(*models[kind])

    def add(self, trucks: int, kind: TruckKind) -> None:
        model = self._model(kind)
        for _ in range(trucks):
            self._add_one(*model)

    def sell(self, trucks: int, scope: PlantAndSize) -> None:
        """Takes so many trucks out of the fleet. One that the day names stays listed, as out for the day."""
        for number in self._to_sell(trucks, scope):
            group = self.trucks.pop(number)
            if number in self.named or {number} in self.allowed.values():
                self.retired[number] = group
                self.out = [*(entry for entry in self.out if entry["truck"] != number), {"truck": number}]
            else:
                for numbers in self.allowed.values():
                    numbers.discard(number)

    def move(self, trucks: int | None, scope: PlantAndSize, to: str) -> None:
        """Gives so many trucks another home, or with None all. A truck that has gone out today keeps its home."""
        if trucks is None and self.unlimited and scope.has(self.unlimited):
            self.unlimited = self.unlimited.model_copy(update={"home": to})
        free = [number for number in self._within(scope) if number not in self.gone_out]
        for number in free if trucks is None else self._least_needed(trucks, free, scope)[:trucks]:
            self.trucks[number] = self.trucks[number].model_copy(update={"home": to})

    def groups(self) -> Iterator[dict[str, Any]]:
        """Yields the fleet as a day file's groups of trucks."""
        listed = enumerate(sorted((self.trucks | self.retired).items()))
        for (_, group), run in groupby(listed, lambda entry: (entry[1][0] - entry[0], entry[1][1])):
            numbers = [number for _, (number, _) in run]
            yield group.to_json() | {"number": numbers[0], "count": len(numbers)}
        if self.unlimited:
            yield self.unlimited.to_json()

    def _within(self, scope: PlantAndSize) -> list[int]:
        return [number for number, group in self.trucks.items() if scope.has(group)]

    def _limit(self, group: TruckGroup, trucks: int) -> None:
        named = sorted(filter(group.has, self.named.union(*self.allowed.values())))
        others = islice((number for number in count(group.number) if number not in named), max(0, trucks - len(named)))
        self.trucks |= dict.fromkeys([*named, *others], group)
        self.unlimited, self.highest = None, max(self.trucks, default=0)

    def _to_sell(self, trucks: int, scope: PlantAndSize) -> list[int]:
        """A truck that some order cannot do without goes last, however little it works."""
        ranked = self._least_needed(trucks, self._within(scope), scope)
        if not trucks or trucks_are_alike(self.day, scope):
            return ranked[:trucks]
        problem = prepare(self.day)
        if not self._blocks_an_order(problem, ranked[:trucks]) or self._blocks_an_order(problem, []):
            return ranked[:trucks]
        spare: list[int] = []
        needed: list[int] = []
        for number in ranked:
            if len(spare) == trucks:
                break
            (needed if self._blocks_an_order(problem, [*spare, number]) else spare).append(number)
        return [*spare, *needed][:trucks]

    def _blocks_an_order(self, problem: Problem, sold: list[int]) -> bool:
        left = self.trucks.keys() - sold
        trucks = tuple(
            truck if truck.number in left else replace(truck, out_until=NO_LIMIT) for truck in problem.trucks
        )
        return find_obstacle(replace(problem, trucks=trucks)) is not None

    def _least_needed(self, trucks: int, among: list[int], scope: PlantAndSize) -> list[int]:
        """All of `among`, the least needed first. Raises `InputError` if they are fewer than `trucks`."""
        if trucks > len(among):
            self._need_a_limit()
            where = (f" of {scope.size:g} {self.day.volume_unit}" if scope.size else "") + f" at {scope.plant}"
            raise InputError(f"The day has only {counted(len(among), 'truck')}{where} to sell or move, not {trucks}.")
        kinds = {number: kind_of(self.trucks[number]) for number in among}
        shares = dict(_shares(kinds))
        return sorted(
            among, key=lambda number: (number in self.named, self.work.get(number, 0), -shares[number], -number)
        )

    def _model(self, kind: TruckKind) -> tuple[TruckGroup, int | None]:
        """A new truck, and the one whose sites it may serve. It has that one's rules for a shift, but no hours."""
        self._need_a_limit()
        alike = (group for group in self.day.trucks if group.capacity == kind.size)
        like = min(alike, key=lambda group: group.home != kind.plant, default=None)
        fields: dict[str, Any] = {"unload_minutes": like.unload_minutes, "stays_home": like.stays_home} if like else {}
        fields |= {"shift": (like or self.day.trucks[0]).shift}
        group = TruckGroup.model_validate({"number": 1, "capacity": kind.size, "home": kind.plant} | fields)
        last = self.trucks.get(self.highest)
        # The same record as the last group's lets the new trucks join its row.
        joins = last and last.model_copy(update={"number": 1, "count": 1}) == group
        return last if last and joins else group, like.number if like else None

    def _add_one(self, group: TruckGroup, like: int | None) -> None:
        self.highest += 1
        self.trucks[self.highest] = group
        for numbers in self.allowed.values():
            if like in numbers:
                numbers.add(self.highest)

    def _need_a_limit(self) -> None:
        if self.unlimited:
            raise InputError("The fleet has no limit. Set the number of trucks before you add, sell or move any.")


def _shares(kinds: Mapping[int, TruckKind]) -> Iterable[tuple[int, float]]:
    """Each truck's place in its kind, from 0 to 1. Taking the highest first keeps the fleet's mix."""
    totals, seen = Counter(kinds.values()), Counter[TruckKind]()
    for number, kind in sorted(kinds.items()):
        seen[kind] += 1
        yield number, (seen[kind] - 0.5) / totals[kind]
