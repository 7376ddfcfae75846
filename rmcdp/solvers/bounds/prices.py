"""Raising the relaxation's bound: a price goes up where more is wanted than there is, and down where less is.

Each price has its own step, scaled by how widely its demand swings (as in Adam), and the bound is taken at a
running mean of the prices, which swings less than they do.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from rmcdp.solvers.bounds.kernels.data import NEVER
from rmcdp.solvers.bounds.progress import Progress
from rmcdp.solvers.bounds.relaxation import Relaxation

# Steps and softness are shares of one order's part of the gap at the first prices.
_TRUCK_STEP = 0.0009
_BAY_STEP = 0.02
_STEPS_FOR_FREE_TRUCKS = 0.01, 0.15
"""Both of those where trucks cost nothing. The gap is then small, and all of it is down to queues."""
_PLACE_STEP = 0.004
"""For the last column, which prices a truck's being left at one plant rather than another."""
_SOFTNESS = 0.005
_ROUNDS_TO_HALVE_THE_STEP = 250
_MOMENTUM = 0.93
_ROUNDS_A_BOUND = 25
_FEWEST_ROUNDS = 400
_MOST_ROUNDS = 6400
_LEAST_GAIN = 0.03
"""It gives up once doubling the rounds closes less of the gap than this."""


def raise_prices(relaxation: Relaxation, progress: Progress) -> Iterator[float]:
    prices = relaxation.first_prices.copy()
    alone, _ = yield from relaxation.at(prices, 1, in_full=True)
    if alone > NEVER / 2:
        progress.impossible = True
        return
    progress.raise_bound(relaxation.as_bound(alone))
    while not progress.has_plan:
        yield np.inf
    truck_step, bay_step = (_TRUCK_STEP, _BAY_STEP) if relaxation.counts_trucks else _STEPS_FOR_FREE_TRUCKS
    steps = np.full(relaxation.shape, truck_step)
    steps[:, -1], steps[: relaxation.graph.bays] = _PLACE_STEP, bay_step
    mean, direction, swing = np.zeros((3, *relaxation.shape))
    best = earlier = alone
    for number in count(1):
        target = progress.cost - relaxation.settled
        scale = max(1, target - alone) / max(1, len(relaxation.graph.pours))
        _, excess = yield from relaxation.at(prices, _SOFTNESS * scale, in_full=False)
        direction += (1 - _MOMENTUM) * (excess - direction)
        felt = np.where(prices != 0, excess, np.maximum(excess, 0))
        swing += max(0.01, 1 / number) * (felt * felt - swing)
        prices += scale / (1 + number / _ROUNDS_TO_HALVE_THE_STEP) * steps * direction / (np.sqrt(swing) + 0.1)
        np.maximum(prices[:, :-1], 0, out=prices[:, :-1])
        mean += min(1, 8 / number) * (prices - mean)
        yield 30 + prices.size / 80
        doublings, rest = divmod(number, _ROUNDS_A_BOUND)
        if not rest:
            value, _ = yield from relaxation.at(mean, 1, in_full=True)
            best = max(best, value)
            progress.raise_bound(relaxation.as_bound(value))
        if not rest and doublings.bit_count() == 1:
            if number >= _MOST_ROUNDS or (number >= _FEWEST_ROUNDS and best - earlier <= _LEAST_GAIN * (target - best)):
                return
            earlier = best
