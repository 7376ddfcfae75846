"""Random numbers from a chain's own linear congruential generator, so that threads do not disturb each other."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import ArrayRecord, Data, State

_MULTIPLIER, _INCREMENT, _SHIFT = np.uint64(6364136223846793005), np.uint64(1442695040888963407), np.uint64(11)


@helper
def uniform(counts: ArrayRecord) -> float:
    counts.random = counts.random * _MULTIPLIER + _INCREMENT
    return np.int64(counts.random >> _SHIFT) * 2.0**-53


@helper
def below(counts: ArrayRecord, end: int) -> int:
    return int(uniform(counts) * end)


@helper
def any_of(counts: ArrayRecord, values: np.ndarray) -> int:
    return values[below(counts, len(values))]


@helper
def any_load(data: Data, state: State) -> ArrayRecord:
    """Draws a load's node, which may be in no tour."""
    tours = 2 * len(data.kind_of)
    return state.nodes[tours + below(state.counts, len(state.nodes) - tours)]
