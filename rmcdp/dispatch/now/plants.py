"""What each plant loads next."""

from collections.abc import Iterable

from rmcdp.dayfile.day import Day, Plant2
from rmcdp.dispatch.now.loads import LoadStage, LoadState, load_states
from rmcdp.model.clock import minute
from rmcdp.model.plan import Plan


def next_loads(day: Day, plan: Plan, plant: str, now: int) -> list[LoadState]:
    """List all that the plant has still to load, in turn, beginning with any that is loading or overdue.

    `now` may be later than the day's own time, as when no dispatcher has the day open.
    """
    return still_to_load(load_states(day, plan, now), plant)


def still_to_load(states: Iterable[LoadState], plant: str) -> list[LoadState]:
    return [state for state in states if state.load.plant == plant and state.stage <= LoadStage.LOADING]


def stopped_until(plant: Plant2, now: int) -> int | None:
    """Give the end of the stop that the plant is in, if any."""
    return max((minute(stop.end) for stop in plant.stops if minute(stop.start) <= now < minute(stop.end)), default=None)
