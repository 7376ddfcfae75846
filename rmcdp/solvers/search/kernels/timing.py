"""The compiled twins of the timing functions of `Problem`. No other kernel adds up a load's minutes."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import NEVER, ArrayRecord, Data, VolumeTimes


@helper
def _minutes(rates: VolumeTimes, row: int, volume: int) -> int:
    last = rates.most.shape[1] - 1
    minutes = int(min(volume * rates.minutes_a_unit[row], last))
    while minutes < last and rates.most[row, minutes] < volume:
        minutes += 1
    return minutes


@helper
def volume_of(order: ArrayRecord, size: ArrayRecord, left: int) -> int:
    """Returns a load's volume, as `Order.volume` does."""
    return min(size.capacity, order.load_size, left)


@helper
def shape_load(data: Data, trial: ArrayRecord, route: int, size: ArrayRecord, volume: int) -> None:
    """Times a load by this route and size of truck, as `Problem.shape` does, and writes the minutes into `trial`."""
    index, plant = data.routes[route].order, data.routes[route].plant
    order = data.orders[index]
    trial.route, trial.plant, trial.volume = route, plant, volume
    trial.loading = max(data.min_loading[plant], _minutes(data.rates, plant, volume))
    trial.unloading = max(order.unload, size.unload, _minutes(data.rates, len(data.min_loading) + index, volume))
    trial.lead = trial.loading + data.routes[route].haul
    trial.stand = min(order.stand, order.setting - trial.lead - trial.unloading)


@helper
def pace(order: ArrayRecord, unloading: int) -> int:
    """Returns the minutes from the start of an unloading until the next load is due, as in `LoadShape`."""
    return order.spacing if order.spacing else unloading


@helper
def latest_after(order: ArrayRecord, load: ArrayRecord) -> int:
    """Returns the latest time for the load after this one, as `Order.latest_after` does."""
    return min(load.unload_start + order.max_gap, load.due + order.max_idle)


@helper
def leaves_site(data: Data, unload_start: int, unloading: int) -> int:
    """Returns when the truck drives off, as `Problem.leaves_site` does."""
    return unload_start + unloading + data.washout


@helper
def link(ways: np.ndarray, before: ArrayRecord, after: ArrayRecord) -> int:
    """Returns the driving from one node to another, as `Problem.leg` does, or NEVER if there is no way or no time."""
    way = ways[before.origin, after.plant]
    return way.driving if before.free + way.minutes <= after.load_start else NEVER
