"""The journal and the tolerance as they are saved, for whichever page re-plans a day under way."""

from collections.abc import Callable

from rmcdp.dayfile.day import Day
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.replanning.calls import MOST_TOLERANCE, TOLERANCE_MINUTES
from rmcdp.dispatch.replanning.replan import push_along
from rmcdp.model.plan import Plan
from rmcdp.store.journal import JOURNAL
from rmcdp.ui import session

TOLERANCE = "call-tolerance"


def saved_tolerance() -> int:
    minutes = session.preference(TOLERANCE)
    return minutes if type(minutes) is int and 0 <= minutes <= MOST_TOLERANCE else TOLERANCE_MINUTES


def calm_replanner(day: Day) -> Callable[[], Plan] | None:
    """Give a re-planner, fit for any thread, for a day under way that was edited on another page, or else None."""
    kept = session.accepted()
    if kept is None or day.now is None or kept[0].now != day.now:
        return None
    told = Journal.resume(session.recall(JOURNAL), *kept).told(day, saved_tolerance())
    return lambda: push_along(*kept, day, told)
