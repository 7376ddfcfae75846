"""The compiled twins of the timing functions of `Problem`. No other kernel adds up a load's minutes."""

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import NEVER, NONE, ArrayRecord, Data, VolumeTimes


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
    trial.spare = order.setting - trial.lead - trial.unloading
    trial.stand = min(order.stand, trial.spare)


@helper
def has_traffic(data: Data) -> bool:
    return data.delays_by_start.shape[1] > 0


@helper
def drive_end(data: Data, leaves: int, minutes: int) -> int:
    """Returns when a drive ends, as `Traffic.arrival` does."""
    delays = data.delays_by_start
    is_in_table = 0 <= leaves < delays.shape[1] and minutes < delays.shape[0]
    return leaves + minutes + (delays[minutes, leaves] if is_in_table else 0)


@helper
def last_departure(data: Data, by: int, minutes: int) -> int:
    """Returns the last minute at which a drive can begin, as `Traffic.last_departure` does."""
    delays = data.delays_by_end
    is_in_table = 0 <= by < delays.shape[1] and minutes < delays.shape[0]
    return by - minutes - (delays[minutes, by] if is_in_table else 0)


@helper
def on_site_at(data: Data, trial: ArrayRecord, load_start: int) -> int:
    """Returns when the load arrives, as `LoadShape.arrival` does."""
    return drive_end(data, load_start + trial.loading, trial.lead - trial.loading)


@helper
def last_start(data: Data, trial: ArrayRecord, arrives_by: int) -> int:
    """Returns the last load start that gets the truck to the site by then, as `LoadShape.last_start` does."""
    return last_departure(data, arrives_by, trial.lead - trial.loading) - trial.loading


@helper
def time_load(data: Data, trial: ArrayRecord, begin: int) -> None:
    """Works out the load starts from which it can begin to unload then, as `LoadShape.starts_for` does."""
    trial.ideal = last_start(data, trial, begin)
    if has_traffic(data):
        first = max(last_start(data, trial, begin - trial.stand - 1) + 1, begin - trial.lead - trial.spare)
        trial.stand = trial.ideal - first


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
def arrival(data: Data, before: ArrayRecord, plant: int) -> int:
    """Returns when the truck can be at this column of `Data.ways` after a node. It is NEVER or more with no way."""
    minutes = data.ways[before.origin, plant].minutes
    if has_traffic(data) and before.order != NONE:
        return drive_end(data, before.free, minutes)
    return before.free + minutes


@helper
def driving(data: Data, before: ArrayRecord, plant: int, needed_at: int) -> int:
    """Returns the minutes driven on that way, as `Problem.leg` does."""
    minutes = data.ways[before.origin, plant].driving
    if not has_traffic(data):
        return minutes
    if before.order != NONE:
        return drive_end(data, before.free, minutes) - before.free
    if not data.kinds[data.kind_of[before.truck]].leaves_late:
        return minutes
    leaves = last_departure(data, needed_at, minutes)
    return drive_end(data, leaves, minutes) - leaves


@helper
def link(data: Data, before: ArrayRecord, after: ArrayRecord) -> int:
    """Returns the driving from one node to another, or NEVER if there is no way or no time."""
    if arrival(data, before, after.plant) > after.load_start:
        return NEVER
    return driving(data, before, after.plant, after.load_start)
