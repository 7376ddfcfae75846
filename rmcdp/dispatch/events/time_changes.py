"""Moving the day's time back and on again without losing its record, and spotting a time that was mistyped."""

from rmcdp.dayfile.day import Day, Dispatched2
from rmcdp.dayfile.derive import present_minute
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.departures import advance
from rmcdp.dispatch.events.journal import SetAside
from rmcdp.model.clock import NOON, clock, minute, wall_clock
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan

_RECENT_MINUTES = 30
_FAR_AHEAD_MINUTES = 8 * 60
_LARGEST_LIKELY_SHIFT_MINUTES = 90


def left_after(day: Day, now: int | None) -> list[Dispatched2]:
    """List the recorded loads that cannot have left by this time. With no time, that is all of them."""
    return [fact for fact in day.dispatched if now is None or minute(fact.load_start) > now]


def with_record(day: Day, aside: SetAside, now: int) -> Day:
    """Move the day on to `now`, with the loads that were recorded before its time was put back.

    Raises `InputError` if they contradict what has been changed since.
    """
    since = present_minute(day)
    recorded = advance(aside.day, aside.plan, now)
    facts = [fact.to_json() for fact in (*day.dispatched, *left_after(recorded, since))]
    pauses = {site.name: site.paused_until for site in recorded.sites}
    sites = [site.to_json() | {"paused_until": site.paused_until or pauses.get(site.name)} for site in day.sites]
    transfers = [transfer.to_json() for transfer in recorded.transfers]
    return edited(day, now=clock(now), dispatched=facts, transfers=transfers, sites=sites)


def record_differs(day: Day, plan: Plan, aside: SetAside, now: int) -> bool:
    """Say whether the plan has other loads leave by `now` than those that were set aside."""
    since, until = present_minute(day), min(now, aside.until)
    recorded = left_after(advance(aside.day, aside.plan, until), since)
    return recorded != left_after(advance(day, plan, until), since)


def afternoon_twin(time: int, now: int) -> int | None:
    """Give 13:00 for a 1:00 that has passed, unless 13:00 has passed too."""
    return time + NOON if time < min(now, NOON) and time + NOON >= now else None


def refuse_past(day: Day, time: int) -> None:
    """Raise `InputError` for a wish that lies before the day's time."""
    now = present_minute(day)
    if now is None or time >= now:
        return
    twin = afternoon_twin(time, now)
    advice = f"For as soon as possible, type {wall_clock(now)}."
    if twin is not None:
        advice = f"For {wall_clock(twin)}, type it so. {advice}"
    raise InputError(f"{wall_clock(time)} has passed: it is {wall_clock(now)}. {advice}")


def doubt_about(time: int, now: int, plan: Plan) -> str | None:
    """Say why a time that is typed during the day looks like a slip, or give None if it does not."""
    if time < now - _RECENT_MINUTES:
        return f"{wall_clock(time)} was {duration(now - time)} ago."
    if time > max(now + _FAR_AHEAD_MINUTES, plan.last_back or 0):
        return f"{wall_clock(time)} is {duration(time - now)} from now."
    return None


def doubt_about_shift(old: int, new: int) -> str | None:
    """Say why a corrected time looks like a slip, or give None if it does not."""
    if abs(new - old) <= _LARGEST_LIKELY_SHIFT_MINUTES:
        return None
    return f"{wall_clock(new)} is {duration(abs(new - old))} {'before' if new < old else 'after'} {wall_clock(old)}."


def duration(minutes: int) -> str:
    """Write minutes as "40 min", "6 h" or "6 h 5 min"."""
    hours, rest = divmod(minutes, 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest} min" if rest else f"{hours} h"
