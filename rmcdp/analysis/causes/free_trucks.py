"""When the trucks that a plan leaves free could be at each plant."""

from collections.abc import Iterable, Iterator
from functools import cache

from rmcdp.analysis.fleet.usage import HORIZON, CountByMinute, count_spans
from rmcdp.model.checker import tours_of
from rmcdp.model.problem import NO_LIMIT, Problem, Trip


class FreeTrucks:
    def __init__(self, problem: Problem, trips: Iterable[Trip]) -> None:
        """`trips` are the loads that have not left."""
        self.problem, self.tours = problem, tours_of(problem, trips)
        self._counts: dict[tuple[int, frozenset[int], bool], CountByMinute] = {}
        self._spells = cache(self._find_spells)

    def at(self, plant: int, trucks: frozenset[int], *, anyway: bool = False) -> CountByMinute:
        """Counts, for each minute, the trucks that could stand at the plant and still make their next load.

        anyway: only those that work today, and only while they have no longer a drive for it.
        """
        key = plant, trucks, anyway
        if key not in self._counts:
            self._counts[key] = count_spans(spell for truck in trucks for spell in self._spells(truck, plant, anyway))
        return self._counts[key]

    def is_at(self, truck: int, plant: int, minute: int) -> bool:
        """Whether the truck is one of those that `at` counts at this minute."""
        return any(start <= minute < end for start, end in self._spells(truck, plant, False))

    def _find_spells(self, truck: int, plant: int, anyway: bool) -> list[tuple[int, int]]:
        return [(start, end) for start, end in self._gaps(truck, plant, anyway) if start < end]

    def _gaps(self, index: int, plant: int, anyway: bool) -> Iterator[tuple[int, int]]:
        problem, truck, tour = self.problem, self.problem.trucks[index], self.tours.get(index, [])
        now = problem.now or 0
        for before, after in zip([None, *tour], [*tour, None], strict=True):
            goes_to = after.plant if after else truck.home
            onward = problem.plants[plant].travel[goes_to]
            if onward is None or (anyway and (not tour or goes_to != plant)):
                continue
            due = after.load_start if after else truck.until
            end = HORIZON if due == NO_LIMIT else problem.traffic.last_departure(due, onward)
            # The day does not record since when a truck has been out of service.
            if now and (leg := problem.leg(index, before, plant, past=True)):
                yield leg.arrive, max(0, min(end, now))
            if (free := problem.free_at(index, before, plant)) < NO_LIMIT:
                yield max(free, now), max(0, end)
