"""One load on one truck, as solvers hold it."""

from typing import NamedTuple


class Trip(NamedTuple):
    """One load on one truck. Its way back follows from the truck's next trip."""

    order: int
    plant: int
    truck: int
    volume: int
    load_start: int
    load_end: int
    arrive: int
    unload_start: int
    unload_end: int
    dispatched: bool = False
    returns_to: int | None = None
    back: int | None = None
    next_due: int | None = None
    """This, `back` and `returns_to` are only given where they were recorded for a load that has left."""
    pump: int | None = None
    """That of its pour."""

    @property
    def standing(self) -> int:
        return self.unload_start - self.arrive
