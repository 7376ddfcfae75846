"""How long the parts of one load take. `Problem.shape` makes a `LoadShape`, and `Problem.leg` times the drives between.

Every engine takes its minutes from those two, so a rule that changes a time is written there and in their compiled
twins in `solvers/search/kernels/timing.py`, and nowhere else.
"""

from typing import NamedTuple

from rmcdp.model.trip import Trip


class LoadShape(NamedTuple):
    """An order's next load from one plant on one size of truck, whenever it goes."""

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

    def trip(self, order: int, plant: int, truck: int, load_start: int, unload_start: int) -> Trip:
        """Makes the trip with the times that follow from these two."""
        load_end = load_start + self.loading
        times = load_start, load_end, load_end + self.haul, unload_start, unload_start + self.unloading
        return Trip(order, plant, truck, self.volume, *times)
