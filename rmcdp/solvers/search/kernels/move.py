"""The move under way: the orders that it has ruined, and keeping or undoing it."""

import numpy as np

from rmcdp.solvers.jit.decorators import helper
from rmcdp.solvers.search.kernels.cost import full_energy, is_better
from rmcdp.solvers.search.kernels.data import NONE, ArrayRecord, Data, State
from rmcdp.solvers.search.kernels.tours import fill_bay, remove


@helper
def count_unserved(totals: ArrayRecord, order: ArrayRecord, sign: int) -> None:
    totals.to_drive -= sign * order.pour_driving
    if order.decline_cost == np.inf:
        totals.unplaced += sign
    else:
        totals.declined += sign * order.decline_cost


@helper
def enqueue(data: Data, state: State, index: int) -> None:
    """Queues the order's pour to be recreated. Call this before any of its loads is taken out."""
    order = data.orders[index].pour
    if not state.is_queued[order]:
        state.is_queued[order] = True
        state.queue[state.counts.queued] = order
        state.counts.queued += 1
        if state.nodes[data.orders[order].first].truck == NONE:
            count_unserved(state.totals, data.orders[order], -1)


@helper
def remove_all(data: Data, state: State, first: int, end: int) -> None:
    """Takes out the loads of the nodes from first to end - 1."""
    for index in range(first, end):
        if state.nodes[index].truck != NONE:
            remove(data, state, index)


@helper
def _copy_totals(source: ArrayRecord, target: ArrayRecord) -> None:
    target.minutes, target.trucks, target.to_drive = source.minutes, source.trucks, source.to_drive
    target.unplaced, target.broken = source.unplaced, source.broken
    target.waiting, target.declined, target.shifts = source.waiting, source.declined, source.shifts
    target.calls, target.calls_for_missing, target.risks = source.calls, source.calls_for_missing, source.risks


@helper
def _keep(data: Data, state: State) -> None:
    marks, counts = state.marks, state.counts
    for place in range(counts.touched):
        index = marks[place].touched
        state.saved[index], marks[index].is_touched = state.nodes[index], False
        if not marks[index].is_changed:
            marks[index].is_changed, marks[counts.changed].changed = True, index
            counts.changed += 1
    _copy_totals(state.totals, state.saved_totals)
    if not counts.is_reweighted and is_better(data, state.totals, state.best_totals):
        for place in range(counts.changed):
            index = marks[place].changed
            state.best[index], marks[index].is_changed = state.nodes[index], False
        counts.changed = 0
        _copy_totals(state.totals, state.best_totals)


@helper
def _undo(state: State) -> None:
    nodes, marks = state.nodes, state.marks
    for place in range(state.counts.touched):
        if nodes[marks[place].touched].truck != NONE:
            fill_bay(state.bays, nodes[marks[place].touched], NONE)
    for place in range(state.counts.touched):
        index = marks[place].touched
        nodes[index], marks[index].is_touched = state.saved[index], False
        if nodes[index].truck != NONE:
            fill_bay(state.bays, nodes[index], index)
    _copy_totals(state.saved_totals, state.totals)


@helper
def keep_or_undo(data: Data, state: State, limit: float) -> None:
    if full_energy(state) <= limit:
        _keep(data, state)
    else:
        _undo(state)
    state.counts.touched = 0
