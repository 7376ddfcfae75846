"""The calls that a calm re-plan needs: one to each site and each driver whose loads are not as they were told.

The start of a tour keeps the counts for its driver, and the first node of an order those for its site.
"""

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import NEVER, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.marks import touch


@helper
def expected_start(data: Data, truck: int, order: int, plant: int, minute: int) -> int:
    """Finds the loading for this order and plant that the driver expects nearest to `minute`, or NEVER."""
    told, nearest = data.told, NEVER
    for place in range(told.first_trip[truck], told.first_trip[truck + 1]):
        trip = told.trips[place]
        if trip.order == order and trip.plant == plant and abs(trip.load_start - minute) < abs(nearest - minute):
            nearest = trip.load_start
    return nearest


@helper
def _count_call(data: Data, totals: ArrayRecord, listener: ArrayRecord, expected: int, sign: int) -> None:
    if listener.surprises:
        totals.calls += sign * data.told.call_price
    elif listener.as_told != expected:
        totals.calls += sign * data.told.call_price
        totals.calls_for_missing += sign * data.told.call_price


@helper
def _count_time(data: Data, state: State, node: int, shift: int, sign: int) -> None:
    """Counts one time for the site or driver at this node. It is `shift` minutes from the one that they were told."""
    listener, told = state.nodes[node], data.told
    touch(state.marks, state.counts, node)
    _count_call(data, state.totals, listener, told.loads[node], -1)
    if shift > told.tolerance:
        listener.surprises += sign
    else:
        listener.as_told += sign
    _count_call(data, state.totals, listener, told.loads[node], 1)
    if shift:
        state.totals.calls += sign * told.move_price


@helper
def count_for_driver(data: Data, state: State, load: ArrayRecord, sign: int) -> None:
    if data.told.call_price:
        shift = abs(load.load_start - expected_start(data, load.truck, load.order, load.plant, load.load_start))
        _count_time(data, state, 2 * load.truck, shift, sign)


@helper
def count_for_site(data: Data, state: State, index: int, sign: int) -> None:
    if data.told.call_price:
        load = state.nodes[index]
        _count_time(data, state, data.orders[load.order].first, abs(load.unload_start - data.told.times[index]), sign)


@helper
def news_price(data: Data, state: State, truck: int) -> float:
    """Guesses what it costs to give this driver an unexpected load."""
    before_move, wish = state.saved[2 * truck], state.wish
    was_called = before_move.surprises > 0 or before_move.as_told != data.told.loads[2 * truck]
    if state.nodes[2 * truck].surprises or was_called:
        return wish.call_price * wish.called_share
    return wish.call_price
