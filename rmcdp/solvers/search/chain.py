"""One chain of annealing: a plan, and the best that it has been."""

from collections.abc import Sequence

import numpy as np

from rmcdp.model.problem import Trip
from rmcdp.solvers.search.arrays import Arrays
from rmcdp.solvers.search.moves import data as layout
from rmcdp.solvers.search.moves.anneal import anneal, restore
from rmcdp.solvers.search.moves.data import NEVER, NONE, Record, State

Rank = tuple[int, float, int, int]
"""Faults, and then cost, trucks and truck minutes beyond those of the loads that have left."""


class Chain:
    def __init__(self, arrays: Arrays, seed: int, number: int = 0) -> None:
        self.arrays, data = arrays, arrays.data
        nodes = arrays.nodes.copy()
        self.state = State(
            nodes=nodes,
            saved=nodes.copy(),
            best=nodes.copy(),
            bays=arrays.bays.copy(),
            marks=np.zeros(len(nodes), layout.MARK),
            cursors=np.arange(0, 2 * len(arrays.trucks), 2, dtype=np.int64),
            tops=data.kinds["first"].copy(),
            queue=np.zeros(len(data.orders), np.int64),
            is_queued=np.zeros(len(data.orders), bool),
            totals=_zeros(layout.TOTALS),
            saved_totals=_zeros(layout.TOTALS),
            best_totals=_zeros(layout.TOTALS),
            prices=_zeros(layout.PRICES),
            wish=_zeros(layout.WISH),
            choice=_zeros(layout.CHOICE),
            counts=_zeros(layout.COUNTS),
        )
        self.state.counts["random"] = np.random.SeedSequence([abs(seed), number]).generate_state(1, np.uint64)[0]
        self.state.best_totals["unplaced"] = NEVER

    def begin(self, *plans: Sequence[Trip]) -> None:
        """Keeps what fits of these trips, the first plan's before the next, and queues every order."""
        arrays, state, orders = self.arrays, self.state, self.arrays.data.orders
        for trips in plans:
            restore(arrays.data, state, np.array(arrays.write(state.nodes, trips), np.int64))
        has_loads = np.isin(np.arange(len(orders)), state.nodes["order"][state.nodes["truck"] != NONE])
        may_decline = orders["decline_cost"] < np.inf
        # What an earlier plan declined stays so for now, so that the first plan is no worse than that one.
        is_queued = has_loads | ~may_decline | (not has_loads.any())
        turns = np.lexsort((orders["release"], orders["deadline"], may_decline, 1 - orders["is_urgent"], ~has_loads))
        turns = turns[is_queued[turns]]
        state.queue[: len(turns)], state.counts["queued"] = turns[::-1], len(turns)
        state.totals["to_drive"] += (orders["left"] * orders["driving"])[is_queued].sum()
        state.totals["declined"] += orders["decline_cost"][~is_queued].sum()

    @property
    def is_building(self) -> bool:
        return bool(self.state.counts["queued"])

    @property
    def work(self) -> int:
        return int(self.state.counts["work"])

    @property
    def rank(self) -> Rank:
        """Of its best plan."""
        data, (minutes, trucks, unplaced, broken, waiting, declined, *_) = (
            self.arrays.data,
            self.state.best_totals.item(),
        )
        cost = waiting + declined + (data.minute_cost * minutes + data.truck_cost * trucks)
        return unplaced + broken, cost, trucks, minutes

    @property
    def energy(self) -> float:
        """Of its present plan."""
        totals, prices = self.state.totals, self.state.prices
        trucks = prices["minute"] * totals["minutes"] + prices["truck"] * totals["fleet"]
        return (
            totals["waiting"] + totals["declined"] + trucks + prices["fault"] * (totals["unplaced"] + totals["broken"])
        )

    def run(self, prices: tuple[float, ...], work: int) -> None:
        self.state.prices.base[0] = prices
        anneal(self.arrays.data, self.state, work)

    def go_to(self, nodes: np.ndarray, totals: Record) -> None:
        """Carries on from this plan, which may be another chain's."""
        state = self.state
        state.nodes[:] = state.saved[:] = nodes
        state.totals.base[0] = state.saved_totals.base[0] = totals
        state.marks["is_changed"], state.marks["changed"], state.counts["changed"] = (
            True,
            np.arange(len(nodes)),
            len(nodes),
        )
        state.tops[:] = self.arrays.data.kinds["end"]
        placed = np.flatnonzero((nodes["truck"] != NONE) & (nodes["order"] != NONE))
        starts, lengths = nodes["load_start"][placed], (nodes["load_end"] - nodes["load_start"])[placed]
        minutes = np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())
        state.bays[:] = self.arrays.bays
        state.bays[np.repeat(nodes["plant"][placed], lengths), minutes] = np.repeat(placed, lengths)


def _zeros(dtype: np.dtype) -> Record:
    return np.zeros(1, dtype)[0]
