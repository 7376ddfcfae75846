"""On a single bay, a day in round figures needs only the round minutes."""

from itertools import pairwise
from math import gcd

from rmcdp.model.amounts import round_up
from rmcdp.model.schedule import Schedule
from rmcdp.model.timelines import first_from
from rmcdp.solvers.exact.mip.windows import Arcs
from rmcdp.solvers.exact.single_bay.view import SingleBay


def fleet_can_bind(view: SingleBay) -> bool:
    pours, ready_at_once = view.pours.values(), sum(ready <= view.slots[0] for ready in view.truck_ready)
    most_out = sum(min(pour.loads, -(-pour.trip // pour.min_gap)) for pour in pours)
    return ready_at_once < min(most_out, -(-max(pour.trip for pour in pours) // round_up(view.loading, view.step)))


def coarse_grid(view: SingleBay, arcs: Arcs, known: Schedule | None, counts_trucks: bool) -> int:
    """Returns the slots on the greatest common divisor of the day's times, as bits.

    With the order of the loads fixed, every rule bounds a start or a difference of two, so some best plan lies on it.
    """
    slots, step, pours = view.slots, view.step, view.pours.values()
    firsts = [first_from(arc.starts, 0) or 0 for of_order in arcs.values() for arc in of_order]
    origin, end = min(firsts), max(arc.starts.bit_length() - 1 for of_order in arcs.values() for arc in of_order)
    lengths = [round_up(view.loading, step), *(gap for p in pours if p.loads > 1 for gap in (p.min_gap, p.max_gap))]
    moments = [*firsts, slots[-1], *(trip.load_start for trip in (known.trips if known else ()))]
    moments += [slot for pair in pairwise(slots) if pair[1] - pair[0] > step for slot in pair]
    moments += [pour.deadline - (pour.deadline - origin) % step for pour in pours]
    if counts_trucks:
        lengths += [round_up(pour.trip, step) for pour in pours]
        moments += [ready + (origin - ready) % step for ready in view.truck_ready]
    unit = gcd(*lengths, *(moment - origin for moment in moments if origin <= moment <= end))
    return sum(1 << slot for slot in slots if (slot - origin) % unit == 0)
