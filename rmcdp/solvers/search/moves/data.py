"""The arrays that the kernels work on. Costs are floats, which cannot overflow and are exact up to 2^53."""

from typing import Any, NamedTuple

import numpy as np

Record = Any
"""One element of a structured array. The kernels read and write its fields as attributes."""

NONE = -1
CLOSED = -2
"""In `State.bays`, beside NONE for a free minute and a node for a busy one."""
NEVER = 10**6
"""Minutes: a way that does not exist, or a time that never comes."""


def _fields(whole: str, real: str = "") -> np.dtype:
    return np.dtype([(name, np.int64) for name in whole.split()] + [(name, np.float64) for name in real.split()])


ORDER = _fields(
    # Its nodes are first to end - 1, and its routes likewise. Those up to last_pinned must all be used.
    "first end first_route end_route last_pinned is_urgent "
    "left load_size largest split unload spacing stand setting due release deadline max_gap max_idle finish_by",
    # first_rate and idle_rate are the cost of a minute's wait for the next load and for later ones. decline_cost is
    # infinite where it may not be declined. driving is the least minutes for each unit of volume.
    "first_rate idle_rate decline_cost driving",
)
ROUTE = _fields("plant haul")
"""An order and one plant that may load for it."""
PLANT = _fields("min_loading")
SIZE = _fields("capacity unload first_kind end_kind")
KIND = _fields("size first end only_plant fresh")
"""Trucks first to end - 1, which any plan could swap. They are `fresh` if they have not worked yet."""
WAY = np.dtype([("minutes", np.int32), ("driving", np.int32)])

NODE = _fields(
    # A load in a truck's tour, or the start or the end of one. A load that is in no tour has no truck.
    "truck before after load_start "
    # Its truck sets off at `free`, by row `origin` of Data.ways. It is reached by column `plant`.
    "free origin plant "
    # The driving to the node after it; NEVER if there is no way, or no time.
    "link "
    # `left` is what the order lacks before this load, and `due` when it wants the next.
    "order left volume load_end unload_start unloading standing due wait pinned_truck pinned_time "
    # Only at the start of a tour.
    "loads",
    "rate",
)
TOTALS = _fields(
    # `unplaced` orders must be served and are not; `broken` links cannot be driven.
    "minutes trucks unplaced broken",
    # `fleet` is `trucks` with a short tour counted as less than one. `to_drive` is the least for the volume unplaced.
    "waiting declined fleet to_drive",
)
PRICES = _fields("", "temperature minute truck fault wait")
"""What annealing minimises: the cost, with these prices for a truck minute, a truck and a fault. See `energy`."""
WISH = _fields(
    # For the load: unload from `begin` and by `latest`, and start loading no sooner than `earliest`.
    "begin latest earliest "
    # For the pour: its route or NONE for any, and the minutes by which to load early.
    "route early",
    "wait_price size_price noise",
)
"""What the next load is wanted to be like. The prices are drawn afresh for each pour."""
CHOICE = _fields("route volume load_start load_end unload_start unloading after tail", "score")
"""The best trip seen. It goes in after a node, whose later loads are first swapped for those after `tail`, if any."""
COUNTS = np.dtype([*_fields("work touched changed queued").descr, ("random", np.uint64)])


class Rates(NamedTuple):
    """For each plant and then each order, how long it takes to load or pour a volume."""

    minutes_a_unit: np.ndarray
    most: np.ndarray
    """By minutes, the greatest volume done in that time. It makes the rounding exact."""


class Data(NamedTuple):
    """The problem. Trucks are sorted by size and kind. Nodes 2t and 2t + 1 are the start and end of truck t's tour."""

    orders: np.ndarray
    routes: np.ndarray
    plants: np.ndarray
    sizes: np.ndarray
    kinds: np.ndarray
    kind_of: np.ndarray
    allowed: np.ndarray
    """By order and kind."""
    ways: np.ndarray
    """From each route's site and then each kind's start, to each plant for a load and then to each as home."""
    next_start: np.ndarray
    """By plant and minute, the first minute from then on at which a loading may begin."""
    rates: Rates
    washout: int
    minute_cost: float
    truck_cost: float
    settings: Record


class State(NamedTuple):
    """One chain's plan, and its working space."""

    nodes: np.ndarray
    saved: np.ndarray
    """The nodes as they were before this move."""
    best: np.ndarray
    bays: np.ndarray
    """By plant and minute."""
    marks: np.ndarray
    """For each node: a MARK."""
    cursors: np.ndarray
    """For each truck, the node at which its tour was last read."""
    tops: np.ndarray
    """For each kind: no truck from this one on has a load."""
    queue: np.ndarray
    """The orders that this move has ruined."""
    is_queued: np.ndarray
    totals: Record
    saved_totals: Record
    best_totals: Record
    prices: Record
    wish: Record
    choice: Record
    counts: Record


MARK = _fields("is_touched is_changed touched changed floor")
"""Whether the node differs from `saved` and from `best`, and an entry in the list of each. While its pour is being
recreated, its load may not begin to unload before `floor`."""
