"""The pump of each pour that has begun: the one that its loads name, or else the first of its list that is free."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from rmcdp.dayfile.day import Day
from rmcdp.model.clock import NO_LIMIT
from rmcdp.model.hours.pumps import PumpJob
from rmcdp.model.problem import Order, Problem

_MOST_TRIES = 2000


def with_pumps_in_use(day: Day, problem: Problem) -> Problem:
    """Ties each pour that has begun to its pump, and makes it finish before that pump is wanted elsewhere."""
    choices = _choices(day, problem)
    if not choices:
        return problem
    jobs = _without_clashes(problem, choices) or {first: options[0] for first, options in choices.items()}
    orders = list(problem.orders)
    for first, job in jobs.items():
        pump = problem.pumps[job.pump]
        later = (other.start for other in jobs.values() if other.pump == job.pump and other.start > job.start)
        wanted_at = min([pump.until, *later])
        finish_by = wanted_at - pump.move if wanted_at < NO_LIMIT else NO_LIMIT
        for index in problem.whole_pours[first]:
            orders[index] = _on_pump(orders[index], job.pump, finish_by)
    return replace(problem, orders=tuple(orders))


def _choices(day: Day, problem: Problem) -> dict[int, list[PumpJob]]:
    """By the first order of each pour that has begun, the shortest job that it would be for each pump it may have."""
    pump_index = {pump.name: index for index, pump in enumerate(problem.pumps)}
    in_time = sorted(day.dispatched, key=lambda fact: fact.load_start)
    choices = {}
    for first, order in enumerate(problem.orders):
        if not order.pumps or order.follows is not None:
            continue
        pour = [problem.orders[index] for index in problem.whole_pours[first]]
        if trips := [trip for member in pour for trip in member.made]:
            names = {member.name for member in pour}
            named = [pump_index[fact.pump] for fact in in_time if fact.site in names and fact.pump in pump_index]
            # The order may have been given another pump since, as when one breaks down.
            pumps = [pump for pump in named if pump in order.pumps][-1:] or order.pumps
            ends = (member.release + member.least_unloading for member in pour if member.left)
            jobs = (problem.pumps[pump].job(pump, trips) for pump in pumps)
            end = max(ends, default=0)
            choices[first] = [job._replace(end=max(job.end, end + problem.pumps[job.pump].move)) for job in jobs]
    return dict(sorted(choices.items(), key=lambda pair: (len(pair[1]) > 1, pair[1][0].start)))


def _without_clashes(problem: Problem, choices: dict[int, list[PumpJob]]) -> dict[int, PumpJob] | None:
    """Tries the pumps depth first. A pour with only one pump takes it whatever else is on it."""
    firsts = list(choices)

    def is_free(job: PumpJob, taken: list[PumpJob]) -> bool:
        pump = problem.pumps[job.pump]
        clashes = (other.pump == job.pump and other.start < job.end and job.start < other.end for other in taken)
        return pump.start <= job.start and job.end <= pump.until and not any(clashes)

    def steps(taken: list[PumpJob]) -> Iterator[list[PumpJob]]:
        yield taken
        options = choices[firsts[len(taken)]] if len(taken) < len(firsts) else []
        for job in options:
            if len(options) == 1 or is_free(job, taken):
                yield from steps([*taken, job])

    whole = next((taken for taken in islice(steps([]), _MOST_TRIES) if len(taken) == len(firsts)), None)
    return dict(zip(firsts, whole, strict=True)) if whole else None


def _on_pump(order: Order, pump: int, finish_by: int) -> Order:
    return replace(
        order,
        pumps=(pump,),
        made=tuple(trip._replace(pump=pump) for trip in order.made),
        limits=order.limits._replace(finish_by=min(order.limits.finish_by, finish_by)),
    )
