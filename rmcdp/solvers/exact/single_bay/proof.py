"""The task that raises the lower bound, up to a proof where one is in reach.

Pours cost no less together than apart, so the bounds of a day's parts add up to a bound for the day. The day is
halved again and again where it is least busy, and a part is solved whole only if its own parts fall short.
"""

import numpy as np

from rmcdp.solvers.exact.single_bay.grid import loads_of, part_of, pour_costs
from rmcdp.solvers.exact.single_bay.incumbent import Incumbent
from rmcdp.solvers.exact.single_bay.subproblem import Subproblem
from rmcdp.solvers.search.workers import Task

_FEWEST_POURS_TO_HALVE = 8
_LARGEST_PART = 0.7
"""Of the loads. A larger part takes as long as the whole, and proves less."""
_PRICE_ROUNDS = 400
_IN_SIGHT = 0.6
_NEARLY_PROVED = 0.8
_WIDTH_OF_EASY_PROOFS = 2500


def proof(incumbent: Incumbent) -> Task:
    day = _Part(incumbent, np.argsort(incumbent.grid.pours["release"], kind="stable").tolist(), None)
    width = 250
    while width < 10**7:
        for work in day.work(width):
            # With a proof in sight, it counts for less, and so gets more of the cores.
            yield work / 2 if incumbent.bound > _IN_SIGHT * incumbent.cost and width > _WIDTH_OF_EASY_PROOFS else work
        width *= 3


class _Part(Subproblem):
    def __init__(self, incumbent: Incumbent, members: list[int], whole: "_Part | None") -> None:
        super().__init__(incumbent, members, part_of(incumbent.grid, members))
        self.whole = whole
        self.parts = [_Part(incumbent, part, self) for part in _parts(incumbent, members)]

    @property
    def cutoff(self) -> int:
        """What these pours cost in the best plan."""
        best = self.incumbent.best
        return self.incumbent.cost if best is None else int(pour_costs(self.incumbent.grid, best)[self.members].sum())

    def work(self, width: int) -> Task:
        for part in self.parts:
            if not part.done:
                yield from part.work(width)
        # The whole is harder than any of its parts.
        if not all(part.done for part in self.parts):
            width //= 9
        # A pass that has room for every state costs no more for having too much.
        if width > 2 * _WIDTH_OF_EASY_PROOFS and self.bound >= _NEARLY_PROVED * self.cutoff:
            width *= 3
        if not self.done:
            if self.parts and not self.spans.any():
                self.spans = np.concatenate([part.spans for part in self.parts])
            yield from self.run(width, _PRICE_ROUNDS)

    def raise_to(self, bound: int) -> None:
        super().raise_to(bound)
        if self.whole is None:
            self.incumbent.raise_bound(self.bound)
        else:
            self.whole.raise_to(sum(part.bound for part in self.whole.parts))


def _parts(incumbent: Incumbent, members: list[int]) -> list[list[int]]:
    loads = incumbent.grid.pours["loads"]

    def small_enough(part: list[int]) -> list[list[int]]:
        halves = _halves(incumbent, part) if loads[part].sum() > _LARGEST_PART * loads[members].sum() else []
        return [part for half in halves for part in small_enough(half)] or [part]

    return [part for half in _halves(incumbent, members) for part in small_enough(half)]


def _halves(incumbent: Incumbent, members: list[int]) -> list[list[int]]:
    """Cut where the best plan has the fewest of the earlier pours' loads still to send; near the middle on a tie."""
    grid, best = incumbent.grid, incumbent.best
    if best is None or len(members) < _FEWEST_POURS_TO_HALVE:
        return []

    pours, bay_free = grid.pours[members], best[loads_of(grid, members)] + grid.loading
    loads_before = np.cumsum(pours["loads"])

    def overlap(cut: int) -> float:
        overhang = (bay_free[: loads_before[cut - 1]] > pours["release"][cut]).sum()
        return (1 + overhang) / min(cut, len(members) - cut)

    cut = min(range(2, len(members) - 1), key=overlap)
    return [members[:cut], members[cut:]]
