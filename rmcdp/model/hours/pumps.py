"""A pump is held by one pour at a time, from its set-up to the end of its move."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rmcdp.model.clock import NO_LIMIT
from rmcdp.model.trip import Trip


class PumpJob(NamedTuple):
    pump: int
    start: int
    end: int
    has_begun: bool
    """A load of the pour has left."""


class PumpWindow(NamedTuple):
    """A stretch in which a pump could take a pour."""

    pump: int
    begin: int
    """The earliest start of the first unloading."""
    end: int
    """The latest end of the last."""


@dataclass(frozen=True)
class Pump:
    name: str
    set_up: int
    move: int
    start: int
    until: int

    def job(self, index: int, trips: Sequence[Trip]) -> PumpJob:
        """Returns the time for which the pour with these trips holds the pump, which has this index."""
        start = min(trip.unload_start for trip in trips) - self.set_up
        end = max(trip.unload_end for trip in trips) + self.move
        return PumpJob(index, start, end, any(trip.dispatched for trip in trips))

    def windows(self, index: int, jobs: Iterable[PumpJob]) -> Iterator[PumpWindow]:
        """Yields the stretches that its hours and these jobs leave free, the earliest first."""
        free = self.start
        for start, end in [*sorted((job.start, job.end) for job in jobs if job.pump == index), (NO_LIMIT, NO_LIMIT)]:
            window = PumpWindow(index, free + self.set_up, min(start, self.until) - self.move)
            if window.begin < window.end:
                yield window
            free = max(free, end)
