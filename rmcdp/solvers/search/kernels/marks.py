"""Noting the nodes that a move changes, so that it can be undone."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import ArrayRecord


@helper
def touch(marks: np.ndarray, counts: ArrayRecord, index: int) -> None:
    """Call this before or after any change to a node."""
    if not marks[index].is_touched:
        marks[index].is_touched = True
        marks[counts.touched].touched = index
        counts.touched += 1
