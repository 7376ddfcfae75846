"""The arrays that the kernels work on. Costs are floats, which cannot overflow and are exact up to 2^53."""

from typing import Any, NamedTuple

import numpy as np

ArrayRecord = Any
"""One element of a structured array. The kernels read and write its fields as attributes."""

NONE = -1
CLOSED = -2
"""In `State.bays`, beside NONE for a free minute and a node for a busy one."""
PUSH = -2
"""In CHOICE's `tail`."""
NEVER = 10**6
"""Minutes: a way that does not exist, or a time that never comes."""
MOST_EARLY = 30
"""The most minutes by which a load is sent early on purpose."""


def _fields(whole: str, real: str = "") -> np.dtype:
    return np.dtype([(name, np.int64) for name in whole.split()] + [(name, np.float64) for name in real.split()])


ORDER = _fields(
    # Its nodes are first to end - 1, and its routes likewise. The nodes up to last_pinned must all be used.
    "first end first_route end_route last_pinned is_urgent "
    # As in `problem.Order`. `smallest` and `largest` are full loads, and `due` is for its next.
    "left load_size smallest largest split unload spacing stand setting "
    "due release deadline max_gap max_idle finish_by "
    # A pour's orders come one after another. `pour` is the first of them, and their nodes end before `pour_end`.
    "pour pour_end "
    # Its pour's entry in Data.jobs or NONE, and the least minutes from its first unloading to the pour's end.
    "job least_unloading",
    # The cost of a minute's wait for its next load and for later ones, and of declining its pour, or infinity.
    "first_rate idle_rate decline_cost "
    # For a unit of volume, about the least minutes of round trips, and the least of unloading.
    "driving pace "
    # About the least minutes of round trips for the whole pour.
    "pour_driving",
)
ROUTE = _fields("order plant haul")
"""An order and one plant that may load for it."""
SIZE = _fields("capacity unload first_kind end_kind")
KIND = _fields(
    # Trucks first to end - 1, which any plan could swap. They are `fresh` if they cost nothing while they have no load.
    "size first end only_plant fresh "
    # As in `ShiftRules`. `began` is NEVER where the shift begins with the first new load.
    "longest break_minutes break_from break_by min_paid overtime_after began has_facts "
    # Whether it is still at home, and sets out as late as its first load allows.
    "leaves_late",
    # Of the shift with no new load.
    "settled_cost",
)
PUMP = _fields("set_up move start until")
JOB = _fields("order pump start end")
"""A pour that needs a pump, by its first open order or NONE. Unless it has begun, its pump is NONE. If it has, it holds
that pump at least from start to end."""
EXPECTED_TRIP = _fields("order plant load_start")
WAY = np.dtype([("minutes", np.int32), ("driving", np.int32)])

NODE = _fields(
    # A load in a truck's tour, or the start or the end of one. A load that is in no tour has no truck.
    "truck before after load_start "
    # Its truck sets off at `free`, by row `origin` of Data.ways: a load's route. It is reached by column `plant`.
    "free origin plant "
    # The driving to the node after it; NEVER if there is no way, or no time.
    "link "
    # Only at the start of a tour: how many it has, and whether it breaks the rules of the shift.
    "loads breaks_shift "
    # Only at the first load of a pour that needs a pump: which it holds, and when the last unloading ends.
    "pump pour_ends "
    # In a calm re-plan, for a driver or a site: how many loads are as they were told, and how many are not.
    "as_told surprises "
    # `left` is what the order lacks before this load, `wait` how overdue this is, and `due` when the next is wanted.
    "order left volume load_end unload_start unloading standing due wait "
    # A later load's pinned time can only be kept if `due` is no later than `due_by`.
    "pinned_truck pinned_time due_by "
    # This, `margin` and `late_price` are as in `Risks`.
    "buffer",
    # The cost of a minute's wait. At the start of a tour: what its loads add to the cost of the driver's time.
    "rate shift_cost "
    # On a day with a spread, what the node after it risks by coming so soon.
    "link_risk margin late_price",
)
MARK = _fields("is_touched is_changed touched changed floor")
"""Whether a node differs from `State.saved` and from `State.best`, and an entry in the list of each. While its pour is
being recreated, its load may not begin to unload before `floor`."""
TOTALS = _fields(
    # `unplaced` orders must be served and are not; `broken` links cannot be driven, and shifts break their rules.
    "minutes trucks unplaced broken",
    # Four costs, and the round trips for the volume that a move has still to place.
    "waiting declined shifts risks to_drive "
    # The price of all calls and moved times, and the part of it for those who only lack a load that they expect.
    "calls calls_for_missing",
)
PRICES = _fields("", "temperature minute truck fault wait earliest_chance")
"""Of a truck minute, a truck, and an unplaced order or broken link. `wait` is the least for a minute's wait.
`earliest_chance` is that of a pour loading as early as it may."""
WISH = _fields(
    # The next load should unload from `begin` and by `latest`, and must by `horizon`. It loads from `earliest`.
    "begin latest horizon earliest "
    # The pour's route or NONE for any, the minutes by which to load early, and how many loads may still be pushed.
    "route early pushes "
    # Whether this move looks only at the trucks that visit a load's plant.
    "is_local "
    # Whether the pour's loadings close short gaps in the bay.
    "packs "
    # The pour's pump or NONE, and the first start and the last end of unloading that it allows.
    "pump pump_from pump_until "
    # In a calm re-plan, the minutes by which a load may come before the time that its site expects.
    "sooner",
    # A driver's call is priced at `call_price`, or at `called_share` of that if the driver needs one anyway.
    "wait_price size_price call_price called_share",
)
TRIAL = _fields(
    # The next load from one plant on one size of truck. `lead` is from load start to arrival on free roads,
    # and the drive and the standing may add `spare` minutes to that before the concrete sets.
    "route plant volume loading unloading lead spare "
    # By how many minutes it may load before `ideal`.
    "stand "
    # Load starts: with neither standing nor waiting, the last worth trying, and the best for a truck that is there.
    "ideal latest usual "
    # How many of State.heads it has found.
    "heads",
    # The score that all its trips share.
    "base",
)
HEAD = _fields("node start", "score guess")
"""A gap that ends too soon: the node before it, the load start, the score as far as the site, and a guess at all."""
CHOICE = _fields("route volume load_start load_end unload_start unloading after tail", "score")
"""The best trip seen. It goes in after a node, whose later loads are first swapped for those after `tail`, if any.
With PUSH, the next of them is taken out."""
COUNTS = np.dtype(
    [*_fields("work moves touched changed queued is_building is_reweighted").descr, ("random", np.uint64)]
)


class VolumeTimes(NamedTuple):
    """For each plant and then each order, how long it takes to load or pour a volume."""

    minutes_a_unit: np.ndarray
    most: np.ndarray
    """By minutes, the greatest volume done in that time. It makes the rounding exact."""


class Focus(NamedTuple):
    """Where moves start. It is the whole day, unless an earlier plan is only to be mended."""

    orders: np.ndarray
    nodes: np.ndarray
    """Those orders' own."""


class ToldArrays(NamedTuple):
    """The `Expectations` of a calm re-plan. In any other search the prices are 0."""

    call_price: float
    move_price: float
    tolerance: int
    times: np.ndarray
    """By node, the start of unloading that the site expects, or NEVER."""
    loads: np.ndarray
    """By node, how many loads the driver or the site expects."""
    trips: np.ndarray
    first_trip: np.ndarray
    """By truck, where its part of `trips` begins."""


class Data(NamedTuple):
    """The problem. Trucks are sorted by size and kind. Nodes 2t and 2t + 1 are the start and end of truck t's tour."""

    orders: np.ndarray
    routes: np.ndarray
    min_loading: np.ndarray
    sizes: np.ndarray
    kinds: np.ndarray
    kind_of: np.ndarray
    allowed: np.ndarray
    """By order and kind."""
    ways: np.ndarray
    """From each route's site and then each kind's start, to each plant for a load and then to each as home."""
    next_start: np.ndarray
    """By plant and minute, the first minute from then on at which a loading may begin."""
    rates: VolumeTimes
    washout: int
    minute_cost: float
    truck_cost: float
    has_shifts: bool
    paid_cost: float
    overtime_cost: float
    pumps: np.ndarray
    jobs: np.ndarray
    allowed_pumps: np.ndarray
    """By job and pump."""
    delays_by_start: np.ndarray
    delays_by_end: np.ndarray
    """By a drive's free-flowing minutes and the minute at which it begins, or by which it must end: how much longer it
    takes. On a day with no rush hours they have no columns."""
    standing_risks: np.ndarray
    """As in `Risks`. On a day with no spread it has no columns."""
    settings: ArrayRecord
    focus: Focus
    told: ToldArrays


class State(NamedTuple):
    """One chain's plan, and its working space."""

    nodes: np.ndarray
    saved: np.ndarray
    """The nodes as they were before this move."""
    best: np.ndarray
    bays: np.ndarray
    """By plant and minute."""
    marks: np.ndarray
    cursors: np.ndarray
    """For each truck, the node at which its tour was last read."""
    tops: np.ndarray
    """For each kind: no truck from this one on has a load."""
    visits: np.ndarray
    """By plant and truck, whether the truck is at home there or has lately had a load there."""
    queue: np.ndarray
    """A stack of the orders that this move has still to recreate."""
    is_queued: np.ndarray
    heads: np.ndarray
    totals: ArrayRecord
    saved_totals: ArrayRecord
    best_totals: ArrayRecord
    prices: ArrayRecord
    wish: ArrayRecord
    trial: ArrayRecord
    choice: ArrayRecord
    counts: ArrayRecord
