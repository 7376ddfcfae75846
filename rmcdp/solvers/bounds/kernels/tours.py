"""Whether a few trucks can serve a few orders at all: every sequence of loads on every truck, each at its earliest.

The bays are left out, and a truck may wait anywhere, so only the answer "no" holds for the day.
"""

from typing import NamedTuple

import numpy as np

from rmcdp.solvers.bounds.kernels.data import NONE, record
from rmcdp.solvers.jit.decorators import helper, kernel

FITS, DOES_NOT_FIT, UNFINISHED = range(3)
LATE = 1 << 20

STEP = record(("target", "unloading", "gap", "slack", "latest"))
"""A load by some truck from some state: the state after it or NONE, and the latest begin that lets the pour finish."""
SENT = record(("order", "truck", "state", "in_order", "on_truck"))  # the last two are the loads before it, or NONE


class Question(NamedTuple):
    steps: np.ndarray
    """By state and truck."""
    turns: np.ndarray
    """By two orders: from the end of unloading at one to the begin of unloading at the other."""
    arrivals: np.ndarray
    """By truck and order: the soonest begin of unloading."""
    twins: np.ndarray
    """By truck, an alike one with a lower number, or NONE."""
    orders: np.ndarray
    """Those asked about."""


class Trial(NamedTuple):
    sent: np.ndarray
    """The loads so far. The entry after them holds the last order and truck tried there."""
    begins: np.ndarray
    """Row n has the times of the first n loads."""
    states: np.ndarray
    last_in_order: np.ndarray
    """This and `states` are by order."""
    last_on_truck: np.ndarray


@helper
def _soonest(
    question: Question, trial: Trial, begins: np.ndarray, order: int, truck: int, in_order: int, on_truck: int
) -> int:
    begin = question.arrivals[truck, order]
    if in_order != NONE:
        before = trial.sent[in_order]
        begin = max(begin, begins[in_order] + question.steps[before.state, before.truck].gap)
    if on_truck != NONE:
        before = trial.sent[on_truck]
        unloading = question.steps[before.state, before.truck].unloading
        begin = max(begin, begins[on_truck] + unloading + question.turns[question.orders[before.order], order])
    return begin


@helper
def _settle(question: Question, trial: Trial, count: int) -> bool:
    """Time the newest of so many loads, holding earlier ones back as far as the idle limits need."""
    begins, load = trial.begins[count], count - 1
    for earlier in range(load):
        begins[earlier] = trial.begins[load, earlier]
    begins[load] = 0
    while load < count:
        sent = trial.sent[load]
        soonest = _soonest(
            question, trial, begins, question.orders[sent.order], sent.truck, sent.in_order, sent.on_truck
        )
        begins[load] = max(begins[load], soonest)
        if begins[load] > question.steps[sent.state, sent.truck].latest:
            return False
        load += 1
        if sent.in_order != NONE:
            before = question.steps[trial.sent[sent.in_order].state, trial.sent[sent.in_order].truck]
            if begins[sent.in_order] < begins[load - 1] - before.gap - before.slack:
                begins[sent.in_order] = begins[load - 1] - before.gap - before.slack
                load = sent.in_order
    return True


@helper
def _was_passed_over(trial: Trial, count: int, order: int, truck: int) -> bool:
    """Of the sequences that give the same tours, only the one is tried that always takes the lowest order it can."""
    for load in range(max(trial.last_in_order[order], trial.last_on_truck[truck]) + 1, count):
        if trial.sent[load].order > order:
            return True
    return False


@helper
def _next_begin(question: Question, trial: Trial, count: int, order: int, truck: int) -> int:
    last_in_order, last_on_truck = trial.last_in_order[order], trial.last_on_truck[truck]
    begin = _soonest(question, trial, trial.begins[count], question.orders[order], truck, last_in_order, last_on_truck)
    return begin if begin <= question.steps[trial.states[order], truck].latest else LATE


@helper
def _can_go_on(question: Question, trial: Trial, count: int, order: int) -> bool:
    for truck in range(len(question.twins)):
        if _next_begin(question, trial, count, order, truck) < LATE:
            if not _was_passed_over(trial, count, order, truck):
                return True
            # It can only have this truck after some other load.
            latest = question.steps[trial.states[order], truck].latest
            for other in range(len(question.orders)):
                if other != order and trial.states[other] != NONE:
                    other_order = question.orders[other]
                    begin = _soonest(
                        question,
                        trial,
                        trial.begins[count],
                        other_order,
                        truck,
                        trial.last_in_order[other],
                        trial.last_on_truck[truck],
                    )
                    if begin + question.turns[other_order, question.orders[order]] < latest:
                        return True
    return False


@helper
def _take_back(trial: Trial, load: int) -> None:
    sent = trial.sent[load]
    trial.states[sent.order], trial.last_in_order[sent.order] = sent.state, sent.in_order
    trial.last_on_truck[sent.truck] = sent.on_truck


@kernel
def try_tours(question: Question, trial: Trial, count: int, tries: int) -> tuple[int, int, int]:
    """Go on, depth first, from `count` loads. Returns the answer, the count to go on from, and the tries left."""
    while tries > 0:
        sent = trial.sent[count]
        sent.truck += 1
        if sent.truck == len(question.twins):
            sent.order, sent.truck = sent.order + 1, 0
        if sent.order == len(question.orders):
            if count == 0:
                return DOES_NOT_FIT, count, tries
            count -= 1
            _take_back(trial, count)
            continue
        order, truck, twin = sent.order, sent.truck, question.twins[sent.truck]
        if trial.states[order] == NONE or (twin != NONE and trial.last_on_truck[twin] == NONE):
            continue
        if _next_begin(question, trial, count, order, truck) == LATE or _was_passed_over(trial, count, order, truck):
            continue
        tries -= 1
        sent.state, sent.in_order, sent.on_truck = (
            trial.states[order],
            trial.last_in_order[order],
            trial.last_on_truck[truck],
        )
        trial.states[order] = question.steps[sent.state, truck].target
        trial.last_in_order[order] = trial.last_on_truck[truck] = count
        is_alive, is_done = _settle(question, trial, count + 1), True
        for other in range(len(question.orders)):
            if is_alive and trial.states[other] != NONE:
                is_alive, is_done = _can_go_on(question, trial, count + 1, other), False
        if not is_alive:
            _take_back(trial, count)
        elif is_done:
            return FITS, count, tries
        else:
            count += 1
            trial.sent[count].order, trial.sent[count].truck = 0, NONE
    return UNFINISHED, count, tries
