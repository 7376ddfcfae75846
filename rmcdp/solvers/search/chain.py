"""One chain of annealing: a plan, and the best that it has been."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rmcdp.model.problem import Trip
from rmcdp.solvers.search.arrays import Arrays
from rmcdp.solvers.search.cooling import Prices
from rmcdp.solvers.search.kernels import data as layout
from rmcdp.solvers.search.kernels.anneal import anneal, restore
from rmcdp.solvers.search.kernels.cost import cost_of
from rmcdp.solvers.search.kernels.data import NEVER, NONE, ArrayRecord, State
from rmcdp.solvers.search.nodes import empty_nodes, write_trips

_MOST_HEADS = 64


class Rank(NamedTuple):
    """Beyond what the loads that have left account for."""

    faults: int
    """Orders that must be served and are not, drives with no time, and broken shifts. A lawful plan has none."""
    cost: float
    trucks: int
    minutes: int


class Chain:
    def __init__(self, arrays: Arrays, chance: np.random.Generator) -> None:
        self.arrays, self.data = arrays, arrays.data
        nodes, orders = empty_nodes(arrays), len(arrays.orders)
        self._rates = nodes["rate"].copy()
        self.state = State(
            nodes=nodes,
            saved=nodes.copy(),
            best=nodes.copy(),
            bays=arrays.bays.copy(),
            marks=np.zeros(len(nodes), layout.MARK),
            cursors=np.arange(0, 2 * len(arrays.trucks), 2, dtype=np.int64),
            tops=self.data.kinds["first"].copy(),
            visits=np.zeros((len(arrays.bays), len(arrays.trucks)), bool),
            queue=np.zeros(orders, np.int64),
            is_queued=np.zeros(orders, bool),
            heads=np.zeros(_MOST_HEADS, layout.HEAD),
            totals=_zeros(layout.TOTALS),
            saved_totals=_zeros(layout.TOTALS),
            best_totals=_zeros(layout.TOTALS),
            prices=_zeros(layout.PRICES),
            wish=_zeros(layout.WISH),
            trial=_zeros(layout.TRIAL),
            choice=_zeros(layout.CHOICE),
            counts=_zeros(layout.COUNTS),
        )
        self.state.counts["random"] = chance.integers(2**63)
        self.state.best_totals["unplaced"] = NEVER
        everybody = np.count_nonzero(self.data.told.loads) * self.data.told.call_price
        self.state.totals["calls"] = self.state.totals["calls_for_missing"] = everybody

    def begin(self, *plans: Sequence[Trip]) -> None:
        """Keeps what fits of these trips, the first plan's before the next, and queues the pours for `run`."""
        state, orders = self.state, self.data.orders
        for trips in plans:
            restore(self.data, state, np.array(write_trips(self.arrays, state.nodes, trips), np.int64))
        placed = state.nodes["order"][(state.nodes["truck"] != NONE) & (state.nodes["order"] != NONE)]
        has_loads, is_first = np.isin(np.arange(len(orders)), orders["pour"][placed]), _begins_pour(orders)
        may_decline = orders["decline_cost"] < np.inf
        # What an earlier plan declined stays so for now, so that the first plan is no worse than that one.
        is_queued = is_first & (has_loads | ~may_decline | (not has_loads.any()))
        turns = np.lexsort((orders["release"], orders["deadline"], may_decline, 1 - orders["is_urgent"], ~has_loads))
        turns = turns[is_queued[turns]]
        state.queue[: len(turns)], state.counts["queued"], state.counts["is_building"] = turns[::-1], len(turns), True
        state.totals["to_drive"] += orders["pour_driving"][is_queued].sum()
        state.totals["declined"] += orders["decline_cost"][is_first & ~is_queued].sum()

    @property
    def is_building(self) -> bool:
        return bool(self.state.counts["is_building"])

    @property
    def work(self) -> int:
        return int(self.state.counts["work"])

    @property
    def moves(self) -> int:
        return int(self.state.counts["moves"])

    @property
    def rank(self) -> Rank:
        """Of its best plan."""
        minutes, trucks, unplaced, broken, *_ = self.state.best_totals.item()
        cost = cost_of(self.state.best_totals, self.data.minute_cost, self.data.truck_cost)
        return Rank(unplaced + broken, cost, trucks, minutes)

    def run(self, prices: Prices, work: int) -> None:
        self.state.prices.base[0] = prices
        anneal(self.data, self.state, work)

    def go_to(self, nodes: np.ndarray, totals: ArrayRecord) -> None:
        """Continues from this plan, which may be another chain's, with the day's own weights."""
        state = self.state
        state.nodes[:] = state.saved[:] = nodes
        state.totals.base[0] = state.saved_totals.base[0] = totals
        self.data, state.counts["is_reweighted"] = self.arrays.data, False
        self._mark_all_changed()
        state.tops[:] = self.data.kinds["end"]
        placed = np.flatnonzero((nodes["truck"] != NONE) & (nodes["order"] != NONE))
        starts, lengths = nodes["load_start"][placed], (nodes["load_end"] - nodes["load_start"])[placed]
        minutes = np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())
        state.bays[:] = self.arrays.bays
        state.bays[np.repeat(nodes["plant"][placed], lengths), minutes] = np.repeat(placed, lengths)

    @property
    def is_reweighted(self) -> bool:
        return bool(self.state.counts["is_reweighted"])

    def reweight(self, factors: np.ndarray | None) -> None:
        """Multiplies each pour's costs, or with None restores them. No plan counts as the best in between."""
        state, nodes, orders = self.state, self.state.nodes, self.arrays.data.orders.copy()
        factors = None if factors is None else factors[orders["pour"]]
        for name in ("first_rate", "decline_cost"):
            orders[name] *= 1 if factors is None else factors
        nodes["rate"] = state.saved["rate"] = self._rates * (1 if factors is None else factors[nodes["order"]])
        declined = orders["decline_cost"][_begins_pour(orders) & (nodes["truck"][orders["first"]] == NONE)]
        for totals in (state.totals, state.saved_totals):
            totals["waiting"] = (nodes["rate"] * nodes["wait"])[nodes["truck"] != NONE].sum()
            totals["declined"] = declined[declined < np.inf].sum()
        self.data, state.counts["is_reweighted"] = self.data._replace(orders=orders), factors is not None
        self._mark_all_changed()

    def _mark_all_changed(self) -> None:
        marks = self.state.marks
        marks["is_changed"], marks["changed"], self.state.counts["changed"] = True, np.arange(len(marks)), len(marks)


def _begins_pour(orders: np.ndarray) -> np.ndarray:
    return orders["pour"] == np.arange(len(orders))


def _zeros(dtype: np.dtype) -> ArrayRecord:
    return np.zeros(1, dtype)[0]
