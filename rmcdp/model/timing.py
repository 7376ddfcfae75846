"""How long the parts of one load take. `Problem.shape` makes a `LoadShape`, and `Problem.leg` times the drives between.

Every engine takes its minutes from those two, so a rule that changes a time is written there and in their compiled
twins in `solvers/search/kernels/timing.py`, and nowhere else.
"""

from functools import lru_cache
from typing import NamedTuple

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.hours.traffic import Traffic
from rmcdp.model.trip import Trip


class LoadShape(NamedTuple):
    """An order's next load from one plant on one size of truck, whenever it goes.

    Its minutes are those of a free-flowing road. The methods that take a time know the rush hours.
    """

    volume: int
    loading: int
    haul: int
    unloading: int
    on_site: int
    """From the start of unloading until the truck has been washed out and drives off."""
    stand: int
    """The longest that it may stand on site. It is negative if the concrete would set even with no standing."""
    pace: int
    """From the start of its unloading until the next load is due."""
    slack: int
    """The longest that the next load may be overdue. It is negative if the gap limit is shorter than the pace."""
    spare: int
    """By how long the drive and the standing together may exceed `haul` before the concrete sets."""
    traffic: Traffic

    @property
    def lead(self) -> int:
        """From the start of loading to the arrival on site."""
        return self.loading + self.haul

    @property
    def age(self) -> int:
        """Of the concrete at the end of unloading, with no standing."""
        return self.lead + self.unloading

    @property
    def longest_gap(self) -> int:
        """From the start of its unloading to that of the next load."""
        return self.pace + self.slack

    @property
    def round_trip(self) -> int:
        """From the start of loading until the truck is back at the same plant, with no standing."""
        return self.lead + self.on_site + self.haul

    def arrival(self, load_start: int) -> int:
        return self.traffic.arrival(load_start + self.loading, self.haul)

    def last_start(self, arrives_by: int) -> int:
        """Returns the last load start that gets the truck to the site by then."""
        return self.traffic.last_departure(arrives_by, self.haul) - self.loading

    def starts_for(self, unload_start: int) -> tuple[int, int]:
        """Returns the first and the last load start from which it can begin to unload at just this minute.

        In a rush hour there may be none, and the first is then the later.
        """
        stands_too_long = self.last_start(unload_start - self.stand - 1)
        return max(stands_too_long + 1, unload_start - self.lead - self.spare), self.last_start(unload_start)

    @property
    def fresh_starts(self) -> int:
        """The load starts, as bits, at which the rush hours do not hold it up until the concrete sets."""
        return ~(_slow_departures(self.traffic, self.haul, self.spare) >> self.loading) if self.traffic else -1

    def trip(
        self, order: int, plant: int, truck: int, load_start: int, unload_start: int, pump: int | None = None
    ) -> Trip:
        """Makes the trip with the times that follow from these two."""
        load_end = load_start + self.loading
        times = load_start, load_end, self.arrival(load_start), unload_start, unload_start + self.unloading
        return Trip(order, plant, truck, self.volume, *times, pump=pump)


@lru_cache(maxsize=4096)
def _slow_departures(traffic: Traffic, haul: int, spare: int) -> int:
    """The minutes, as bits, at which a drive takes more than `spare` minutes longer."""
    if traffic.longest(haul) <= haul + spare:
        return 0
    return sum(1 << leaves for leaves in range(END_OF_TIME + 1) if traffic.driven(leaves, haul) > haul + spare)
