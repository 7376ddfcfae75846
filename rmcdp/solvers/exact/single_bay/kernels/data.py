"""The problem as the kernels see it. A tick is one step of the plant's grid."""

from typing import NamedTuple

import numpy as np

POUR = np.dtype(
    [
        (field, np.int64)
        for field in (
            "first",  # where its loads begin in an array of all loads
            "loads",
            "trip",
            "release",
            "deadline",
            "min_gap",
            "max_gap",
            "last_weight",
            "first_credit",
            "offset",  # makes the cost 0 for a pour that starts at its release and runs at its least gap
        )
    ],
    align=True,
)


class Grid(NamedTuple):
    pours: np.ndarray
    open: np.ndarray
    """For each tick, whether a load may start then."""
    loading: int
    truck_ready: np.ndarray
    """Ascending; empty where the bay could never use up the fleet."""
