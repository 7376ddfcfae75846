"""When the search finds no plan, CBC is asked whether there is one."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace

from rmcdp.model.problem import Problem
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.job import Job, Outcome

Watch = Callable[[bool], bool]
"""Told again and again whether the search has a plan, it returns whether the search should stop."""

_SHARE_BEFORE_ASKING = 0.1
_MOST_SECONDS_BEFORE_ASKING = 1.0
_POLL_SECONDS = 0.03


def with_last_resort(search: Callable[[Job, Watch], Outcome], problem: Problem, job: Job) -> Outcome:
    """CBC works beside the search; with a budget of iterations it works after it, so that runs repeat."""
    is_over = threading.Event()
    asks_at = time.monotonic() + min(_SHARE_BEFORE_ASKING * job.seconds_left, _MOST_SECONDS_BEFORE_ASKING)
    question, asked = Job(job.deadline, job.seed, job.iterations, cancelled=is_over.is_set), list[Future[Outcome]]()

    def watch(has_plan: bool) -> bool:
        if has_plan:
            is_over.set()
        elif not asked and job.iterations is None and time.monotonic() > asks_at:
            asked.append(pool.submit(_ask, problem, question))
        answers = (future.result() for future in asked if future.done() and not has_plan)
        return any(answer.schedule or answer.impossible for answer in answers) or job.cancelled()

    with ThreadPoolExecutor(1, "rmcdp-cbc") as pool:
        try:
            outcome = search(job, watch)
            if outcome.schedule or outcome.impossible or (not asked and job.must_stop()):
                return outcome
            future = asked[0] if asked else pool.submit(_ask, problem, question)
            while not wait([future], _POLL_SECONDS).done and not job.must_stop():
                pass
        finally:
            is_over.set()
    if not isinstance(found := future.result().schedule, Schedule):
        return replace(outcome, impossible=future.result().impossible)
    improved = search(replace(job, hint=tuple(found.pours)), lambda has_plan: job.cancelled())
    return improved if improved.schedule else replace(outcome, schedule=found)


def _ask(problem: Problem, job: Job) -> Outcome:
    from rmcdp.solvers.exact.mip.stage import Declined, Stage

    try:
        result = Stage(problem, least_seconds=0.1).any_plan(job)
    except Declined:
        return Outcome(None)
    return Outcome(result.schedule, impossible=result.proved and result.schedule is None)
