"""Plans made by hand."""

from rmcdp.dayfile.derive import derive
from rmcdp.model.schedule import Schedule
from rmcdp.solvers.api import plan_of


def schedule_at(problem, starts):
    """For each order with loads to plan, its load starts at the nearest plant. None unless they are a lawful plan."""
    schedule = Schedule(problem)
    for start, index in sorted((start, i) for i, own in zip(problem.open_orders, starts, strict=True) for start in own):
        trip = schedule.left[index] and schedule.earliest(index, load_starts=1 << start)
        if not trip or trip.unload_start > schedule.latest(index):
            return None
        schedule.add(trip)
    return schedule if schedule.is_complete else None


def plan_at(day, starts, solver="test", lower_bound=0):
    return plan_of(schedule_at(derive(day), starts), solver, lower_bound)


def load_starts(schedule):
    return tuple(tuple(trip.load_start for trip in schedule.pours[index]) for index in schedule.problem.open_orders)
