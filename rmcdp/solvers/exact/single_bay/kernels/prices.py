"""A lower bound from prices on the bay and the trucks, tick by tick (Lagrangian relaxation).

At given prices each pour plans for itself. What all of them pay, less the price of everything on offer, is no
more than any lawful plan costs. Max gaps are left out, which keeps the bound true.
"""

import numpy as np

from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.jit.decorators import helper, kernel

NEVER = 1e18
BAY, FLEET = 0, 1
# Prices are multiples of 1/1024, so that sums of them are exact in floating point.
_PRICE_GRAIN = 1024.0
# A trip holds a truck for many ticks, so the price of one tick has to move less than the bay's.
_FLEET_STEP = 0.02

PACE = np.dtype([("stride", np.float64), ("rounds", np.int64)])


@helper
def _sum_from_each_tick(prices: np.ndarray, ahead: np.ndarray) -> None:
    for resource in range(2):
        for tick in range(prices.shape[1] - 1, -1, -1):
            price = np.floor(prices[resource, tick] * _PRICE_GRAIN) / _PRICE_GRAIN
            ahead[resource, tick] = ahead[resource, tick + 1] + price


@helper
def _load_price(grid: Grid, ahead: np.ndarray, trip: int, tick: int) -> float:
    end = len(grid.open)
    if tick >= end or not grid.open[tick]:
        return NEVER
    bay = ahead[BAY, tick] - ahead[BAY, min(end, tick + grid.loading)]
    return bay + ahead[FLEET, tick] - ahead[FLEET, min(end, tick + trip)]


@helper
def _fill_cost_to_go(
    grid: Grid, index: int, ahead: np.ndarray, slack: int, load_prices: np.ndarray, rows: np.ndarray
) -> None:
    """rows[k, d]: the least that loads k onward cost, prices included, if load k is at least d ticks behind time."""
    pour = grid.pours[index]
    last = pour.loads - 1
    for tick in range(pour.release, pour.release + last * pour.min_gap + slack):
        load_prices[tick] = _load_price(grid, ahead, pour.trip, tick)
    for load in range(last, -1, -1):
        on_time = pour.release + load * pour.min_gap
        weight = (pour.last_weight if load == last else 0) - (pour.first_credit if load == 0 else 0)
        room = max(0, min(slack, pour.deadline - on_time + 1)) if load == 0 else slack
        for behind in range(room, slack + 1):
            rows[load, behind] = NEVER
        least = NEVER
        for behind in range(room - 1, -1, -1):
            later = 0.0 if load == last else rows[load + 1, behind]
            least = min(least, load_prices[on_time + behind] + weight * behind + later)
            rows[load, behind] = least


@helper
def _most_slack(grid: Grid, index: int) -> int:
    pour = grid.pours[index]
    return max(0, len(grid.open) - pour.release - (pour.loads - 1) * pour.min_gap)


@helper
def _useful_slack(grid: Grid, index: int, ahead: np.ndarray) -> int:
    """Falling further behind costs more than paying for some unbroken run that starts sooner."""
    pour = grid.pours[index]
    weight = pour.last_weight - pour.first_credit
    slack = _most_slack(grid, index)
    behind = 0
    while behind < slack and pour.release + behind <= pour.deadline:
        price = 0.0
        for load in range(pour.loads):
            price += _load_price(grid, ahead, pour.trip, pour.release + behind + load * pour.min_gap)
        slack = int(min(slack, behind + price / weight + 1))
        behind += 16
    return slack


@helper
def _plan_alone(
    grid: Grid, ahead: np.ndarray, load_prices: np.ndarray, rows: np.ndarray, excess: np.ndarray, delays: np.ndarray
) -> float:
    """The bound at these prices; `excess` gets how much more of each resource is wanted than there is."""
    end = len(grid.open)
    excess[:, :] = 0
    excess[BAY, 0] = -1
    bound = -ahead[BAY, 0]
    for ready in grid.truck_ready:
        excess[FLEET, min(end, ready)] -= 1
        bound -= ahead[FLEET, min(end, ready)]
    for index in range(len(grid.pours)):
        pour = grid.pours[index]
        _fill_cost_to_go(grid, index, ahead, _useful_slack(grid, index, ahead), load_prices, rows)
        if rows[0, 0] > NEVER / 2:
            return NEVER
        bound += rows[0, 0]
        behind = 0
        for load in range(pour.loads):
            while rows[load, behind + 1] == rows[load, behind]:
                behind += 1
            tick = pour.release + load * pour.min_gap + behind
            for power in range(3 if load == 0 else 0):
                delays[power, index] += behind**power
            excess[BAY, tick] += 1
            excess[BAY, min(end, tick + grid.loading)] -= 1
            if len(grid.truck_ready):
                excess[FLEET, tick] += 1
                excess[FLEET, min(end, tick + pour.trip)] -= 1
    for resource in range(2):
        for tick in range(1, end):
            excess[resource, tick] += excess[resource, tick - 1]
    return bound


@helper
def _step(prices: np.ndarray, direction: np.ndarray, gain: float, trial: np.ndarray) -> None:
    """Move along `direction` as far as would raise a linear bound by `gain`."""
    norm = 1e-9
    for resource in range(2):
        scale = 1.0 if resource == BAY else _FLEET_STEP
        for tick in range(prices.shape[1]):
            if prices[resource, tick] > 0 or direction[resource, tick] > 0:
                norm += scale * direction[resource, tick] ** 2
    for resource in range(2):
        scale = 1.0 if resource == BAY else _FLEET_STEP
        for tick in range(prices.shape[1]):
            trial[resource, tick] = max(0.0, prices[resource, tick] + scale * gain / norm * direction[resource, tick])


@kernel
def raise_prices(
    grid: Grid,
    prices: np.ndarray,
    direction: np.ndarray,
    pace: np.ndarray,
    delays: np.ndarray,
    target: float,
    rounds: int,
) -> float:
    """Improve `prices` by the volume algorithm, and return their bound. `direction` and `pace` carry over calls.

    `delays[power, pour]` sums each round's late start, in ticks, to the powers 0, 1 and 2.
    """
    end = len(grid.open)
    longest = 1
    for pour in grid.pours:
        longest = max(longest, pour.loads)
    ahead, excess, trial = np.zeros((2, end + 1)), np.zeros((2, end + 1)), np.zeros((2, end))
    load_prices, rows = np.zeros(end + 1), np.zeros((longest, end + 1))
    _sum_from_each_tick(prices, ahead)
    best = _plan_alone(grid, ahead, load_prices, rows, excess, delays)
    for _ in range(rounds):
        if best > target - 1:
            break
        pace[0].rounds += 1
        share = max(0.03, 1 / pace[0].rounds)
        for resource in range(2):
            for tick in range(end):
                direction[resource, tick] += share * (excess[resource, tick] - direction[resource, tick])
        _step(prices, direction, pace[0].stride * (target - best), trial)
        _sum_from_each_tick(trial, ahead)
        bound = _plan_alone(grid, ahead, load_prices, rows, excess, delays)
        if bound > best:
            best = bound
            for resource in range(2):
                for tick in range(end):
                    prices[resource, tick] = trial[resource, tick]
            pace[0].stride = min(2.0, pace[0].stride * 1.1)
        else:
            pace[0].stride = max(1e-4, pace[0].stride * 0.97)
    return best


@kernel
def tabulate(grid: Grid, prices: np.ndarray, ahead: np.ndarray, cost_to_go: np.ndarray) -> None:
    """Fill `ahead`, the prices summed from each tick on, and `cost_to_go[load, ticks behind time]` for every load."""
    load_prices = np.zeros(len(grid.open) + 1)
    _sum_from_each_tick(prices, ahead)
    for index in range(len(grid.pours)):
        if _most_slack(grid, index):
            _fill_cost_to_go(
                grid, index, ahead, _most_slack(grid, index), load_prices, cost_to_go[grid.pours[index].first :]
            )
