"""How far each order has come."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from rmcdp.dayfile.day import Day, Site2
from rmcdp.dayfile.pours import requested_minute, unsent_orders
from rmcdp.dispatch.now.loads import LoadStage, LoadState
from rmcdp.model.amounts import as_number, exact
from rmcdp.model.clock import minute

PourStage = Literal["paused", "under way", "to come", "will call", "on hold", "declined", "finished"]

_RANKS: dict[PourStage, int] = {"paused": 0, "under way": 0, "to come": 1, "will call": 1, "finished": 3}
_BALANCE_NOTICE_MINUTES = 10
"""The balance of a "plus" is asked for this long before its last firm load is batched."""
_BALANCE_WAIT_MINUTES = 60
"""And until this long after the pour has ended."""


@dataclass(frozen=True)
class PourProgress:
    site: Site2
    stage: PourStage
    loads: tuple[LoadState, ...]
    """Without the rejected ones."""
    begins: int
    """When the first unloading is planned, or else wanted."""
    delivered: float
    """The volume that has reached the site."""
    seen_delivered: float
    """The part of that which was observed on site, or back from it."""
    on_the_way: float
    needs_balance: bool
    """It is a "plus" whose firm part has left or is about to, so the site should say how much more it needs."""


def pour_states(day: Day, loads: Iterable[LoadState], now: int) -> list[PourProgress]:
    """Give every order's state: those that need a word first, then those under way, to come, held and finished."""
    by_site: dict[str, list[LoadState]] = defaultdict(list)
    for state in loads:
        if not state.is_rejected:
            by_site[state.load.site].append(state)
    unsent = unsent_orders(day)
    states = [_pour_state(day, site, by_site[site.name], now, site.name in unsent) for site in day.sites]
    return sorted(states, key=lambda state: (not state.needs_balance, _RANKS.get(state.stage, 2), state.begins))


def _pour_state(day: Day, site: Site2, loads: Sequence[LoadState], now: int, is_unsent: bool) -> PourProgress:
    arrived = [state for state in loads if state.stage >= LoadStage.ON_SITE]
    seen = (state for state in arrived if state.stamps.keys() - {"loading", "left"})
    coming = (state for state in loads if state.stage in (LoadStage.LOADING, LoadStage.TO_JOB))
    follower_has_begun = any(
        fact.site == other.name for other in day.sites if other.follows == site.name for fact in day.dispatched
    )
    is_ending = bool(loads) and max(state.load.load_start for state in loads) - now <= _BALANCE_NOTICE_MINUTES
    is_long_over = all(now - state.load.unload_end > _BALANCE_WAIT_MINUTES for state in loads)
    return PourProgress(
        site,
        _stage(day, site, loads, now, is_unsent),
        tuple(loads),
        min((state.load.unload_start for state in loads), default=requested_minute(day, site)),
        _volume(arrived),
        _volume(seen),
        _volume(coming),
        needs_balance=site.plus and is_ending and not (is_long_over or is_unsent or follower_has_begun),
    )


def _stage(day: Day, site: Site2, loads: Sequence[LoadState], now: int, is_unsent: bool) -> PourStage:
    if is_unsent:
        sites, cause = {other.name: other for other in day.sites}, site
        while cause.follows and not (cause.on_hold or cause.will_call):
            cause = sites[cause.follows]
        return "on hold" if cause.on_hold else "will call"
    if not loads:
        return "declined"
    if all(_is_poured(state, now) for state in loads):
        return "finished"
    if site.paused_until and minute(site.paused_until) > now:
        return "paused"
    return "under way" if any(state.stage > LoadStage.TO_LOAD for state in loads) else "to come"


def _is_poured(state: LoadState, now: int) -> bool:
    is_washing = state.stage == LoadStage.ON_SITE and state.load.unload_end <= now and not state.awaited
    return state.stage > LoadStage.ON_SITE or is_washing


def _volume(states: Iterable[LoadState]) -> float:
    return as_number(sum((exact(state.load.volume) for state in states), exact(0)))
