"""The trucks and the bay through the day, as arrays with one entry a minute."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from rmcdp.model.clock import END_OF_TIME
from rmcdp.model.plan import Load, Plan
from rmcdp.model.starts.problem import Problem

Minutes = NDArray[np.int64]
# The last load may start on the second day and be recorded as back two days later.
HORIZON = 3 * END_OF_TIME


def count_spans(spans: Iterable[tuple[int, int]]) -> Minutes:
    """How many of the spans cover each minute."""
    counts = np.zeros(HORIZON, np.int64)
    for start, end in spans:
        counts[start:end] += 1
    return counts


def trucks_in_use(loads: Iterable[Load]) -> Minutes:
    return count_spans((load.load_start, load.back) for load in loads)


def trucks_in_service(problem: Problem, plan: Plan) -> Minutes | None:
    """The fleet less the trucks that are out of service; None if it is unlimited."""
    if problem.fleet is None:
        return None
    # The problem lists no more trucks than it could ever use.
    unlisted = max(0, problem.fleet - len(problem.truck_ready) - len(problem.trucks_gone))
    still_out = trucks_in_use(load for load in plan.loads if load.dispatched)
    trucks = unlisted + still_out + count_spans((since, HORIZON) for since in problem.truck_ready.values())
    # The day does not record since when a truck has been out of service.
    trucks[: problem.now or 0] = problem.fleet
    return trucks
