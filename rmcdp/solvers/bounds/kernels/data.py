"""Every way to pour each order alone, as a graph: a node is the volume left, and an arc is a load."""

from typing import Any, NamedTuple

import numpy as np

ArrayRecord = Any
"""One element of a structured array."""

NEVER = 1e30
NONE = -1


def record(whole: tuple[str, ...], real: tuple[str, ...] = ()) -> np.dtype:
    return np.dtype([(name, np.int64) for name in whole] + [(name, np.float64) for name in real], align=True)


POUR = record(
    (
        "first_node",  # no load sent yet; every arc leads to a later node
        "end_node",
        "first_load",
        "end_load",
        "due",  # of the first load
        "reach",  # the most minutes of waiting that are looked at
    ),
    ("first_weight", "decline_cost"),
)
NODE = record(
    (
        "first_arc",
        "end_arc",
        "soonest",  # the next load is never due before this
        "on_time",  # nor after this, if the site has not waited
        "not_before",  # this and the next bound the next load's unloading
        "not_after",
        "slack",  # the longest that it may be overdue
        "offset",  # scratch: where its minutes lie in the tables, and how many they are
        "width",
    ),
    ("idle_weight",),
)
ARC = record(("load", "target", "gap"))  # the target is NONE after the last load, and its load is due `gap` later
LOAD = record(
    (
        "site",  # its row of `ways_back`
        "plant",  # also the row of its bay's prices
        "pool",
        "row",  # of the prices of its pool's trucks at its plant
        "open_row",
        "loading",
        "lead",  # from load start to arrival, on free roads
        "stand",
        "on_site",  # from the start of unloading until the truck drives off
        "first_start",  # no truck for it is at the plant before this
        "not_after",  # for the start of unloading, as are the next two
        "soonest",
        "on_time",
        "offset",  # scratch, as for a node
        "width",
    ),
    ("haul_cost",),
)


DRIVER_GROUP = record(
    (
        "count",
        "home_row",
        "began",  # NONE where the shift begins with its first load
        "first_start",  # no such shift begins before this
        "until",
        *("longest", "break_minutes", "break_from", "break_by", "min_paid", "overtime_after"),
    )
)
ENTRY = record(("row", "arrive", "transfer"), ("cost",))
"""A group going to work at one plant: the soonest that it is there, and the minutes from its home."""


class Drivers(NamedTuple):
    groups: np.ndarray
    entries: np.ndarray
    """By group and plant."""
    origin: int
    paid_cost: float
    overtime_cost: float


class Graph(NamedTuple):
    pours: np.ndarray
    nodes: np.ndarray
    arcs: np.ndarray
    loads: np.ndarray
    """A pour's are sorted by order and pool."""
    ways_back: np.ndarray
    """By order and place, the minutes of driving; NONE where there is no way."""
    open: np.ndarray
    """By `open_row` and minute, whether such a loading may start then."""
    origin: int
    """The minute of the first column of prices. The last column stands for all later minutes."""
    horizon: int
    """A load that unloads after this gains nothing by waiting."""
    bays: int
    """The rows of prices are the bays, and then each pool's places."""
    minute_cost: float
    delays_by_start: np.ndarray
    delays_by_end: np.ndarray
    """As `traffic_tables` gives them."""


class PourTables(NamedTuple):
    """Scratch for one pour at a time."""

    load_costs: np.ndarray
    """By load and the minute at which it unloads."""
    from_begin: np.ndarray
    """By node and the minute at which its next load unloads: the least that the rest of the pour costs."""
    from_due: np.ndarray
    """The same by the minute at which that load is due."""
    lines: np.ndarray
    """Three rows of minutes."""
