"""The compiled twin of `CostEvaluator`, and the energy that annealing minimises in its place."""

from rmcdp.solvers.jit.decorators import helper, kernel
from rmcdp.solvers.search.kernels.data import ArrayRecord, Data, State


@helper
def total(totals: ArrayRecord, minute_price: float, truck_price: float) -> float:
    """Prices a plan as `CostEvaluator.total` does. A calm re-plan adds its calls, and a spread the risks."""
    of_trucks = minute_price * totals.minutes + truck_price * totals.trucks + totals.shifts
    return totals.waiting + totals.declined + totals.calls + totals.risks + of_trucks


@kernel
def cost_of(totals: ArrayRecord, minute_price: float, truck_price: float) -> float:
    """Gives `total` to callers in Python."""
    return total(totals, minute_price, truck_price)


@helper
def energy(state: State) -> float:
    """Returns the cost at the round's prices, halfway through a move.

    It counts the driving that is still to come, and leaves out what the rest of the move may mend.
    """
    totals, prices = state.totals, state.prices
    so_far = total(totals, prices.minute, prices.truck) - totals.calls_for_missing
    return so_far + prices.minute * totals.to_drive + prices.fault * totals.unplaced


@helper
def full_energy(state: State) -> float:
    """Returns the energy at the end of a move."""
    totals = state.totals
    return energy(state) + totals.calls_for_missing + state.prices.fault * totals.broken


@helper
def is_better(data: Data, totals: ArrayRecord, best: ArrayRecord) -> bool:
    """Compares by faults, and then as `Plan.rank` does."""
    faults, best_faults = totals.unplaced + totals.broken, best.unplaced + best.broken
    if faults != best_faults:
        return faults < best_faults
    cost, best_cost = total(totals, data.minute_cost, data.truck_cost), total(best, data.minute_cost, data.truck_cost)
    if cost != best_cost:
        return cost < best_cost
    if totals.trucks != best.trucks:
        return totals.trucks < best.trucks
    return totals.minutes < best.minutes
