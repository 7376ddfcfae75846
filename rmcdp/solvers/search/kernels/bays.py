"""When a plant can load."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import NEVER, NONE, Data, State
from rmcdp.solvers.search.kernels.timing import has_traffic, on_site_at


@helper
def first_slot(bays: np.ndarray, next_start: np.ndarray, plant: int, loading: int, earliest: int, latest: int) -> int:
    """Returns the first load start in this range that finds the bay free, or NEVER."""
    latest = min(latest, bays.shape[1] - 1 - loading)
    while earliest <= latest:
        start = next_start[plant, max(earliest, 0)]
        if start > latest:
            break
        earliest = start + loading
        while earliest > start and bays[plant, earliest - 1] == NONE:
            earliest -= 1
        if earliest == start:
            return start
    return NEVER


@helper
def _fresh_slot(data: Data, state: State, start: int) -> int:
    """Puts a late start off further, for as long as the rush hour would hold the truck up until the concrete sets."""
    trial = state.trial
    while start != NEVER and on_site_at(data, trial, start) > start + trial.lead + trial.spare:
        start = first_slot(state.bays, data.next_start, trial.plant, trial.loading, start + 1, trial.latest)
    return start


@helper
def _packed(data: Data, state: State, start: int, earliest: int) -> int:
    """Moves a loading up against the one before or after it, if the gap between them would be too short to use."""
    trial, bay = state.trial, state.bays[state.trial.plant]
    sooner, later = start, start
    while sooner > max(earliest, start - trial.loading) and bay[sooner - 1] == NONE:
        sooner -= 1
    if sooner > 0 and bay[sooner - 1] != NONE and data.next_start[trial.plant, sooner] == sooner:
        return sooner
    while later < min(trial.ideal, trial.latest, start + trial.loading) and bay[later + trial.loading] == NONE:
        later += 1
    is_lawful = data.next_start[trial.plant, later] == later
    return later if is_lawful and bay[later + trial.loading] != NONE else start


@helper
def best_slot(data: Data, state: State, earliest: int) -> int:
    """Finds the wished load start for `state.trial`, or else the nearest before or after it, whichever costs less."""
    bays, next_start, wish, trial = state.bays, data.next_start, state.wish, state.trial
    plant, loading, ideal, stand = trial.plant, trial.loading, trial.ideal, trial.stand
    start = first_slot(bays, next_start, plant, loading, max(earliest, ideal - min(wish.early, stand)), trial.latest)
    if start <= ideal:
        return _packed(data, state, start, max(earliest, ideal - stand, 0)) if wish.packs else start
    if has_traffic(data):
        start = _fresh_slot(data, state, start)
    if on_site_at(data, trial, start) <= wish.latest:
        stand = int(min(stand, (start - ideal) * wish.wait_price / state.prices.minute))
    for sooner in range(ideal - 1, max(earliest, ideal - stand, 0) - 1, -1):
        if first_slot(bays, next_start, plant, loading, sooner, sooner) == sooner:
            return sooner
    return start
