"""The task that raises the lower bound, up to a proof where one is in reach.

Pours cost no less together than apart, so the bounds of a day's parts add up to a bound for the day. The day is
halved again and again where it is least busy, and a part is solved whole only if its own parts fall short.
"""

import numpy as np

from rmcdp.solvers.placement import repair
from rmcdp.solvers.search.workers import Task
from rmcdp.solvers.single_bay.grid import loads_of, part_of, pour_costs, trucks_out, up_to_cost
from rmcdp.solvers.single_bay.incumbent import Incumbent
from rmcdp.solvers.single_bay.kernels.data import Grid
from rmcdp.solvers.single_bay.programme import Programme

_FEWEST_POURS_TO_HALVE = 8
_LARGEST_PART = 0.7
"""Of the loads. A larger part takes as long as the whole, and proves less."""
_REFINEMENT = 4
"""Each time that a pour breaks its max gap, it is held to it this much more closely."""
_IN_SIGHT = 0.6
_NEARLY_PROVED = 0.8
_WIDTH_OF_EASY_PROOFS = 2500


def proof(incumbent: Incumbent) -> Task:
    day = _Part(incumbent, np.argsort(incumbent.grid.pours["release"], kind="stable").tolist(), None)
    width = 250
    while width < 10**7:
        for work in day.raise_bound(width):
            # With a proof in sight, it counts for less, and so gets more of the cores.
            yield work / 2 if incumbent.bound > _IN_SIGHT * incumbent.cost and width > _WIDTH_OF_EASY_PROOFS else work
        width *= 3


class _Part:
    def __init__(self, incumbent: Incumbent, members: list[int], whole: "_Part | None") -> None:
        """`members` are pours, in the order of their release."""
        self.incumbent, self.members, self.whole = incumbent, members, whole
        self.bound = 0
        self.solved = False
        self.widest_tried = 0
        self.spans = np.zeros(len(members), np.int64)
        best, grid = incumbent.best, part_of(incumbent.grid, members)
        self.counts_trucks = best is None or _is_short_of_trucks(grid, best[loads_of(incumbent.grid, members)], spare=1)
        """Trucks in the states make few of them comparable, so a roomy fleet is left out until it binds."""
        self.programme: Programme | None = None
        self.parts = [_Part(incumbent, part, self) for part in _parts(incumbent, members)]

    @property
    def cutoff(self) -> int:
        """What these pours cost in the best plan."""
        best = self.incumbent.best
        return self.incumbent.cost if best is None else int(pour_costs(self.incumbent.grid, best)[self.members].sum())

    @property
    def done(self) -> bool:
        return self.solved or self.bound >= self.cutoff

    def raise_bound(self, width: int) -> Task:
        for part in self.parts:
            if not part.done:
                yield from part.raise_bound(width)
        # The whole is harder than any of its parts.
        if not all(part.done for part in self.parts):
            width //= 9
        # A pass that has room for every state costs no more for having too much.
        if width > 2 * _WIDTH_OF_EASY_PROOFS and self.bound >= _NEARLY_PROVED * self.cutoff:
            width *= 3
        if not self.done:
            yield from self._run(width)

    def _raise(self, bound: int) -> None:
        self.bound = max(self.bound, bound)
        if self.whole is None:
            self.incumbent.raise_bound(self.bound)
        else:
            self.whole._raise(sum(part.bound for part in self.whole.parts))

    def _run(self, width: int) -> Task:
        if self.programme is None:
            grid = up_to_cost(part_of(self.incumbent.grid, self.members), self.cutoff)
            self.programme = Programme(grid if self.counts_trucks else grid._replace(truck_ready=grid.truck_ready[:0]))
        if min(width, self.programme.widest) <= self.widest_tried:
            return
        self.widest_tried = width
        if self.parts and not self.spans.any():
            self.spans = np.concatenate([part.spans for part in self.parts])
        yield from self.programme.raise_prices(self.cutoff, 400)
        self._raise(self.programme.price_bound)
        while not self.done:
            result = yield from self.programme.run(self.cutoff, width, self.spans)
            self._raise(result.bound)
            if result.starts is None:
                return
            self._try_in_plan(result.starts)
            if not self.counts_trucks and _is_short_of_trucks(
                part_of(self.incumbent.grid, self.members), result.starts
            ):
                self.counts_trucks, self.programme, self.widest_tried = True, None, 0
                yield from self._run(width)
                return
            broken = _broken_gaps(self.programme, result.starts)
            if not broken.any():
                self.solved = pour_costs(self.programme.grid, result.starts).sum() <= self.bound
                return
            pours = self.programme.grid.pours
            coarser = np.where(self.spans > 0, self.spans, pours["max_gap"] - pours["min_gap"])
            self.spans = np.where(broken, np.maximum(1, coarser // _REFINEMENT), self.spans)

    def _try_in_plan(self, starts: np.ndarray) -> None:
        incumbent, ticks = self.incumbent, self.incumbent.ticks
        mixed = np.zeros(ticks.edges[-1], np.int64) if incumbent.best is None else incumbent.best.copy()
        mixed[loads_of(incumbent.grid, self.members)] = starts
        if (repaired := repair(ticks.view.problem, ticks.view.hint(ticks.to_starts(mixed)))) is not None:
            incumbent.offer(ticks.from_starts(ticks.view.starts(repaired)))


def _is_short_of_trucks(grid: Grid, starts: np.ndarray, spare: int = 0) -> bool:
    at_hand = np.searchsorted(grid.truck_ready, starts, side="right")
    return len(grid.truck_ready) > 0 and bool((trucks_out(grid, starts)[starts] + spare > at_hand).any())


def _broken_gaps(programme: Programme, starts: np.ndarray) -> np.ndarray:
    pours = programme.grid.pours
    own_starts = np.split(starts, pours["first"][1:])
    return np.array([np.diff(own).max(initial=0) for own in own_starts]) > pours["max_gap"]


def _parts(incumbent: Incumbent, members: list[int]) -> list[list[int]]:
    loads = incumbent.grid.pours["loads"]

    def small_enough(part: list[int]) -> list[list[int]]:
        halves = _halves(incumbent, part) if loads[part].sum() > _LARGEST_PART * loads[members].sum() else []
        return [own for half in halves for own in small_enough(half)] or [part]

    return [own for half in _halves(incumbent, members) for own in small_enough(half)]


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
