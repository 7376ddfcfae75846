"""What a batcher reads of one day: his plant's next loads, and nothing of customers, prices or other plants."""

from collections import Counter
from dataclasses import dataclass, field

from rmcdp.access.running_days import RunningDay
from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.extras import driver_name
from rmcdp.dispatch.now.loads import LoadStage, LoadState, load_states
from rmcdp.dispatch.now.plants import still_to_load, stopped_until
from rmcdp.model.clock import DAY_MINUTES, clock, minute
from rmcdp.model.faults import counted

MOST_NEXT_LOADS = 12
_MOST_EARLIER_LOADS = 2
_EARLIER_MINUTES = 30
_COUNTDOWN_MINUTES = 60
_CHANGED = "The office has changed the orders and has not planned again yet. These loads may change."


@dataclass(frozen=True)
class BatcherLoad:
    time: str
    state: str
    truck: str
    volume: str
    mix: str
    site: str
    place_in_pour: str
    is_overdue: bool
    is_in_doubt: bool
    """Its order has changed since it was planned."""


@dataclass(frozen=True)
class BatcherList:
    title: str
    notices: list[str]
    loads: list[BatcherLoad] = field(default_factory=list)
    summary: str = ""
    earlier: list[BatcherLoad] = field(default_factory=list)
    """Those that should just have left. A batcher who is behind the plan still needs them."""


def batcher_list(running: RunningDay, plant: str) -> BatcherList:
    if not running.has_plant(plant):
        return BatcherList(running.title, [f"This day has no plant called {plant}. Ask the office for a new link."])
    notices = _notices(running, plant)
    if running.planned is None:
        return BatcherList(running.title, [*notices, "The office has not planned this day yet."])
    day, plan = running.planned
    states = load_states(day, plan, running.now)
    coming = still_to_load(states, plant)
    gone = [state for state in states if state.load.plant == plant and state.stage > LoadStage.LOADING]
    just_gone = [state for state in gone if running.now - state.load.load_end <= _EARLIER_MINUTES]
    pour_sizes = Counter(state.load.site for state in states if not state.is_rejected)
    volume = f"{sum(state.load.volume for state in coming):.10g} {day.volume_unit}"
    summary = "No more loads." if gone else "No loads are planned at this plant."
    if coming:
        summary = f"{counted(len(coming), 'load')} to go, {volume}. The last is at {_time(coming[-1].load.load_start)}."
    return BatcherList(
        running.title,
        notices,
        [_row(running, day, state, pour_sizes) for state in coming[:MOST_NEXT_LOADS]],
        summary,
        [_row(running, day, state, pour_sizes) for state in just_gone[-_MOST_EARLIER_LOADS:]],
    )


def _notices(running: RunningDay, plant: str) -> list[str]:
    notices = ["This is a sample day, not real orders."] if running.is_sample else []
    if running.day.date is None:
        at = f"as at {_time(running.now)}" if running.now else "from its start"
        notices.append(f"This day has no date, so it is shown {at} and does not follow the clock.")
    if running.is_ahead:
        notices.append(f"The office has set the time to {_time(running.now)}, so the day is shown as at then.")
    if running.has_changed_since_planning:
        notices.append(_CHANGED)
    record = next(other for other in running.day.plants if other.name == plant)
    if (until := stopped_until(record, running.now)) is not None:
        is_for_the_day = until >= minute(record.closes)
        notices.append("No more loading today." if is_for_the_day else f"No loading until {_time(until)}.")
    return notices


def _row(running: RunningDay, planned_day: Day, state: LoadState, pour_sizes: Counter[str]) -> BatcherLoad:
    load = state.load
    planned, ordered = _site(planned_day, load.site), _site(running.day, load.site)
    return BatcherLoad(
        time=_time(load.load_start),
        state=_state(state, running.now if running.now or running.day.date else None),
        truck=driver_name(planned_day, load.truck),
        volume=f"{load.volume:.10g} {planned_day.volume_unit}",
        mix=(planned and planned.mix) or "",
        site=load.site,
        place_in_pour="" if state.is_rejected else f"load {load.number} of {pour_sizes[load.site]}",
        is_overdue=state.stage == LoadStage.TO_LOAD and state.is_overdue,
        is_in_doubt=state.stage <= LoadStage.LOADING and _what_is_ordered(planned) != _what_is_ordered(ordered),
    )


def _state(state: LoadState, now: int | None) -> str:
    if state.is_rejected:
        return "rejected"
    if state.stage > LoadStage.LOADING:
        return "left" if state.stamps else "as planned"
    if state.stage == LoadStage.LOADING and state.is_seen:
        return "loading"
    if state.is_overdue:
        return f"{state.late_minutes} min late"
    if now is None or state.load.load_start - now > _COUNTDOWN_MINUTES:
        return ""
    return f"in {state.load.load_start - now} min" if state.load.load_start > now else "now"


def _site(day: Day, name: str) -> Site2 | None:
    return next((site for site in day.sites if site.name == name), None)


def _what_is_ordered(site: Site2 | None) -> tuple[object, ...] | None:
    if site is None:
        return None
    return site.demand, site.mix, site.requested, site.on_hold, site.will_call, site.paused_until


def _time(minutes: int) -> str:
    return clock(minutes % DAY_MINUTES)
