"""What the search and the work on its bound know of each other."""

import math
from dataclasses import dataclass


@dataclass
class Progress:
    bound: int
    cost: float = math.inf
    """Of the best plan."""
    impossible: bool = False

    @property
    def has_plan(self) -> bool:
        return self.cost < math.inf

    @property
    def is_settled(self) -> bool:
        return self.impossible or self.bound >= self.cost

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, bound)
