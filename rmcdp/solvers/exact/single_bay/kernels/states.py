"""A state of the dynamic programme: all that the rest of the day needs to know about the loads so far.

It is one row of small integers: for each pour the loads sent, for each pour when its next load is due, and when
each truck is back, ascending.
"""

from typing import NamedTuple

import numpy as np

from rmcdp.solvers.exact.single_bay.kernels.data import Grid
from rmcdp.solvers.exact.single_bay.kernels.prices import BAY, FLEET, NEVER
from rmcdp.solvers.jit.decorators import helper

STATE = np.dtype(
    [("cost", np.int64), ("lower_bound", np.float64), ("key", np.int64), ("trail", np.int32), ("waited", np.int32)],
    align=True,
)


class PriceTables(NamedTuple):
    cost_to_go: np.ndarray
    ahead: np.ndarray
    keeps_max_gap: np.ndarray
    """Pours whose max gap is enforced."""
    exact: np.ndarray
    """Pours for which no start is taken to be as good as a later one: a max gap can call for holding back."""
    span: np.ndarray
    """By pour: its max gap counts from the end of a span of so many ticks, within which sooner is no worse."""
    salt: np.ndarray
    """Random numbers that make a row's key."""


@helper
def span_end(tables: PriceTables, index: int, due: int) -> int:
    span = tables.span[index]
    return due if span == 1 else due - due % span + span - 1


@helper
def lower_bound(grid: Grid, tables: PriceTables, row: np.ndarray, cost: int, tick: int) -> float:
    """Returns a lower bound on every plan that goes on from this state, with the bay free at `tick`."""
    pours, end = len(grid.pours), len(grid.open)
    if len(grid.truck_ready):
        tick = max(tick, row[2 * pours])
    total = cost - tables.ahead[BAY, min(tick, end)]
    for index in range(pours):
        pour, sent = grid.pours[index], row[index]
        if sent < pour.loads:
            due = row[pours + index]
            if (
                tables.keeps_max_gap[index]
                and sent
                and tick > span_end(tables, index, due) - pour.min_gap + pour.max_gap
            ):
                return NEVER
            behind = max(tick, due) - pour.release - sent * pour.min_gap
            total += tables.cost_to_go[pour.first + sent, min(behind, end)]
    for place in range(len(grid.truck_ready)):
        usable = max(row[2 * pours + place], tick + place * grid.loading)
        total -= tables.ahead[FLEET, min(usable, end)]
    return total


@helper
def load_cost(grid: Grid, index: int, sent: int, tick: int) -> int:
    pour = grid.pours[index]
    weight = (pour.last_weight if sent == pour.loads - 1 else 0) - (pour.first_credit if sent == 0 else 0)
    return weight * (tick - pour.release - sent * pour.min_gap)


@helper
def starts_dearer_early(grid: Grid, index: int, sent: int) -> bool:
    return sent == 0 and grid.pours[index].first_credit > 0


@helper
def gains_by_waiting(grid: Grid, tables: PriceTables, index: int, sent: int, tick: int) -> bool:
    """Whether this load can be better at this tick than at the one before."""
    pour = grid.pours[index]
    is_held_back = tables.exact[index] and sent < pour.loads - 1 and (tick + pour.min_gap) % tables.span[index] == 0
    return is_held_back or starts_dearer_early(grid, index, sent)


@helper
def send_load(grid: Grid, row: np.ndarray, index: int, tick: int) -> None:
    pours, pour = len(grid.pours), grid.pours[index]
    row[index] += 1
    row[pours + index] = tick + pour.min_gap if row[index] < pour.loads else 0
    place = 2 * pours
    if place < len(row):
        while place + 1 < len(row) and row[place + 1] < tick + pour.trip:
            row[place] = row[place + 1]
            place += 1
        row[place] = tick + pour.trip


@helper
def key_of(tables: PriceTables, row: np.ndarray) -> int:
    """Equal for states that can be compared."""
    pours = len(tables.exact)
    key = 0
    for index in range(pours):
        key += tables.salt[index] * row[index]
        if tables.exact[index]:
            key += tables.salt[pours + index] * span_end(tables, index, row[pours + index])
    return key


@helper
def copy_row(source: np.ndarray, target: np.ndarray) -> None:
    for place in range(len(source)):
        target[place] = source[place]
