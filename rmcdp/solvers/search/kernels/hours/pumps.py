"""Finding a pump for a pour, as `Schedule.pump_windows` does.

A pour holds its pump for as long as its first load is in a tour. That load's node keeps the pump and the pour's end.
"""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.chance import uniform
from rmcdp.solvers.search.kernels.data import NEVER, NONE, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.marks import touch


@helper
def held(data: Data, nodes: np.ndarray, job: ArrayRecord) -> tuple[int, int, int]:
    """Returns the pump that a pour holds, or NONE, and from when until when."""
    if job.order == NONE or nodes[data.orders[job.order].first].truck == NONE:
        return job.pump, job.start, job.end
    first = nodes[data.orders[job.order].first]
    if job.pump != NONE:
        return job.pump, job.start, max(job.end, first.pour_ends + data.pumps[job.pump].move)
    pump = data.pumps[first.pump]
    return first.pump, first.unload_start - pump.set_up, first.pour_ends + pump.move


@helper
def _window(data: Data, nodes: np.ndarray, order: ArrayRecord, index: int, begin: int) -> tuple[int, int]:
    """Returns the first time from `begin` on at which this pump can take the pour, or NEVER, and the latest end."""
    pump, own = data.pumps[index], data.jobs[order.job]
    start, needed = max(begin - pump.set_up, pump.start), pump.set_up + order.least_unloading + pump.move
    while start + needed <= pump.until or own.pump != NONE:
        end, free = pump.until if own.pump == NONE else NEVER, start
        for place in range(len(data.jobs)):
            other, taken, given_back = held(data, nodes, data.jobs[place])
            if other != index or place == order.job:
                continue
            if own.pump != NONE:
                # For a pour that has begun, the pump's hours and other such pours are in its time to finish by.
                if data.jobs[place].pump == NONE and taken > own.start:
                    end = min(end, taken)
            elif taken >= start + needed:
                end = min(end, taken)
            else:
                free = max(free, given_back)
        if free == start:
            return begin if own.pump != NONE else start + pump.set_up, end - pump.move
        start = free
    return NEVER, NEVER


@helper
def choose_pump(data: Data, state: State, order: ArrayRecord, not_before: int, is_move: bool) -> bool:
    """Writes a pump and the times that it leaves for the pour into `state.wish`. False if no pump is free."""
    wish, nodes, first = state.wish, state.nodes, state.nodes[order.first]
    wish.pump, wish.pump_from, wish.pump_until = NONE, 0, NEVER
    if order.job == NONE:
        return True
    state.counts.work += len(data.jobs)
    least_score, begin = np.inf, max(not_before, order.release)
    is_placed = first.truck != NONE and first.unload_start >= begin
    for index in range(len(data.pumps)):
        if data.allowed_pumps[order.job, index]:
            stays = is_placed and index == first.pump
            begins, ends = _window(data, nodes, order, index, first.unload_start if stays else begin)
            score = -1.0 if stays and begins == first.unload_start else begins - ends / NEVER
            if is_move and score >= 0:
                score += data.settings.pump_minutes * uniform(state.counts) ** 3
            if begins < NEVER and score < least_score:
                least_score, wish.pump, wish.pump_from, wish.pump_until = score, index, begins, ends
    return wish.pump != NONE


@helper
def hold_pump(state: State, order: ArrayRecord) -> None:
    """Notes the chosen pump on a pour that is complete."""
    nodes, first = state.nodes, state.nodes[order.first]
    touch(state.marks, state.counts, order.first)
    first.pump, first.pour_ends = state.wish.pump, 0
    for index in range(order.first, order.pour_end):
        if nodes[index].truck != NONE:
            first.pour_ends = max(first.pour_ends, nodes[index].unload_start + nodes[index].unloading)
