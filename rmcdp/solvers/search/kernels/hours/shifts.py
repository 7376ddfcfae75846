"""The compiled twin of `shift_of`: what a driver's time costs, and whether the shift keeps its rules."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.data import NEVER, NONE, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.marks import touch
from rmcdp.solvers.search.kernels.timing import arrival, last_departure


@helper
def _has_break(
    data: Data, nodes: np.ndarray, rules: ArrayRecord, ends: tuple[int, int], joint: tuple[int, int, int]
) -> bool:
    """Looks at each wait between the two `ends`. At the `joint` the tour goes from head by via to tail."""
    (at, last), (head, via, tail) = ends, joint
    while at != last and nodes[at].free <= rules.break_by:
        after = via if at == head and via != NONE else tail if at in (head, via) else nodes[at].after
        latest = min(rules.break_by, nodes[after].load_start - rules.break_minutes)
        if latest >= rules.break_from and arrival(data, nodes[at], nodes[after].plant) <= latest:
            return True
        at = after
    return False


@helper
def shift_with(data: Data, nodes: np.ndarray, head: int, via: int, giver: int) -> tuple[float, bool]:
    """Returns what the new loads add to the cost of a shift, and whether it is lawful.

    The tour is that of the node `head` up to there, then the load `via` unless that is NONE, and then the loads after
    the node `giver`, which may be another truck's.
    """
    truck = nodes[head].truck
    rules, start = data.kinds[data.kind_of[truck]], nodes[2 * truck]
    tail, last = nodes[giver].after, nodes[2 * nodes[giver].truck + 1].before
    if last == giver:
        last = head if via == NONE else via
    if last == 2 * truck:
        return 0.0, True
    first = start.after if head != 2 * truck else tail if via == NONE else via
    begins = rules.began
    if begins == NEVER:
        begins = last_departure(
            data, nodes[first].load_start, data.ways[start.origin, nodes[first].plant].driving % NEVER
        )
    ends = arrival(data, nodes[last], nodes[2 * truck + 1].plant)
    # With no way home the tour is broken in any case.
    minutes = (ends if ends < NEVER else nodes[last].free) - begins
    cost = data.paid_cost * max(minutes, rules.min_paid) + data.overtime_cost * max(0, minutes - rules.overtime_after)
    is_lawful = minutes <= rules.longest
    if is_lawful and rules.break_minutes and begins < rules.break_from and ends > rules.break_by + rules.break_minutes:
        waits_from = 2 * truck if rules.has_facts else first
        is_lawful = _has_break(data, nodes, rules, (waits_from, last), (head, via, tail))
    return cost - rules.settled_cost, is_lawful


@helper
def shift_change(data: Data, nodes: np.ndarray, head: int, via: int, giver: int) -> float:
    """Returns how much dearer the shift would be with the tour of `shift_with`; infinity if it would be unlawful."""
    cost, is_lawful = shift_with(data, nodes, head, via, giver)
    return cost - nodes[2 * nodes[head].truck].shift_cost if is_lawful else np.inf


@helper
def count_shift(data: Data, state: State, truck: int) -> None:
    """Brings the totals up to date after a change to the truck's tour."""
    start, totals = state.nodes[2 * truck], state.totals
    touch(state.marks, state.counts, 2 * truck)
    cost, is_lawful = shift_with(data, state.nodes, 2 * truck, NONE, 2 * truck)
    totals.shifts += cost - start.shift_cost
    totals.broken += int(not is_lawful) - start.breaks_shift
    start.shift_cost, start.breaks_shift = cost, not is_lawful


@helper
def start_that_may_mend(data: Data, nodes: np.ndarray, head: int, load: ArrayRecord) -> int:
    """Guesses a later start in the gap after `head` for a load that breaks the shift, as `Fleet` does."""
    truck = nodes[head].truck
    rules, home = data.kinds[data.kind_of[truck]], nodes[2 * truck + 1]
    if head != 2 * truck or rules.has_facts:
        return max(arrival(data, nodes[head], load.plant), rules.break_from) + rules.break_minutes
    transfer = data.ways[nodes[head].origin, load.plant].driving
    is_short_enough = arrival(data, nodes[home.before], home.plant) - rules.longest + transfer
    return is_short_enough if is_short_enough > load.load_start else rules.break_from + transfer
