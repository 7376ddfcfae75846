"""How long a drive takes at a given hour, after Ichoua, Gendreau and Potvin (2003).

A drive's end is worked out exactly and rounded up once, so leaving later never means arriving sooner.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import lcm
from typing import NamedTuple


class RushHour(NamedTuple):
    start: int
    end: int
    percent: int
    """By how much longer a drive takes."""


@dataclass(frozen=True)
class Traffic:
    """The day's rush hours. It is false if there are none. `minutes` are always those of a free-flowing road."""

    spells: tuple[RushHour, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.spells)

    @cached_property
    def scale(self) -> int:
        """The steps into which a free-flowing minute is cut, so that every spell covers a whole number a minute."""
        return lcm(*(100 + spell.percent for spell in self.spells))

    @cached_property
    def covered(self) -> list[int]:
        """For each minute up to the end of the last spell, the steps covered by a truck that left at midnight."""
        speeds = [self.scale] * max(spell.end for spell in self.spells)
        for start, end, percent in self.spells:
            speeds[start:end] = [self.scale * 100 // (100 + percent)] * (end - start)
        return list(accumulate(speeds, initial=0))

    def covered_at(self, minute: int) -> int:
        """Extends `covered` to any minute."""
        known = min(max(minute, 0), len(self.covered) - 1)
        return self.covered[known] + (minute - known) * self.scale

    def arrival(self, leaves: int, minutes: int) -> int:
        """Returns when a drive ends."""
        if not self.spells:
            return leaves + minutes
        goal = self.covered_at(leaves) + minutes * self.scale
        if goal <= 0:
            return leaves + minutes
        if goal > self.covered[-1]:
            return len(self.covered) - 1 - (self.covered[-1] - goal) // self.scale
        return bisect_left(self.covered, goal)

    def last_departure(self, by: int, minutes: int) -> int:
        """Returns the last minute at which a drive can begin and still end by then."""
        if not self.spells:
            return by - minutes
        goal = self.covered_at(by) - minutes * self.scale
        if goal < 0:
            return goal // self.scale
        if goal > self.covered[-1]:
            return len(self.covered) - 1 + (goal - self.covered[-1]) // self.scale
        return bisect_right(self.covered, goal) - 1

    def driven(self, leaves: int, minutes: int) -> int:
        """Returns the minutes that a drive really takes."""
        return self.arrival(leaves, minutes) - leaves

    def longest(self, minutes: int) -> int:
        """Returns a time that the drive does not exceed at any hour."""
        worst = max((spell.percent for spell in self.spells), default=0)
        return -(-minutes * (100 + worst) // 100)


FREE_FLOWING = Traffic()
